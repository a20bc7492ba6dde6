import { countOf, type Range, type TokenReader } from "@vm/asm";
import { decodeUtf8 } from "@vm/binary";
import { checkIndex } from "../check.js";
import { MAX_NESTING, REGISTER_COUNT } from "../limits.js";
import type { Axiom, Float, Literal, Operand, Pattern, Program, Text, Type } from "../model.js";
import { elementOf, fieldTypes, formatType } from "../types.js";
import { quote } from "./names.js";

export const MAX_BYTE = 0xff;
export const MAX_WORD = 0xffffffff;
const MAX_INT = 0x7fffffff;
const MAX_LONG = 2n ** 64n - 1n;

const REGISTER = /r\d+(?:\.\d+)?(?![\w-])/iy;
const FLOAT = /[-+]?(?:\d+\.\d*(?:e[-+]?\d+)?|\d+e[-+]?\d+|inf|nan)(?!\w)/iy;
const SCALAR_TYPES = /* @__PURE__ */ tableOf(["int", "float", "node", "bool", "string"]);
// prettier-ignore
const OPERAND_WORDS = /* @__PURE__ */ tableOf([
  "host", "world", "nil", "pc", "true", "false", "pointer", "string", "argument", "constant", "stack",
]);

/** A table for `TokenReader.keyword` whose values are its words. */
export function tableOf<const Word extends string>(words: readonly Word[]): Map<string, Word> {
  return new Map(words.map((word) => [word, word]));
}

/** Reads what directives and instructions are made of. New types and strings join the program. */
export class PartReader {
  constructor(
    readonly tokens: TokenReader,
    readonly program: Program,
    /** The index of each string constant, by its quoted form. */
    private readonly strings: Map<string, number>,
  ) {}

  /** Fails from `first` on, if there is a reason to. */
  refuse(first: Range, reason: string | undefined): void {
    if (reason !== undefined) this.tokens.fail(this.tokens.since(first), reason);
  }

  /** Fails if a list that is counted in one byte has grown too long. */
  checkLength(first: Range, items: unknown[], what: string): void {
    if (items.length > MAX_BYTE) this.refuse(first, `at most ${MAX_BYTE} ${what} fit`);
  }

