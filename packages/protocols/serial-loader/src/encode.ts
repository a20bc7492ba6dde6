import { Writer, type Bytes } from "@vm/binary";
import { refuseUnknownFields, type FieldNames, type Side } from "@vm/link";
import type { Dialect, Message } from "./messages.js";
import { ANSWERS, AUTO_BAUD, checksumOf, COMMANDS, FIRST_STATUS, HEADER_SIZE } from "./packet.js";
import { MAX_BLOCK_SIZE, STATUSES } from "./packet.js";

/** The options of `encode` and `createDecoder`. */
export interface CodecOptions {
  /** Whose habits on the wire to follow. Default: "document". */
  dialect?: Dialect;
}

const TYPES: Record<Side, string[]> = {
  host: [.../* @__PURE__ */ Object.keys(COMMANDS), "packet", "auto-baud", "ack", "nak"],
  device: ["ack", "nak", "status"],
};

const FIELDS: FieldNames<Message> = {
  ping: [],
  download: ["address", "size"],
  run: ["address"],
  "get-status": [],
  "send-data": ["data"],
  reset: [],
  packet: ["data"],
  "auto-baud": [],
  ack: [],
  nak: [],
  status: ["status"],
};

/** A message's bytes, with its dialect's zeros. Without `from`, an answer is the target's. */
export function encode(message: Message, from?: Side, { dialect }: CodecOptions = {}): Bytes {
  return Writer.encode((writer) => {
    const side = from ?? (TYPES.device.includes(message.type) ? "device" : "host");
    writer.choice(TYPES[side], message.type, "type");
    refuseUnknownFields(writer, message, FIELDS[message.type]);
    const isCourse = dialect === "course";
    switch (message.type) {
      case "auto-baud":
        return writer.bytes(Uint8Array.of(AUTO_BAUD, AUTO_BAUD));
      case "ack":
      case "nak":
        if (side === "device" && !isCourse) writer.u8(0);
        writer.u8(ANSWERS[message.type]);
        if (isCourse) writer.u8(0);
        return;
      default: {
        const data = writer.nested((inner) => writeData(inner, message));
        if (isCourse && side === "device") writer.u8(0);
        writer.u8(HEADER_SIZE + data.length);
        writer.u8(checksumOf(data));
        writer.bytes(data);
        if (isCourse && side === "host") writer.u8(0);
      }
    }
  });
}

function writeData(writer: Writer, message: Message): void {
  if (message.type in COMMANDS) writer.u8(COMMANDS[message.type as keyof typeof COMMANDS]);
  switch (message.type) {
    case "download":
      writer.u32(message.address, "address");
      return writer.u32(message.size, "size");
    case "run":
      if (message.address !== undefined) writer.u32(message.address, "address");
      return;
    case "send-data":
      return writeBlock(writer, message.data, MAX_BLOCK_SIZE);
    case "packet":
      return writeBlock(writer, message.data, MAX_BLOCK_SIZE + 1);
    case "status": {
      const { status } = message;
      return writer.u8(
        typeof status === "number"
          ? status
          : FIRST_STATUS + writer.choice(STATUSES, status, "status"),
        "status",
      );
    }
    default:
  }
}

function writeBlock(writer: Writer, data: Uint8Array, most: number): void {
  writer.bytes(data, "data");
  if (data.length < 1 || data.length > most)
    writer.expected(`1 to ${most} bytes`, data.length, "data");
}
