import { countOf, escapeControls, parseJson, type SourceInput } from "@vm/asm";
import type { Ignored, Message } from "@vm/link";
import { InputError } from "../errors.js";
import { revive } from "./read.js";
import { formatLeaf, isContainer } from "./tagged.js";

/** A protocol's message as one line of JSON. What JSON lacks is tagged as in a model. */
export function formatMessage(message: Message): string {
  const tag = (_: string, value: unknown): unknown =>
    value === undefined || isContainer(value) ? value : JSON.parse(formatLeaf(value));
  return escapeControls(JSON.stringify(message, tag));
}

/** What a simulator has not obeyed and why, as in `refused move: the robot is…`. */
export function describeIgnored({ message, reason, isRefused }: Ignored): string {
  const what =
    message.type === "error" && "length" in message
      ? countOf(message.length, "byte")
      : message.type;
  return `${isRefused ? "refused" : "ignored"} ${what}: ${reason}`;
}

/** Reads what {@link formatMessage} wrote, or a person typed. */
export function readMessage(input: SourceInput): Message {
  const message = parseJson(input);
  if (!isContainer(message) || !("type" in message) || typeof message.type !== "string") {
    throw new InputError('expected a JSON object with a "type"');
  }
  revive(message);
  return message as Message;
}
