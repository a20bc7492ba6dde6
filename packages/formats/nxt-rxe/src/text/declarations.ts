import type { Range, TokenReader } from "@vm/asm";
import { decodeLatin1, decodeUtf8 } from "@vm/binary";
import { SCALARS } from "../dataspace/types.js";
import { MAX_DEPTH } from "../limits.js";
import type { Field, ScalarType, Type, Value } from "../model.js";

const TYPES = /* @__PURE__ */ (() =>
  new Map(Object.keys(SCALARS).map((name) => [name, name as ScalarType])))();
const NUMBER = /[-+]?(0x[\da-f]+|\d+(\.\d+)?(e[-+]?\d+)?|infinity|nan)(?![\w.])/iy;

/** Reads a type such as `{sword x, sword y}[]`, and adds where each field is named to `places`. */
export function readType(tokens: TokenReader, places: Map<Field, Range>, depth = 0): Type {
  const readField = (): Field => {
    const type = readType(tokens, places, depth + 1);
    if (tokens.peek().kind !== "name") return { type };
    const name = tokens.next();
    const field = { name: name.text, type };
    places.set(field, name);
    return field;
  };
  checkDepth(tokens, depth);
  let type: Type = tokens.accept("{")
    ? { cluster: readUpToBrace(tokens, readField) }
    : tokens.keyword("type", TYPES);
  for (let level = depth + 1; tokens.accept("["); level++) {
    checkDepth(tokens, level);
    tokens.expect("]");
    type = { array: type };
  }
  return type;
}

/** Reads a number, text, or values in braces. */
export function readValue(tokens: TokenReader, depth = 0): Value {
  checkDepth(tokens, depth);
  if (tokens.accept("{")) return readUpToBrace(tokens, () => readValue(tokens, depth + 1));
  return readLiteral(tokens) ?? tokens.expected("a value");
}

/** Reads a number or text, if one is next. */
export function readLiteral(tokens: TokenReader): number | string | undefined {
  if (tokens.peek().kind === "string") {
    const bytes = tokens.string();
    return decodeUtf8(bytes) ?? decodeLatin1(bytes);
  }
  const text = tokens.match(NUMBER)?.text;
  if (text === undefined) return undefined;
  const size = /inf/i.test(text) ? Infinity : Number(text.replace(/^[-+]/, ""));
  return text.startsWith("-") ? -size : size;
}

function readUpToBrace<Item>(tokens: TokenReader, read: () => Item): Item[] {
  if (tokens.accept("}")) return [];
  const items = tokens.list(read);
  tokens.expect("}");
  return items;
}

function checkDepth(tokens: TokenReader, depth: number): void {
  if (depth > MAX_DEPTH) tokens.fail(tokens.peek(), `this nests more than ${MAX_DEPTH} deep`);
}
