import { decodeUtf8 } from "@vm/binary";
import type { Range } from "../source.js";
import type { TokenReader } from "./tokens.js";

/** A value that may depend on labels. {@link readExpression} returns one. */
export interface Expression extends Range {
  /** Its numbers, names and operators, in postfix order. */
  terms: ExpressionTerm[];
}

/** A part of an {@link Expression}. The name `.` is the address of its statement. */
export type ExpressionTerm = bigint | SymbolUse | { operator: string };

/** A label or constant, where it is used. */
export interface SymbolUse extends Range {
  /** Its name. */
  symbol: string;
}

type Binary = [precedence: number, apply: (left: bigint, right: bigint) => bigint];

/** No value has more bits, so that no text can ask for a number that fills the memory. */
const MAX_BITS = 256n;
const MAX_NESTING = 100;

const BINARY = /* @__PURE__ */ new Map<string, Binary>([
  ["|", [1, (left, right) => left | right]],
  ["^", [2, (left, right) => left ^ right]],
  ["&", [3, (left, right) => left & right]],
  ["<<", [4, (left, right) => left << right]],
  [">>", [4, (left, right) => left >> right]],
  ["+", [5, (left, right) => left + right]],
  ["-", [5, (left, right) => left - right]],
  ["*", [6, (left, right) => left * right]],
  ["/", [6, (left, right) => left / right]],
  ["%", [6, (left, right) => left % right]],
]);

/** Reads integers, `'c'`, names, brackets, and C's operators `+ - * / % << >> & ^ | ~`. */
export function readExpression(tokens: TokenReader): Expression {
  const first = tokens.peek();
  const terms: ExpressionTerm[] = [];

  function readChain(lowest: number, depth: number): void {
    readOperand(depth);
    for (;;) {
      const operator = tokens.peek().text;
      const precedence = BINARY.get(operator)?.[0] ?? 0;
      if (precedence < lowest) return;
      tokens.next();
      readChain(precedence + 1, depth);
      terms.push({ operator });
    }
  }

  function readOperand(depth: number): void {
    const token = tokens.peek();
    const { kind, text, offset, length } = token;
    if (depth > MAX_NESTING) tokens.fail(token, `an expression nests at most ${MAX_NESTING} deep`);
    if (kind === "number") {
      terms.push(tokens.number());
    } else if (kind === "name") {
      tokens.diagnostics.symbols?.use(token, text);
      terms.push({ symbol: tokens.next().text, offset, length });
    } else if (text.startsWith("'")) {
      terms.push(characterOf(tokens.string()) ?? tokens.fail(token, "expected one character"));
    } else if (tokens.accept("(")) {
      readChain(1, depth + 1);
      tokens.expect(")");
    } else if (tokens.accept("-") ?? tokens.accept("+") ?? tokens.accept("~")) {
      terms.push(text === "~" ? -1n : 0n);
      readOperand(depth + 1);
      terms.push({ operator: text === "~" ? "^" : text });
    } else {
      tokens.expected("a value");
    }
  }

  readChain(1, 0);
  return { ...tokens.since(first), terms };
}

function characterOf(bytes: Uint8Array): bigint | undefined {
  if (bytes.length === 1) return BigInt(bytes[0]);
  const characters = Array.from(decodeUtf8(bytes) ?? "");
  return characters.length === 1 ? BigInt(characters[0].codePointAt(0) ?? 0) : undefined;
}

/** The expression that is just a number, or just a name, for a dialect that reads those itself. */
export function expressionOf(value: bigint | string, { offset, length }: Range): Expression {
  const term = typeof value === "bigint" ? value : { symbol: value, offset, length };
  return { offset, length, terms: [term] };
}

export function evaluate(
  { terms }: Expression,
  lookUp: (use: SymbolUse) => bigint,
  fail: (reason: string) => never,
): bigint {
  const stack: bigint[] = [];
  for (const term of terms) {
    if (typeof term === "bigint") stack.push(term);
    else if ("symbol" in term) stack.push(lookUp(term));
    else stack.push(apply(term.operator, stack.splice(-2), fail));
  }
  return stack[0];
}

function apply(operator: string, [left, right]: bigint[], fail: (reason: string) => never): bigint {
  if (right === 0n && "/%".includes(operator)) fail("division by zero");
  if (operator.length === 2 && (right < 0n || right > MAX_BITS)) {
    fail(`a shift must be by 0 to ${MAX_BITS} bits, but is by ${right}`);
  }
  const value = BINARY.get(operator)?.[1](left, right) ?? fail(`unknown operator ${operator}`);
  if (BigInt.asIntN(Number(MAX_BITS), value) !== value) fail(`the value passes ${MAX_BITS} bits`);
  return value;
}
