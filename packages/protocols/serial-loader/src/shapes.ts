import type { FieldShape, MessageShape, Side, ValueShape } from "@vm/link";
import type { Message } from "./messages.js";
import { COMMANDS, MAX_BLOCK_SIZE, STATUSES } from "./packet.js";

const WORD: ValueShape = { kind: "integer", min: 0, max: 0xffff_ffff };
const BYTE: ValueShape = { kind: "integer", min: 0, max: 0xff };

/** Every type of message that one side sends, with its fields and their ranges. */
export function describeMessages(from: Side): MessageShape[] {
  const answers = [shape({ type: "ack" }), shape({ type: "nak" })];
  if (from === "device") {
    const value = { kind: "choice", values: STATUSES, others: BYTE } as const;
    return [...answers, shape({ type: "status", status: "success" }, { name: "status", value })];
  }
  return [
    shape({ type: "ping" }),
    shape(
      { type: "download", address: 0, size: 1 },
      { name: "address", value: WORD },
      { name: "size", value: WORD },
    ),
    shape({ type: "send-data", data: Uint8Array.of(0) }, data(MAX_BLOCK_SIZE)),
    shape({ type: "get-status" }),
    shape({ type: "run", address: 0 }, { name: "address", value: WORD, isOptional: true }),
    shape({ type: "reset" }),
    shape({ type: "packet", data: Uint8Array.of(COMMANDS.reset + 1) }, data(MAX_BLOCK_SIZE + 1)),
    shape({ type: "auto-baud" }),
    ...answers,
  ];
}

function shape(example: Message, ...fields: FieldShape[]): MessageShape {
  return { type: example.type, fields, example };
}

function data(max: number): FieldShape {
  return { name: "data", value: { kind: "bytes", min: 1, max } };
}
