import { parse, type ValueNode } from "@humanwhocodes/momoa";
import { Diagnostics } from "./diagnostics.js";
import { Source, type Range, type SourceInput } from "./source.js";
import { describeCharacter } from "./text.js";

/** A JSON value that knows its place in the text. */
export type JsonNode = Range & JsonContent;

/** What a {@link JsonNode} holds. A number is its text, so that no digit is rounded away. */
export type JsonContent =
  | { kind: "object"; members: Map<string, JsonNode> }
  | { kind: "array"; items: JsonNode[] }
  | { kind: "number"; text: string }
  | { kind: "string"; value: string }
  | { kind: "boolean"; value: boolean }
  | { kind: "null" };

/** `JSON.parse` for a file that someone saved: any encoding, and errors with a line and a caret. */
export function parseJson(input: SourceInput): unknown {
  const source = Source.from(input);
  try {
    return JSON.parse(source.text);
  } catch (error) {
    // The engine's message has no reliable position, so the slower parser is asked for one.
    locate(source, String(error));
    return new Diagnostics(source).fatal(undefined, `${source.name}: ${String(error)}`);
  }
}

/** Parses JSON into nodes with positions and exact numbers. Keys keep their order. */
export function parseJsonTree(input: SourceInput): JsonNode {
  return locate(Source.from(input), "the JSON nests too deeply");
}

/** The parser recurses, so it can run out of stack. Then `tooDeep` is the message. */
function locate(source: Source, tooDeep: string): JsonNode {
  const { text } = source;
  try {
    return convert(parse(text).body, text);
  } catch (error) {
    const diagnostics = new Diagnostics(source);
    if (error instanceof RangeError) return diagnostics.fatal({ offset: 0, length: 1 }, tooDeep);
    if (!(error instanceof Error && "offset" in error)) throw error;
    const end = text.trimEnd().length;
    const offset = Math.min(end, findError(text.slice(0, end)) ?? Number(error.offset));
    const found = offset < end && String.fromCodePoint(text.codePointAt(offset) ?? 0);
    const message = found
      ? `${describeCharacter(found)} is not valid JSON here`
      : "the JSON ends too early";
    return diagnostics.fatal({ offset, length: 1 }, message);
  }
}

/** The parser blames the last token of a text that is cut short, unless something follows it. */
function findError(text: string): number | undefined {
  try {
    parse(`${text}\0`);
    return undefined;
  } catch (error) {
    if (!(error instanceof Error && "offset" in error)) return undefined;
    return /end of input/i.test(error.message) ? text.length : Number(error.offset);
  }
}

function convert(node: ValueNode, text: string): JsonNode {
  const { offset } = node.loc.start;
  const length = node.loc.end.offset - offset;
  switch (node.type) {
    case "Object": {
      const members = new Map<string, JsonNode>();
      for (const { name, value } of node.members) {
        members.set(name.type === "String" ? name.value : name.name, convert(value, text));
      }
      return { offset, length, kind: "object", members };
    }
    case "Array": {
      const items = node.elements.map(({ value }) => convert(value, text));
      return { offset, length, kind: "array", items };
    }
    case "String":
      return { offset, length, kind: "string", value: node.value };
    case "Boolean":
      return { offset, length, kind: "boolean", value: node.value };
    case "Null":
      return { offset, length, kind: "null" };
    default:
      return { offset, length, kind: "number", text: text.slice(offset, offset + length) };
  }
}
