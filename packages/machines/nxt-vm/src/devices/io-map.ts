import { signExtend } from "@vm/binary";

/** A number in a module's map: where it is, its bytes, whether it is signed. */
export type Field = readonly [offset: number, size: 1 | 2 | 4, isSigned?: boolean];

/** Each module's id, the size of its map, and the distance between the records of two ports. */
export const MODULES = {
  Command: [0x10001, 32828, 0],
  Output: [0x20001, 100, 32],
  Input: [0x30001, 416, 20],
  Button: [0x40001, 36, 8],
  Comm: [0x50001, 1896, 0],
  IOCtrl: [0x60001, 2, 0],
  Sound: [0x80001, 30, 0],
  Loader: [0x90001, 8, 0],
  Display: [0xa0001, 1720, 0],
  "Low Speed": [0xb0001, 167, 0],
  Ui: [0xc0001, 41, 0],
} as const;

export type ModuleName = keyof typeof MODULES;

/** The maps that are larger on the enhanced firmware. */
export const ENHANCED_SIZES: Partial<Record<string, number>> = {
  Input: 420,
  Comm: 1900,
  "Low Speed": 172,
  Ui: 44,
};

export const BATTERY: Field = [4, 2];
export const SLEEP_MINUTES: Field = [33, 1];
export const VOLUME: Field = [36, 1];
export const MINUTE = 60_000;

/** The memory through which a module of the firmware is driven, which programs can read and write. */
export class IoMap {
  readonly bytes: Uint8Array;

  constructor(
    size: number,
    private readonly stride: number,
  ) {
    this.bytes = new Uint8Array(size);
  }

  get([offset, size, isSigned]: Field, port = 0): number {
    let value = 0;
    for (let at = size - 1; at >= 0; at--)
      value = (value << 8) | this.bytes[offset + port * this.stride + at];
    return isSigned ? signExtend(value, 8 * size) : value >>> 0;
  }

  set([offset, size]: Field, value: number, port = 0): void {
    for (let at = 0; at < size; at++)
      this.bytes[offset + port * this.stride + at] = value >> (8 * at);
  }

  /** Does some work, and takes back what that wrote to the map if it throws. */
  attempt(work: () => void): void {
    const before = this.bytes.slice();
    try {
      work();
    } catch (error) {
      this.bytes.set(before);
      throw error;
    }
  }

  add(field: Field, amount: number, port = 0): void {
    this.set(field, this.get(field, port) + amount, port);
  }
}
