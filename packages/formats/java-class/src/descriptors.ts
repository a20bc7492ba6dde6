import { DecodeError } from "@vm/binary";
import { MAX_DIMENSIONS } from "./limits.js";
import type { PrimitiveName } from "./model/index.js";

/** The type of a field, a parameter or a result. Only the 1995 layout gives an array a `size`. */
export type FieldType =
  | { kind: PrimitiveName }
  | { kind: "class"; name: string }
  | { kind: "array"; element: FieldType; size?: number };

/** The type of a method. */
export interface MethodType {
  /** Tells it from a field's type. */
  kind: "method";
  /** Its parameters, without the receiver. */
  parameters: FieldType[];
  /** Null for `void`. */
  result: FieldType | null;
}

export const PRIMITIVE_LETTERS: Record<PrimitiveName, string> = {
  byte: "B",
  char: "C",
  double: "D",
  float: "F",
  int: "I",
  long: "J",
  short: "S",
  boolean: "Z",
};
const PRIMITIVES = Object.keys(PRIMITIVE_LETTERS) as PrimitiveName[];

/** Parses such as `[Ljava/lang/String;`. A `DecodeError` has the offset of the bad character. */
export function parseFieldDescriptor(descriptor: string): FieldType {
  const parser = new Parser(descriptor);
  return parser.finish(parser.readType());
}

/** Parses such as `(IJ)V`. A `DecodeError` has the offset of the bad character. */
export function parseMethodDescriptor(descriptor: string): MethodType {
  const parser = new Parser(descriptor);
  const parameters: FieldType[] = [];
  if (!parser.skip("(")) parser.fail('"("');
  while (!parser.skip(")")) parameters.push(parser.readType());
  const result = parser.skip("V") ? null : parser.readType();
  return parser.finish({ kind: "method", parameters, result });
}

/** The inverse of parsing a descriptor. */
export function formatDescriptor(type: FieldType | MethodType): string {
  switch (type.kind) {
    case "method": {
      const result = type.result ? formatDescriptor(type.result) : "V";
      return `(${type.parameters.map(formatDescriptor).join("")})${result}`;
    }
    case "array":
      return `[${type.size ?? ""}${formatDescriptor(type.element)}`;
    case "class":
      return `L${type.name};`;
    default:
      return PRIMITIVE_LETTERS[type.kind];
  }
}

/** A type as Java source has it, such as `java.lang.String[]`. Null is `void`. */
export function formatType(type: FieldType | null): string {
  let brackets = "";
  for (; type?.kind === "array"; type = type.element) brackets += `[${type.size ?? ""}]`;
  const base = type?.kind === "class" ? type.name.replaceAll("/", ".") : (type?.kind ?? "void");
  return base + brackets;
}

/** The local variables that a method's parameters fill: two for a `long` or a `double`. */
export function parameterSlots({ parameters }: MethodType): number {
  return parameters.reduce(
    (sum, { kind }) => sum + (kind === "long" || kind === "double" ? 2 : 1),
    0,
  );
}

class Parser {
  #offset = 0;

  constructor(readonly text: string) {}

  skip(character: string): boolean {
    const isNext = this.text[this.#offset] === character;
    if (isNext) this.#offset++;
    return isNext;
  }

  readType(dimensions = 0): FieldType {
    if (this.skip("[")) {
      if (dimensions === MAX_DIMENSIONS) this.fail(`at most ${MAX_DIMENSIONS} dimensions`);
      const digits = this.#match(/\d*/y);
      const element = this.readType(dimensions + 1);
      return digits ? { kind: "array", element, size: Number(digits) } : { kind: "array", element };
    }
    if (this.skip("L")) {
      const name = this.#match(/[^;]*/y) || this.fail("a class name");
      return this.skip(";") ? { kind: "class", name } : this.fail('";"');
    }
    return {
      kind: PRIMITIVES.find((name) => this.skip(PRIMITIVE_LETTERS[name])) ?? this.fail("a type"),
    };
  }

  finish<T>(type: T): T {
    return this.#offset === this.text.length ? type : this.fail("the end");
  }

  fail(expected: string): never {
    const next = this.text.at(this.#offset);
    const reason = `expected ${expected}, found ${next ? JSON.stringify(next) : "the end"}`;
    throw new DecodeError(next ? "invalid" : "truncated", this.#offset, "descriptor", reason);
  }

  #match(pattern: RegExp): string {
    pattern.lastIndex = this.#offset;
    const found = pattern.exec(this.text)?.[0] ?? "";
    this.#offset += found.length;
    return found;
  }
}
