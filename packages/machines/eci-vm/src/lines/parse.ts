import { Diagnostics, linesOf, parseJsonTree, Source, SourceError } from "@vm/asm";
import type { Diagnostic, JsonNode, SourceInput } from "@vm/asm";
import { fromHex } from "@vm/binary";
import type { Message } from "../machine/host.js";
import type { MessageLimits } from "../machine/messages.js";

/** `type` and `assignedId` are there so that one run's output can be another's input. */
const KEYS = ["tag", "flags", "id", "text", "hex", "type", "assignedId"];
const NO_FIELD = "0, since the header has no such field";
const MAX_WORD = 0xffffffff;
const WIDEST: MessageLimits = { tag: MAX_WORD, flags: MAX_WORD, id: MAX_WORD, length: MAX_WORD };

/**
 * Reads a message from each line of a text that is not blank, or from each item of a list. One that
 * starts with `{` is JSON, with any of `tag`, `flags`, `id`, and `text` or `hex`. Any other is the
 * payload itself. Throws one `SourceError` with all of their errors. With `limits`, which
 * `messageLimitsOf` gives, a message that the machine could not deliver is among those.
 */
export function parseMessages(
  input: SourceInput | SourceInput[],
  limits?: MessageLimits,
): Partial<Message>[] {
  const sources = Array.isArray(input)
    ? input.map((item) => Source.from(item))
    : splitLines(Source.from(input)).filter(isFilled);
  const problems: Diagnostic[] = [];
  const parsed = sources.flatMap((source) => {
    try {
      return parseMessage(source, limits);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      problems.push(...error.diagnostics);
      return [];
    }
  });
  if (problems.length > 0) throw new SourceError(problems);
  return parsed;
}

export function isFilled({ text }: Source): boolean {
  return text.trim() !== "";
}

function splitLines(file: Source): Source[] {
  return Array.from(linesOf(file), ({ offset, length }, index) => {
    const text = file.text.slice(offset, offset + length);
    return new Source(text, file.name, file.firstLine + index);
  });
}

export function parseMessage(source: Source, limits = WIDEST): Partial<Message> {
  const line = source.text.replace(/\n$/, "");
  const node = line.trimStart().startsWith("{") ? parseJsonTree(source) : undefined;
  const diagnostics = new Diagnostics(source);
  const message =
    node?.kind === "object"
      ? readMembers(node.members, limits, diagnostics)
      : { payload: new TextEncoder().encode(line) };
  const { length = 0 } = message.payload ?? {};
  if (length > limits.length) {
    const reason = `the payload has ${length} bytes, and the client can take ${limits.length}`;
    diagnostics.error({ offset: 0, length: line.length }, reason);
  }
  diagnostics.finish();
  return message;
}

function readMembers(
  members: Map<string, JsonNode>,
  limits: MessageLimits,
  diagnostics: Diagnostics,
): Partial<Message> {
  const message: Partial<Message> = {};
  for (const [key, value] of members) {
    if (key === "tag" || key === "flags" || key === "id") {
      message[key] = value.kind === "number" ? Number(value.text) : -1;
      if (message[key] >>> 0 !== message[key] || message[key] > limits[key]) {
        const allowed = limits[key] > 0 ? `an integer from 0 to ${limits[key]}` : NO_FIELD;
        diagnostics.error(value, `"${key}" must be ${allowed}`);
      }
    } else if (key === "text" || key === "hex") {
      if (message.payload) diagnostics.error(value, 'a message has "text" or "hex", not both');
      message.payload = payloadOf(key, value);
      const expected = key === "hex" ? "pairs of hexadecimal digits" : "text";
      if (!message.payload) diagnostics.error(value, `"${key}" must be ${expected}, in quotes`);
    } else if (!KEYS.includes(key)) {
      diagnostics.error(value, `a message has no "${key}", only tag, flags, id, and text or hex`);
    }
  }
  return message;
}

function payloadOf(key: string, node: JsonNode): Uint8Array | undefined {
  if (node.kind !== "string") return undefined;
  return key === "hex"
    ? fromHex(node.value.replaceAll(" ", ""))
    : new TextEncoder().encode(node.value);
}
