import { countOf } from "@vm/asm";
import type { GuestError } from "@vm/machine";
import { LinearMemory, tryCompiling } from "@vm/wasm";
import { DATA_BASE_ADDRESS, hex } from "../program.js";
import { fault } from "./faults.js";
import type { Resources } from "./resources.js";

/** Where the register file starts in the buffer. What lies below is the compiled engine's. */
export const REGISTERS_AT = 4096;
/** From this size on, growing in place is worth the address space of a WebAssembly memory. */
const LARGE = 2 ** 26;

/** Some bytes of a client's memory, and the address of the first. */
export interface Area {
  address: number;
  bytes: Uint8Array;
}

/**
 * The register file and data memory, in one buffer that compiled code shares.
 *
 * A client sees two ranges: data and heap at the bottom of its addresses, and stack and reserved
 * area at the top. The buffer has them close together, and all of it that is not mapped is zero.
 * An "offset" counts from DATA_BASE_ADDRESS, and a name that ends in "At" is a place in the buffer.
 */
export class Memory {
  readonly linear: LinearMemory;
  bytes: Uint8Array;
  view: DataView;
  registers: Int32Array;

  readonly dataAt: number;
  heapStart: number;
  heapEnd: number;
  stackAt: number;
  stackStart: number;
  /** The offset from which the stack grows down, and the reserved area up. */
  readonly stackBase: number;
  readonly end: number;
  readonly #ram: number;
  #isLarge = false;

  constructor(resources: Resources, heapStart: number) {
    this.dataAt = REGISTERS_AT + 4 * resources.registerFileSize;
    this.heapStart = this.heapEnd = heapStart;
    this.end = resources.addressableDataSize;
    this.stackBase = this.end - resources.vmReservedSize;
    this.stackStart = this.stackBase - resources.defaultStackSize;
    this.stackAt = this.dataAt + heapStart;
    this.#ram = resources.minRam;

    const viewsOf = (buffer: ArrayBuffer): [Uint8Array, DataView, Int32Array] => [
      new Uint8Array(buffer),
      new DataView(buffer),
      new Int32Array(buffer, REGISTERS_AT, resources.registerFileSize),
    ];
    this.linear = new LinearMemory(this.stackAt + this.upperSize, (buffer) => {
      [this.bytes, this.view, this.registers] = viewsOf(buffer);
    });
    [this.bytes, this.view, this.registers] = viewsOf(this.linear.buffer);
  }

  get heapSize(): number {
    return this.heapEnd - this.heapStart;
  }

  get stackSize(): number {
    return this.stackBase - this.stackStart;
  }

  /** The stack and the reserved area together. */
  get upperSize(): number {
    return this.end - this.stackStart;
  }

  /** The place in the buffer of `size` bytes, or -1 unless all of them are mapped. */
  find(address: number, size: number): number {
    const offset = (address - DATA_BASE_ADDRESS) >>> 0;
    if (offset + size <= this.heapEnd) return this.dataAt + offset;
    const isUpper = offset >= this.stackStart && offset + size <= this.end;
    return isUpper ? this.stackAt + offset - this.stackStart : -1;
  }

  /** The place in the buffer of a byte, a half-word or a word. */
  scalar(address: number, size: number): number {
    const at = this.find(address, size);
    if (at >= 0 && (address & (size - 1)) === 0) return at;
    if (address % size === 0) throw unmapped(address, size);
    throw fault("unaligned-access", `the address ${hex(address)} is not a multiple of ${size}`);
  }

  /** A view of `size` bytes. No bytes are there at any address. */
  range(address: number, size: number): Uint8Array {
    const at = size === 0 ? 0 : this.find(address, size);
    if (at < 0) throw unmapped(address, size);
    return this.bytes.subarray(at, at + size);
  }

  /** A view from an address up to the next that is not mapped. */
  from(address: number): Uint8Array {
    const at = this.find(address, 1);
    if (at < 0) return new Uint8Array(0);
    const end = at < this.stackAt ? this.dataAt + this.heapEnd : this.stackAt + this.upperSize;
    return this.bytes.subarray(at, end);
  }

  /** Views of all that is mapped: data and heap, and then stack and reserved area. */
  areas(): Area[] {
    const stackAddress = DATA_BASE_ADDRESS + this.stackStart;
    return [
      { address: DATA_BASE_ADDRESS, bytes: this.range(DATA_BASE_ADDRESS, this.heapEnd) },
      { address: stackAddress, bytes: this.range(stackAddress, this.upperSize) },
    ];
  }

  /** Copies between ranges that may overlap. False, with nothing copied, if one is not mapped. */
  tryCopy(source: number, target: number, size: number): boolean {
    const from = this.find(source, size);
    const to = this.find(target, size);
    if (from < 0 || to < 0) return size === 0;
    this.bytes.copyWithin(to, from, from + size);
    return true;
  }

  copy(source: number, target: number, size: number): void {
    if (this.tryCopy(source, target, size)) return;
    throw unmapped(this.find(source, size) < 0 ? source : target, size);
  }

  allows(heapSize: number, stackSize: number, heapStart = this.heapStart): boolean {
    const areWords = heapSize % 4 === 0 && stackSize % 4 === 0;
    return areWords && heapStart + heapSize + stackSize <= this.#ram;
  }

  /** False, with nothing changed, for sizes that are not allowed or that the host cannot give. */
  resize(heapSize: number, stackSize: number, heapStart = this.heapStart): boolean {
    if (!this.allows(heapSize, stackSize, heapStart)) return false;
    const heapEnd = heapStart + heapSize;
    const stackStart = this.stackBase - stackSize;
    const room = this.stackAt - this.dataAt;
    // Doubling the heap's room keeps the stack from moving at every small request.
    const newRoom = heapEnd <= room ? room : Math.max(heapEnd, Math.min(2 * room, this.#ram));
    const stackAt = this.dataAt + newRoom;
    try {
      this.#reserve(stackAt + this.end - stackStart);
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }

    this.bytes.fill(0, this.dataAt + heapEnd, this.dataAt + this.heapEnd);
    this.heapStart = heapStart;
    this.heapEnd = heapEnd;
    if (stackAt !== this.stackAt || stackStart !== this.stackStart) {
      this.#moveStack(stackAt, stackStart);
    }
    return true;
  }

  /** A plain buffer grows by copying, which makes the host commit pages that were never used. */
  #reserve(size: number): void {
    if (size >= LARGE && size > this.bytes.length && !this.#isLarge) {
      this.#isLarge = true;
      tryCompiling(() => this.linear.share());
    }
    this.linear.reserve(size);
  }

  #moveStack(stackAt: number, stackStart: number): void {
    const oldEnd = this.stackAt + this.upperSize;
    const newEnd = stackAt + this.end - stackStart;
    const kept = this.end - Math.max(stackStart, this.stackStart);
    this.bytes.copyWithin(newEnd - kept, oldEnd - kept, oldEnd);
    this.bytes.fill(0, this.stackAt, Math.min(oldEnd, newEnd - kept)).fill(0, newEnd, oldEnd);
    this.stackAt = stackAt;
    this.stackStart = stackStart;
  }
}

export function unmapped(address: number, size: number): GuestError {
  return fault("unmapped-access", `no memory for ${countOf(size, "byte")} at ${hex(address)}`);
}
