import { Diagnostics, linesOf, parseJsonTree, Source, SourceError } from "@vm/asm";
import type { Diagnostic, JsonNode } from "@vm/asm";
import { decodeUtf8, fromHex, toHex } from "@vm/binary";
import type { EciHost, Message } from "@vm/eci-vm";
import { OptionError, type Host } from "@vm/machine";
import type { NamedBytes } from "../adapter.js";
import { InputError } from "../errors.js";

/** The options that say what the client's host does. */
export interface MessageOptions {
  send?: string[];
  messages?: NamedBytes;
  answer?: string[];
}

const LINE_FEED = 0x0a;
const MAX_LINE = 2 ** 20;
/** `type` and `assignedId` are there so that one run's output can be another's input. */
const KEYS = ["tag", "flags", "id", "text", "hex", "type", "assignedId"];
const ANSWER = /^(0x[\da-f]{1,8}|\d{1,10})=(-?)(0x[\da-f]{1,8}|\d{1,10})$/i;

/**
 * An ECI Host whose messages are lines of text. It keeps no state of its own, so the debugger can
 * take a run back.
 */
export function lineHost(host: Host, { send, messages, answer = [] }: MessageOptions): EciHost {
  const given = (send ?? messages) && [
    ...parseAll((send ?? []).map((text) => new Source(text, "--send"))),
    ...parseAll(messages ? splitLines(messages) : []),
  ];
  const answers = new Map(answer.map(parseAnswer));
  const print = (line: object): void =>
    host.write?.(new TextEncoder().encode(`${JSON.stringify(line)}\n`));
  return {
    ...host,
    getMessage: (index) => (given ? given.at(index) : readMessage(host, index)),
    putMessage({ payload, ...header }) {
      const text = decodeUtf8(payload);
      const isText = text !== undefined && !/[^\P{Cc}\t\n\r]/u.test(text);
      print({ type: "message", ...header, ...(isText ? { text } : { hex: toHex(payload) }) });
      return true;
    },
    syncCall({ tag, args }) {
      const result = answers.get(tag) ?? 0;
      print({ type: "call", tag, args, result });
      return result;
    },
  };
}

function splitLines({ bytes, name }: NamedBytes): Source[] {
  const file = new Source(bytes, name);
  const texts = Array.from(linesOf(file), ({ offset, length }) =>
    file.text.slice(offset, offset + length),
  );
  return texts.map((text, index) => new Source(text, name, index + 1)).filter(isFilled);
}

function isFilled({ text }: Source): boolean {
  return text.trim() !== "";
}

/** Reads byte by byte, so that nothing is taken beyond the line. */
function readMessage(host: Host, index: number): Partial<Message> | undefined {
  for (let line: number[] = []; line.length <= MAX_LINE;) {
    const byte = host.read?.(1)?.at(0);
    if (byte !== undefined && byte !== LINE_FEED) {
      line.push(byte);
      continue;
    }
    const source = new Source(Uint8Array.from(line), "standard input, message", index + 1);
    if (source.text.includes("\0")) {
      throw new InputError(
        "a message on standard input has a zero byte; for UTF-16 use --messages",
      );
    }
    if (isFilled(source)) return parseMessage(source);
    if (byte === undefined) return undefined;
    line = [];
  }
  throw new InputError("a line on standard input is longer than 1 MiB; use --messages");
}

function parseAll(sources: Source[]): Partial<Message>[] {
  const problems: Diagnostic[] = [];
  const parsed = sources.flatMap((source) => {
    try {
      return parseMessage(source);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      problems.push(...error.diagnostics);
      return [];
    }
  });
  if (problems.length > 0) throw new SourceError(problems);
  return parsed;
}

/** A line that starts with `{` is JSON. Any other is the payload itself. */
function parseMessage(source: Source): Partial<Message> {
  const line = source.text.replace(/\n$/, "");
  const node = line.trimStart().startsWith("{") ? parseJsonTree(source) : undefined;
  if (node?.kind !== "object") return { payload: new TextEncoder().encode(line) };

  const diagnostics = new Diagnostics(source);
  const message: Partial<Message> = {};
  for (const [key, value] of node.members) {
    if (key === "tag" || key === "flags" || key === "id") {
      message[key] = value.kind === "number" ? Number(value.text) : -1;
      if (message[key] >>> 0 !== message[key]) {
        diagnostics.error(value, `"${key}" must be an integer from 0 to ${2 ** 32 - 1}`);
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
  diagnostics.finish();
  return message;
}

function payloadOf(key: string, node: JsonNode): Uint8Array | undefined {
  if (node.kind !== "string") return undefined;
  return key === "hex"
    ? fromHex(node.value.replaceAll(" ", ""))
    : new TextEncoder().encode(node.value);
}

function parseAnswer(text: string): [tag: number, result: number] {
  const [, tag, sign, digits] = ANSWER.exec(text) ?? [];
  const [key, value] = [Number(tag), Number(digits)];
  if (key < 2 ** 32 && value <= (sign ? 2 ** 31 : 2 ** 32 - 1)) return [key, sign ? -value : value];
  throw new OptionError(`--answer takes TAG=VALUE, two 32-bit integers, not "${text}"`);
}
