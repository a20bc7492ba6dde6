import { Reader } from "@vm/binary";
import { FrameDecoder, type Decoder, type Scan, type Side } from "@vm/link";
import { checksumOf, END, FIRST_STOP, HEADER_SIZE, MAX_DATA, OVERHEAD } from "./frame.js";
import { POSITION_SIZE, REPORT_SIZES, START, STATES } from "./frame.js";
import { OPCODES } from "./messages.js";
import type { DeviceMessage, Dialect, HostMessage, Message, Position, Report } from "./messages.js";

/** Reads what the host sends. */
export function createDecoder(from: "host"): Decoder<HostMessage>;
/** Reads what the controller sends. */
export function createDecoder(from: "device"): Decoder<DeviceMessage>;
/** Reads what one side sends. */
export function createDecoder(from: Side): Decoder<Message>;
export function createDecoder(from: Side): Decoder<Message> {
  return decoderFor(from, false);
}

/** Reads as a controller of the document does, which waits for the end of a frame to refuse it. */
export function createTargetDecoder(dialect: Dialect): Decoder<HostMessage> {
  return decoderFor("host", dialect === "document") as Decoder<HostMessage>;
}

function decoderFor(from: Side, readsAnyOpcode: boolean): Decoder<Message> {
  const types = new Map(
    (Object.keys(OPCODES) as Message["type"][]).map((type) => [
      OPCODES[type][0].charCodeAt(0),
      type,
    ]),
  );

  function scan(bytes: Uint8Array, start: number, end: number, isLast: boolean): Scan<Message> {
    if (bytes[start] !== START) return { kind: "noise", length: 1 };
    if (end - start < 2) return waitFor(2, isLast);
    const type = types.get(bytes[start + 1]);
    // A second "$" is far more likely to start a frame than to be an opcode.
    if (!type && (!readsAnyOpcode || bytes[start + 1] === START))
      return badOpcode(bytes[start + 1], 1);
    if (end - start < HEADER_SIZE) return waitFor(HEADER_SIZE, isLast);
    const size = bytes[start + 2];
    if (size > MAX_DATA)
      return falseStart("too-long", `${size} bytes of data are more than ${MAX_DATA}`);
    const length = size + OVERHEAD;
    if (end - start < length) return waitFor(length, isLast);

    const dataEnd = start + HEADER_SIZE + size;
    const [stated, actual] = [bytes[dataEnd], checksumOf(bytes, start, dataEnd)];
    if (bytes[dataEnd + 1] !== END)
      return falseStart("terminator", 'the frame does not end with ":"');
    if (stated !== actual)
      return falseStart("checksum", `the checksum is ${stated}, but the frame sums to ${actual}`);
    if (!type) return badOpcode(bytes[start + 1], length);
    const [, sender = from] = OPCODES[type];
    if (sender !== from)
      return {
        kind: "bad",
        length,
        code: "direction",
        reason: `only the ${sender} sends "${type}"`,
      };
    const message = readMessage(
      type,
      new Reader(bytes.subarray(start + HEADER_SIZE, dataEnd), { littleEndian: true }),
    );
    if (message) return { kind: "message", length, message };
    return {
      kind: "bad",
      length,
      code: "length",
      reason: `"${type}" cannot have ${size} bytes of data`,
    };
  }

  return new FrameDecoder({ maxLength: MAX_DATA + OVERHEAD, scan });
}

function waitFor(length: number, isLast: boolean): Scan<Message> {
  return isLast ? falseStart("truncated", "the frame is cut short") : { kind: "more", length };
}

function badOpcode(opcode: number, length: number): Scan<Message> {
  return { kind: "bad", length, code: "opcode", reason: `0x${opcode.toString(16)} is no opcode` };
}

/** Drops only the "$", since a good frame may begin anywhere after it. */
function falseStart(code: string, reason: string): Scan<Message> {
  return { kind: "bad", length: 1, code, reason };
}

/** The message that a frame's data holds. Undefined if the data has the wrong size. */
function readMessage(type: Message["type"], data: Reader): Message | undefined {
  switch (type) {
    case "move":
      return data.remaining === POSITION_SIZE ? { type, position: readPosition(data) } : undefined;
    case "report":
      return readReport(data);
    case "ack":
    case "nack":
      return data.remaining > 0 ? { type, opcode: data.latin1(1), ...readExtra(data) } : undefined;
    default:
      return { type, ...readExtra(data) };
  }
}

function readExtra(data: Reader): { extra?: Uint8Array } {
  return data.remaining > 0 ? { extra: data.rest() } : {};
}

function readReport(data: Reader): Report | undefined {
  const size = data.remaining;
  if (size !== REPORT_SIZES.document && size !== REPORT_SIZES.firmware) return undefined;
  const layout = size === REPORT_SIZES.document ? "document" : "firmware";
  const bits = layout === "document" ? data.u8() : data.source[POSITION_SIZE];
  const isPressed = (arm: number): boolean => (bits & (FIRST_STOP << arm)) !== 0;
  return {
    type: "report",
    layout,
    state: STATES[bits % FIRST_STOP],
    stops: [isPressed(0), isPressed(1), isPressed(2)],
    position: readPosition(data),
  };
}

function readPosition(data: Reader): Position {
  return [data.f32(), data.f32(), data.f32()];
}
