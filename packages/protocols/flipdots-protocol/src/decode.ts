import { decodeModifiedUtf8 } from "@vm/binary";
import { FrameDecoder, type Decoder, type Scan, type Side } from "@vm/link";
import { COLOURS, isValidSize, MAX_UID_SIZE, OPCODES, resolveSize } from "./messages.js";
import type { HostMessage, Message, Resolution, Size } from "./messages.js";

const PAIR_SIZE = 8;
const UID_HEADER_SIZE = 3;

/** Reads what an app sends to a display of this size, by default 56 × 14. */
export function createDecoder(from: "host", size?: Partial<Size>): Decoder<HostMessage>;
/** Reads what the driver sends. */
export function createDecoder(from: "device"): Decoder<Resolution>;
/** Reads what one side sends. */
export function createDecoder(from: Side, size?: Partial<Size>): Decoder<Message>;
export function createDecoder(from: Side, size: Partial<Size> = {}): Decoder<Message> {
  if (from === "device") return new FrameDecoder({ maxLength: PAIR_SIZE, scan: scanResolution });
  const { width, height } = resolveSize(size);
  return new FrameDecoder({
    maxLength: Math.max(1 + width * height, UID_HEADER_SIZE + MAX_UID_SIZE),
    scan: (bytes, start, end) => scanCommand(bytes, start, end, width * height),
  });
}

function scanResolution(bytes: Uint8Array, start: number, end: number): Scan<Resolution> {
  if (end - start < PAIR_SIZE) return { kind: "more", length: PAIR_SIZE };
  const message = {
    type: "resolution",
    width: intAt(bytes, start),
    height: intAt(bytes, start + 4),
  } as const;
  return isValidSize(message)
    ? { kind: "message", length: PAIR_SIZE, message }
    : { kind: "noise", length: 1 };
}

function scanCommand(
  bytes: Uint8Array,
  start: number,
  end: number,
  dots: number,
): Scan<HostMessage> {
  const type = OPCODES.at(bytes[start]);
  switch (type) {
    case undefined:
      return { kind: "noise", length: 1 };
    case "get-resolution":
      return { kind: "message", length: 1, message: { type } };
    case "uid":
      return scanUid(bytes, start, end);
    case "frame": {
      const length = 1 + dots;
      if (end - start < length) return { kind: "more", length };
      const pixels = new Uint8Array(bytes.subarray(start + 1, start + length));
      const bad = pixels.findIndex((code) => code >= COLOURS.length);
      return bad < 0
        ? { kind: "message", length, message: { type, pixels } }
        : badColour(length, pixels[bad]);
    }
    default: {
      const length = 1 + Number(type === "pixel") + PAIR_SIZE;
      if (end - start < length) return { kind: "more", length };
      const [x, y] = [intAt(bytes, start + length - 8), intAt(bytes, start + length - 4)];
      if (type !== "pixel") return { kind: "message", length, message: { type, x, y } };
      const colour = COLOURS.at(bytes[start + 1]);
      return colour
        ? { kind: "message", length, message: { type, colour, x, y } }
        : badColour(length, bytes[start + 1]);
    }
  }
}

function scanUid(bytes: Uint8Array, start: number, end: number): Scan<HostMessage> {
  if (end - start < UID_HEADER_SIZE) return { kind: "more", length: UID_HEADER_SIZE };
  const size = (bytes[start + 1] << 8) | bytes[start + 2];
  if (size > MAX_UID_SIZE)
    return {
      kind: "bad",
      length: UID_HEADER_SIZE,
      code: "uid",
      reason: "the UID's length is negative",
    };
  const length = UID_HEADER_SIZE + size;
  if (end - start < length) return { kind: "more", length };
  const uid = decodeModifiedUtf8(bytes.subarray(start + UID_HEADER_SIZE, start + length));
  if (uid === undefined)
    return { kind: "bad", length, code: "uid", reason: "the UID is not Modified UTF-8" };
  return { kind: "message", length, message: { type: "uid", uid } };
}

function badColour(length: number, code: number): Scan<never> {
  return { kind: "bad", length, code: "colour", reason: `${code} is no colour` };
}

function intAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}
