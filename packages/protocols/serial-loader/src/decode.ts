import { FrameDecoder, type Decoder, type Framing, type Side } from "@vm/link";
import type { CodecOptions } from "./encode.js";
import { ListenerFraming } from "./listener-framing.js";
import type { DeviceMessage, HostMessage, Message } from "./messages.js";
import { FIRST_STATUS, STATUS_PACKET_SIZE, STATUSES } from "./packet.js";
import { PADDING, scanAnswer, scanPacket, STRAY_BYTE } from "./scan.js";

/** Reads what the host sends. */
export function createDecoder(from: "host", options?: CodecOptions): Decoder<HostMessage>;
/** Reads what the target sends, in any dialect. */
export function createDecoder(from: "device", options?: CodecOptions): Decoder<DeviceMessage>;
/** Reads what one side sends. */
export function createDecoder(from: Side, options?: CodecOptions): Decoder<Message>;
export function createDecoder(from: Side, { dialect }: CodecOptions = {}): Decoder<Message> {
  return new FrameDecoder<Message>(from === "host" ? new ListenerFraming(dialect) : DEVICE_FRAMING);
}

const DEVICE_FRAMING: Framing<DeviceMessage> = {
  maxLength: STATUS_PACKET_SIZE,
  scan(bytes, start, end, isLast) {
    const first = bytes[start];
    if (first === 0) return PADDING;
    if (first !== STATUS_PACKET_SIZE) return scanAnswer(first) ?? STRAY_BYTE;
    const scan = scanPacket(bytes, start, end, ([code]): DeviceMessage => {
      return { type: "status", status: STATUSES[code - FIRST_STATUS] ?? code };
    });
    // If that byte was noise, an answer may follow it.
    const isCut = isLast && scan.kind === "more";
    if (isCut && start + 1 < end && scanAnswer(bytes[start + 1])) return STRAY_BYTE;
    return scan.kind === "bad" ? { ...scan, length: 1 } : scan;
  },
};
