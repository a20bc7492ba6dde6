import { Reader } from "@vm/binary";
import type { Scan } from "@vm/link";
import type { Answer, HostMessage } from "./messages.js";
import { ANSWERS, checksumOf, COMMANDS, HEADER_SIZE } from "./packet.js";

// What the framings of both sides are made of.

export const PADDING = { kind: "padding", length: 1 } as const;
export const STRAY_BYTE = { kind: "noise", length: 1 } as const;

export function scanAnswer(byte: number): Scan<Answer> | undefined {
  if (byte !== ANSWERS.ack && byte !== ANSWERS.nak) return undefined;
  return { kind: "message", length: 1, message: { type: byte === ANSWERS.ack ? "ack" : "nak" } };
}

export function scanPacket<M>(
  bytes: Uint8Array,
  start: number,
  end: number,
  read: (data: Uint8Array) => M,
): Scan<M> {
  const length = bytes[start];
  if (end - start < length) return { kind: "more", length };
  const data = bytes.subarray(start + HEADER_SIZE, start + length);
  const [stated, actual] = [bytes[start + 1], checksumOf(data)];
  if (stated === actual) return { kind: "message", length, message: read(data) };
  return {
    kind: "bad",
    length,
    code: "checksum",
    reason: `the checksum is ${stated}, but the data sums to ${actual}`,
  };
}

/** Whether a packet of a size holds a known command with the fields that belong to it. */
export function isCommand(packetSize: number, code: number): boolean {
  const fields = packetSize - HEADER_SIZE - 1;
  switch (code) {
    case COMMANDS["send-data"]:
      return fields > 0;
    case COMMANDS.download:
      return fields === 8;
    case COMMANDS.run:
      return fields === 0 || fields === 4;
    default:
      return fields === 0 && Object.values(COMMANDS).includes(code);
  }
}

export function readCommand(data: Uint8Array): HostMessage {
  if (!isCommand(HEADER_SIZE + data.length, data[0])) {
    return { type: "packet", data: new Uint8Array(data) };
  }
  const reader = new Reader(data);
  switch (reader.u8()) {
    case COMMANDS["send-data"]:
      return { type: "send-data", data: reader.bytes(reader.remaining) };
    case COMMANDS.download:
      return { type: "download", address: reader.u32(), size: reader.u32() };
    case COMMANDS.run:
      return reader.remaining > 0 ? { type: "run", address: reader.u32() } : { type: "run" };
    case COMMANDS.ping:
      return { type: "ping" };
    case COMMANDS.reset:
      return { type: "reset" };
    default:
      return { type: "get-status" };
  }
}
