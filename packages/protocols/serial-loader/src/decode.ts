import { Reader } from "@vm/binary";
import { FrameDecoder, type Decoder, type Framing, type Scan, type Side } from "@vm/link";
import type { CodecOptions } from "./encode.js";
import type { Answer, DeviceMessage, Dialect, HostMessage, Message } from "./messages.js";
import { ANSWERS, AUTO_BAUD, checksumOf, COMMANDS, FIRST_STATUS, HEADER_SIZE } from "./packet.js";
import { MAX_PACKET_SIZE, STATUS_PACKET_SIZE, STATUSES } from "./packet.js";

/** Reads what the host sends. */
export function createDecoder(from: "host", options?: CodecOptions): Decoder<HostMessage>;
/** Reads what the target sends, in any dialect. */
export function createDecoder(from: "device", options?: CodecOptions): Decoder<DeviceMessage>;
/** Reads what one side sends. */
export function createDecoder(from: Side, options?: CodecOptions): Decoder<Message>;
export function createDecoder(from: Side, { dialect }: CodecOptions = {}): Decoder<Message> {
  return new FrameDecoder<Message>(from === "host" ? new HostFraming(dialect) : DEVICE_FRAMING);
}

const PADDING = { kind: "padding", length: 1 } as const;

const DEVICE_FRAMING: Framing<DeviceMessage> = {
  maxLength: STATUS_PACKET_SIZE,
  scan(bytes, start, end) {
    const first = bytes[start];
    if (first === 0) return PADDING;
    if (first !== STATUS_PACKET_SIZE) return scanAnswer(first) ?? { kind: "noise", length: 1 };
    const scan = scanPacket(bytes, start, end, ([code]): DeviceMessage => {
      return { type: "status", status: STATUSES[code - FIRST_STATUS] ?? code };
    });
    // If that byte was noise, an answer may follow it.
    return scan.kind === "bad" ? { ...scan, length: 1 } : scan;
  },
};

/** An answer or the auto-baud pair is also a packet's size, so what came before decides. */
class HostFraming implements Framing<HostMessage> {
  readonly maxLength = MAX_PACKET_SIZE;
  #previous: HostMessage["type"] | "error" = "reset";

  constructor(private readonly dialect: Dialect | undefined) {}

  scan(bytes: Uint8Array, start: number, end: number, isLast: boolean): Scan<HostMessage> {
    if (bytes[start] === 0) return PADDING;
    const scan = this.#scanFrame(bytes, start, end, isLast);
    if (scan.kind !== "more")
      this.#previous = scan.kind === "message" ? scan.message.type : "error";
    return scan;
  }

  #scanFrame(bytes: Uint8Array, start: number, end: number, isLast: boolean): Scan<HostMessage> {
    const first = bytes[start];
    const answer = scanAnswer(first);
    if (this.#previous === "get-status") {
      if (this.dialect === "ti") {
        return (
          answer ?? {
            kind: "bad",
            length: 1,
            code: "answer",
            reason: "expected the answer to a status",
          }
        );
      }
      if (answer && first === ANSWERS.ack) return answer;
    }
    if (answer && isLast && end - start === 1) return answer;
    if (first === AUTO_BAUD && (this.#previous === "reset" || this.#previous === "auto-baud")) {
      if (end - start < 2) return { kind: "more" };
      if (bytes[start + 1] === AUTO_BAUD)
        return { kind: "message", length: 2, message: { type: "auto-baud" } };
    }
    return first <= HEADER_SIZE
      ? { kind: "noise", length: 1 }
      : scanPacket(bytes, start, end, readCommand);
  }
}

function scanAnswer(byte: number): Scan<Answer> | undefined {
  if (byte !== ANSWERS.ack && byte !== ANSWERS.nak) return undefined;
  return { kind: "message", length: 1, message: { type: byte === ANSWERS.ack ? "ack" : "nak" } };
}

function scanPacket<M>(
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

function readCommand(data: Uint8Array): HostMessage {
  const reader = new Reader(data);
  const code = reader.u8();
  const size = reader.remaining;
  if (code === COMMANDS["send-data"] && size > 0)
    return { type: "send-data", data: reader.bytes(size) };
  if (code === COMMANDS.download && size === 8)
    return { type: "download", address: reader.u32(), size: reader.u32() };
  if (code === COMMANDS.run && size === 4) return { type: "run", address: reader.u32() };
  const type = (["ping", "get-status", "reset", "run"] as const).find(
    (name) => COMMANDS[name] === code,
  );
  return type && size === 0 ? { type } : { type: "packet", data: new Uint8Array(data) };
}
