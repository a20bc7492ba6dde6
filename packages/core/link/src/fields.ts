import type { Writer } from "@vm/binary";
import type { Message } from "./framing.js";

/** The fields, besides `type`, that each type of message may have. */
export type FieldNames<M extends Message> = {
  readonly [Type in M["type"]]: readonly string[];
};

/** Refuses a message with a field that is not among `names`, since a misspelt one would be lost. */
export function refuseUnknownFields(
  writer: Writer,
  message: Message,
  names: readonly string[],
): void {
  for (const [key, value] of Object.entries(message) as [string, unknown][]) {
    if (value === undefined || key === "type" || names.includes(key)) continue;
    writer.fail(`this ${message.type} cannot have it`, key);
  }
}