  integer(max: number, min = 0): number {
    return Number(this.#bigint(BigInt(max), BigInt(min)));
  }

  node(): number {
    this.tokens.expect("@");
    return this.integer(MAX_WORD);
  }

  float(): Float {
    return this.#floatIfAny() ?? this.integer(Number.MAX_SAFE_INTEGER, -Number.MAX_SAFE_INTEGER);
  }

  text(): Text {
    const bytes = this.tokens.string();
    return decodeUtf8(bytes) ?? bytes;
  }

  /** Adds a string constant, even if there is an equal one, and returns its index. */
  addString(text: Text): number {
    const index = this.program.strings.push(text) - 1;
    if (!this.strings.has(quote(text))) this.strings.set(quote(text), index);
    return index;
  }

  /** A name for a zero-padded field. */
  name(size: number): string {
    const { tokens } = this;
    const first = tokens.peek();
    const name = first.kind === "string" ? this.text() : tokens.name("a name").text;
    if (typeof name === "string" && name.length <= size && !/[\u0100-\uffff]/.test(name))
      return name;
    return tokens.fail(first, `a name here has at most ${size} Latin-1 characters`);
  }

  /** Items with commas between, and perhaps none, in brackets. */
  bracketed<Item>(open: string, close: string, read: () => Item): Item[] {
    this.tokens.expect(open);
    const items = this.tokens.peek().text === close ? [] : this.tokens.list(read);
    this.tokens.expect(close);
    return items;
  }

  type(depth = 0): Type {
    const { tokens } = this;
    const first = tokens.peek();
    if (depth > MAX_NESTING) tokens.fail(first, `a type nests at most ${MAX_NESTING} deep`);
    if (first.text === "[") return { list: this.#inSquareBrackets(() => this.type(depth + 1)) };
    if (first.text !== "(") return tokens.keyword("type", SCALAR_TYPES);
    const struct = this.bracketed("(", ")", () => this.type(depth + 1));
    this.checkLength(first, struct, "members");
    return { struct };
  }

  /** Adds a type, even if there is an equal one, and returns its index. */
  addType(first: Range, type: Type): number {
    const { types } = this.program;
    this.checkLength(first, [...types, type], "types");
    return types.push(type) - 1;
  }

  /** A type, or `#index`, which must be below `count`. */
  typeIndex(count = this.program.types.length): number {
    const first = this.tokens.peek();
    if (this.tokens.accept("#")) return this.#index(first, "type", count);
    return this.indexOfType(first, this.type());
  }

  indexOfType(first: Range, type: Type): number {
    const text = formatType(type);
    const index = this.program.types.findIndex((known) => formatType(known) === text);
    return index >= 0 ? index : this.addType(first, type);
  }

  predicate(): number {
    const { tokens } = this;
    const { predicates } = this.program;
    const first = tokens.peek();
    if (tokens.accept("#")) return this.#index(first, "predicate", predicates.length);
    const name = this.name(Infinity);
    tokens.diagnostics.symbols?.use(first, first.text, undefined, "type");
    const index = predicates.findIndex((predicate) => predicate.name === name);
    if (index >= 0) return index;
    tokens.diagnostics.unknown(
      first,
      "predicate",
      name,
      predicates.map((known) => known.name),
    );
    return tokens.diagnostics.abandon();
  }

  operand(): Operand {
    const { tokens } = this;
    const first = tokens.peek();
    const place = tokens.match(REGISTER);
    if (place) {
      const [register, field = -1] = place.text.slice(1).split(".").map(Number);
      this.refuse(place, checkIndex("register", register, REGISTER_COUNT));
      this.refuse(place, checkIndex("field", field, MAX_BYTE + 1));
      return field < 0 ? { kind: "register", register } : { kind: "field", register, field };
    }
    const float = this.#floatIfAny();
    if (float !== undefined) return { kind: "float", value: float };
    if (first.text === "@") return { kind: "node", value: this.node() };
    if (first.kind === "string") {
      const text = this.text();
      return { kind: "string", index: this.strings.get(quote(text)) ?? this.addString(text) };
    }
    if (first.kind === "name") return this.#namedOperand();
    if (first.kind !== "number" && !/^[-+]$/.test(first.text)) tokens.expected("an operand");
    return { kind: "int", value: this.#int() };
  }

  pattern(depth = 0): Pattern {
    const { tokens } = this;
    const first = tokens.peek();
    if (depth > MAX_NESTING) tokens.fail(first, `a pattern nests at most ${MAX_NESTING} deep`);
    if (tokens.accept("any")) return { kind: "any" };
    if (tokens.accept("nonnil")) return { kind: "nonnil" };
    if (tokens.accept("world")) tokens.fail(first, "world must be moved to a register first");
    if (first.text !== "[") return this.operand();
    return this.#inSquareBrackets(() => {
      const head = this.pattern(depth + 1);
      tokens.expect("|");
      return { kind: "list", head, tail: this.pattern(depth + 1) };
    });
  }

  axiom(): Axiom {
    const first = this.tokens.peek();
    const predicate = this.predicate();
    const types = fieldTypes(this.program, predicate);
    const miscount = (): never =>
      this.tokens.fail(first, `${first.text} has ${countOf(types.length, "field")}`);
    let index = 0;
    const fields = this.bracketed("(", ")", () => this.#literal(types.at(index++) ?? miscount()));
    return fields.length === types.length ? { predicate, fields } : miscount();
  }

  #literal(type: Type): Literal {
    if (type === "int") return this.#int();
    if (type === "node") return this.node();
    if (type === "float") return this.float();
    const element = elementOf(type);
    if (element) return this.bracketed("[", "]", () => this.#literal(element));
    return this.tokens.fail(this.tokens.peek(), `an axiom cannot hold ${formatType(type)}`);
  }

  #namedOperand(): Operand {
    const kind = this.tokens.keyword("operand", OPERAND_WORDS);
    switch (kind) {
      case "true":
      case "false":
        return { kind: "bool", value: kind === "true" };
      case "pointer":
        return { kind, value: this.#inSquareBrackets(() => this.#bigint(MAX_LONG)) };
      case "string":
      case "constant":
        return { kind, index: this.#inSquareBrackets(() => this.integer(MAX_WORD)) };
      case "argument":
      case "stack":
        return { kind, index: this.#inSquareBrackets(() => this.integer(MAX_BYTE)) };
      default:
        return { kind };
    }
  }

  #floatIfAny(): Float | undefined {
    const text = this.tokens.match(FLOAT)?.text.toLowerCase();
    if (text === "nan" && this.tokens.peek().text === "[") {
      return this.#inSquareBrackets(() => this.#bigint(MAX_LONG));
    }
    return text === undefined ? undefined : Number(text.replace("inf", "Infinity"));
  }

  #int(): number {
    return this.integer(MAX_INT, -MAX_INT - 1);
  }

  #index(first: Range, what: string, count: number): number {
    const index = this.integer(MAX_BYTE);
    this.refuse(first, checkIndex(what, index, count));
    return index;
  }

  #bigint(max: bigint, min = 0n): bigint {
    const { tokens } = this;
    const first = tokens.peek();
    const sign = tokens.accept("-") ?? tokens.accept("+");
    const value = tokens.number() * (sign?.text === "-" ? -1n : 1n);
    if (value < min || value > max) this.refuse(first, `expected an integer from ${min} to ${max}`);
    return value;
  }

  #inSquareBrackets<Item>(read: () => Item): Item {
    this.tokens.expect("[");
    const item = read();
    this.tokens.expect("]");
    return item;
  }
}
