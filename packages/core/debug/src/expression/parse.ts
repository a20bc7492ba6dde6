import type { Scalar } from "@vm/machine";
import { DebugError } from "../errors.js";
import { BINARY, UNARY } from "./operators.js";

/** An expression as a tree. */
export type Expression =
  | { kind: "literal"; value: Scalar }
  | { kind: "name"; name: string }
  | MemoryAccess
  | { kind: "unary"; operator: string; operand: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression };

/** An integer in memory. Without a `size` it is one of the machine's words. */
export interface MemoryAccess {
  kind: "memory";
  address: Expression;
  size?: number;
  isSigned: boolean;
}

const NUMBER = /0x[\da-f]+|0b[01]+|\d+(\.\d+)?(e[-+]?\d+)?/iy;
const TYPED_MEMORY = /[iu](8|16|32|64)\s*\[/y;
const NAME = /[\p{L}_$@.%][\p{L}\w.]*/uy;
/** A name in backticks may have any characters. */
const QUOTED = /`[^`]*`|"[^"]*"|'[^']*'/y;
const OPERATOR = /[<>=!]=|<<|>>|&&|\|\||[-+*/%&|^<>!~]/y;
/** The most characters of an expression, which also bounds how deep its tree can be. */
const MAX_LENGTH = 1000;

/** Reads an expression, or throws a {@link DebugError} that says where it goes wrong. */
export function parseExpression(text: string): Expression {
  if (text.length > MAX_LENGTH) {
    throw new DebugError(`an expression may have at most ${MAX_LENGTH} characters`);
  }
  return new Parser(text).readAll();
}

class Parser {
  #offset = 0;

  constructor(private readonly text: string) {}

  readAll(): Expression {
    const expression = this.#readChain(1);
    this.#skipSpace();
    if (this.#offset === this.text.length) return expression;
    return this.#expected(
      this.text[this.#offset] === "=" ? 'an operator such as "=="' : "an operator",
    );
  }

  #readChain(lowest: number): Expression {
    let left = this.#readOperand();
    for (;;) {
      const operator = this.#peek(OPERATOR) ?? "";
      const precedence = BINARY.get(operator)?.precedence ?? 0;
      if (precedence < lowest) return left;
      this.#offset += operator.length;
      left = { kind: "binary", operator, left, right: this.#readChain(precedence + 1) };
    }
  }

  #readOperand(): Expression {
    const operator = this.#peek(OPERATOR) ?? "";
    if (UNARY.has(operator)) {
      this.#offset += operator.length;
      return { kind: "unary", operator, operand: this.#readOperand() };
    }
    if (this.#take(/\(/y)) return this.#readUpTo(")");
    if (this.#take(/\*/y)) return { kind: "memory", address: this.#readOperand(), isSigned: false };
    if (this.#take(/\[/y)) return { kind: "memory", address: this.#readUpTo("]"), isSigned: false };
    const type = this.#take(TYPED_MEMORY);
    if (!type) return this.#readWord();
    const size = parseInt(type.slice(1)) / 8;
    return { kind: "memory", address: this.#readUpTo("]"), size, isSigned: type.startsWith("i") };
  }

  #readWord(): Expression {
    const number = this.#take(NUMBER);
    if (number) {
      const isInteger = /^(0[xb].*|\d+)$/i.test(number);
      return { kind: "literal", value: isInteger ? BigInt(number) : Number(number) };
    }
    const quoted = this.#take(QUOTED);
    if (quoted?.startsWith("`")) return { kind: "name", name: quoted.slice(1, -1) };
    if (quoted) return { kind: "literal", value: quoted.slice(1, -1) };
    const name = this.#take(NAME) ?? this.#expected("a value");
    if (name === "true" || name === "false") return { kind: "literal", value: name === "true" };
    return { kind: "name", name };
  }

  #readUpTo(closer: string): Expression {
    const inner = this.#readChain(1);
    this.#skipSpace();
    if (this.text[this.#offset] !== closer) this.#expected(`"${closer}"`);
    this.#offset++;
    return inner;
  }

  #take(pattern: RegExp): string | undefined {
    const found = this.#peek(pattern);
    this.#offset += found?.length ?? 0;
    return found;
  }

  #peek(pattern: RegExp): string | undefined {
    this.#skipSpace();
    pattern.lastIndex = this.#offset;
    return pattern.exec(this.text)?.[0];
  }

  #skipSpace(): void {
    while (/\s/.test(this.text.charAt(this.#offset))) this.#offset++;
  }

  #expected(what: string): never {
    const rest = this.text.slice(this.#offset);
    const found = rest ? `"${rest}"` : "nothing";
    throw new DebugError(`expected ${what} at column ${this.#offset + 1}, found ${found}`);
  }
}
