import type { Devices } from "./devices.js";
import type { Field, IoMap } from "./io-map.js";

/** A buffer in the Comm module's map. The indexes to put at and to take from follow it. */
export type Ring = readonly [offset: number, size: number];

export const SERIAL_IN: Ring = [1421, 128];
export const SERIAL_OUT: Ring = [1553, 128];
export const USB_POLL: Ring = [1821, 64];

export const SERIAL = {
  flags: [1891, 1],
  speed: [1892, 1],
  state: [1893, 1],
  address: [1895, 1],
  mode: [1896, 2],
  bluetoothDataMode: [1898, 1],
  dataMode: [1899, 1],
} as const satisfies Record<string, Field>;

export enum SerialState {
  Initialise = 1,
  Send = 3,
  Disable,
  Enable,
  Idle,
}

enum DataMode {
  /** An address, and then one of LEGO's packets. */
  Packets = 0,
  Raw = 2,
  Mask = 7,
  /** A program sets this bit with a new mode. */
  Update = 8,
}

const UPDATE = 1;
const FASTEST = 15;
const EIGHT_BITS_NO_PARITY = 0x8c0;
const EVERY_ADDRESS = 0;

export function countIn({ bytes }: IoMap, [offset, size]: Ring): number {
  return (bytes[offset + size] - bytes[offset + size + 1]) & (size - 1);
}

export function takeFrom(map: IoMap, ring: Ring, most: number): number[] {
  const [offset, size] = ring;
  return Array.from({ length: Math.min(most, countIn(map, ring)) }, () => {
    const at = map.bytes[offset + size + 1] % size;
    map.bytes[offset + size + 1] = (at + 1) % size;
    return map.bytes[offset + at];
  });
}

/** Makes some bytes all that a buffer holds. */
export function load({ bytes }: IoMap, [offset, size]: Ring, content: ArrayLike<number>): void {
  bytes.set(content, offset);
  bytes.set([content.length, 0], offset + size);
}

export function resetSerial({ maps: { Comm }, firmware }: Devices): void {
  if (firmware === "standard") return;
  Comm.set(SERIAL.speed, FASTEST);
  Comm.set(SERIAL.mode, EIGHT_BITS_NO_PARITY);
  Comm.set(SERIAL.dataMode, DataMode.Raw);
}

/** Once a millisecond, the enhanced firmware takes up the data modes of Bluetooth and RS-485. */
export function refreshDataModes({ maps: { Comm }, firmware }: Devices): void {
  if (firmware === "standard") return;
  for (const field of [SERIAL.bluetoothDataMode, SERIAL.dataMode]) {
    Comm.set(field, Comm.get(field) & ~DataMode.Update);
  }
}

export function requestSerial(devices: Devices, state: SerialState): void {
  devices.maps.Comm.set(SERIAL.state, state);
  devices.maps.Comm.set(SERIAL.flags, UPDATE);
  updateSerial(devices);
}

/**
 * The RS-485 port does at once what its map asks for. The host is at the other end.
 * That may throw, so the caller writes its request inside an `attempt` on the Comm map.
 */
export function updateSerial(devices: Devices): void {
  const { Comm } = devices.maps;
  if (!(Comm.get(SERIAL.flags) & UPDATE)) return;
  const state: SerialState = Comm.get(SERIAL.state);
  Comm.add(SERIAL.flags, -UPDATE);
  Comm.set(SERIAL.state, SerialState.Idle);
  if (state !== SerialState.Send) return;
  const [offset, size] = SERIAL_OUT;
  const count = (Comm.bytes[offset + size + 1] = Comm.bytes[offset + size]);
  send(devices, Comm.bytes.slice(offset, offset + Math.min(size, count)));
}

function send(devices: Devices, request: Uint8Array): void {
  const { outside } = devices;
  if (!outside.host.rs485) return;
  // The reply may be a packet that leads to more questions.
  outside.converse("rs485", () => {
    const reply = outside.ask({ name: "rs485", request }, () => outside.host.rs485?.(request));
    if (reply) receive(devices, reply);
  });
}

function receive(devices: Devices, bytes: Uint8Array): void {
  const { Comm } = devices.maps;
  const mode: DataMode = Comm.get(SERIAL.dataMode) & DataMode.Mask;
  if (devices.firmware === "enhanced" && mode === DataMode.Packets) {
    const addresses = [bytes[0], Comm.get(SERIAL.address)];
    if (addresses[0] !== addresses[1] && !addresses.includes(EVERY_ADDRESS)) return;
    const reply = devices.brick.answer(bytes.subarray(1));
    const { outside } = devices;
    if (reply) outside.tell(() => outside.host.rs485?.(Uint8Array.of(EVERY_ADDRESS, ...reply)));
    return;
  }
  const [offset, size] = SERIAL_IN;
  for (const byte of bytes) {
    const at = Comm.bytes[offset + size] % size;
    Comm.bytes[offset + at] = byte;
    Comm.bytes[offset + size] = (at + 1) % size;
  }
}
