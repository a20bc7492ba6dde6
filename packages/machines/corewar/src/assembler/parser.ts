import { countOf } from "@vm/asm";
import { fromHex } from "@vm/binary";
import { allowedKinds, operationOf } from "../instructions.js";
import { COMMENT_SIZE, GAP_SIZE, NAME_SIZE, type Operand } from "../model.js";
import { OPERATIONS, type Operation } from "../operations.js";
import type { Token, TokenKind } from "./lexer.js";
import type { Problems } from "./problems.js";

/** A source's parts, in order. */
export interface Parsed {
  name: Uint8Array;
  comment: Uint8Array;
  statements: Statement[];
}

export type Statement =
  | { type: "label"; token: Token }
  | { type: "data"; token: Token; data: Uint8Array }
  | { type: "instruction"; token: Token; operation: Operation; operands: Token[] };

export const KINDS: Partial<Record<TokenKind, Operand["kind"]>> = {
  REGISTER: "register",
  DIRECT: "direct",
  DIRECT_LABEL: "direct",
  INDIRECT: "indirect",
  INDIRECT_LABEL: "indirect",
};

export class Parser {
  readonly #header: { name?: Uint8Array; comment?: Uint8Array } = {};
  readonly #statements: Statement[] = [];
  #at = 0;
  #hasCode = false;

  constructor(
    private readonly tokens: Token[],
    private readonly problems: Problems,
  ) {}

  parse(): Parsed {
    const { diagnostics } = this.problems;
    while (this.#peek().kind !== "END") {
      diagnostics.recover(() => this.#readLine());
      while (!this.#isAtLineEnd()) this.#at++;
      this.#accept("ENDLINE");
    }
    if (!this.#hasCode)
      diagnostics.recover(() =>
        this.problems.unexpected(this.#peek(), this.#missing() ?? "some code"),
      );
    const { name = new Uint8Array(), comment = new Uint8Array() } = this.#header;
    return { name, comment, statements: this.#statements };
  }

  #readLine(): void {
    if (this.#isAtLineEnd()) return;
    const first = this.#peek();
    if (first.kind === "COMMAND_NAME") this.#readHeader("name", NAME_SIZE);
    else if (first.kind === "COMMAND_COMMENT") this.#readHeader("comment", COMMENT_SIZE);
    else this.#readCode();
    if (!this.#isAtLineEnd()) this.problems.unexpected(this.#peek(), "the end of the line");
  }

  #readHeader(field: "name" | "comment", size: number): void {
    const { problems } = this;
    if (this.#header[field] ?? this.#hasCode)
      problems.unexpected(this.#peek(), `one .${field} only, before the code`);
    this.#header[field] = new Uint8Array();
    this.#at++;
    const token = this.#peek();
    const bytes = token.kind === "BYTES" ? this.#readBytes() : this.#readString();
    if (bytes.length > size + (token.kind === "BYTES" ? GAP_SIZE : 0)) {
      problems.note(
        token,
        `the ${field} has ${bytes.length} bytes, and may have ${size}`,
        `Champion ${field} too long (Max length ${size})`,
      );
    }
    this.#header[field] = bytes;
  }

  #readString(): Uint8Array {
    const { problems } = this;
    const token =
      this.#accept("STRING") ?? problems.unexpected(this.#peek(), "text in double quotes");
    if (token.length > 1 && token.text.endsWith('"'))
      return new TextEncoder().encode(token.text.slice(1, -1));
    // The string has swallowed whatever code there was.
    this.#hasCode = true;
    problems.note(
      token,
      "the quote is not closed",
      `Syntax error at token ${problems.quote(this.#peek())}`,
    );
    return problems.diagnostics.abandon();
  }

  #readBytes(): Uint8Array {
    const token = this.#peek();
    const bytes = token.kind === "BYTES" ? fromHex(token.text.replace(/[x" ]/g, "")) : undefined;
    if (!bytes) this.problems.unexpected(token, 'bytes such as x"01 ff"');
    this.#at++;
    return bytes;
  }

  #readCode(): void {
    const { problems } = this;
    const first = this.#peek();
    const missing = this.#hasCode || first.kind === "INVALID" ? undefined : this.#missing();
    if (missing)
      problems.diagnostics.recover(() => problems.unexpected(first, `${missing} before the code`));
    this.#hasCode ||= first.kind !== "INVALID" || !this.#missing();

    const label = this.#accept("LABEL");
    if (label) this.#statements.push({ type: "label", token: label });
    if (this.#isAtLineEnd()) return;
    const directive = this.#accept("COMMAND_BYTES");
    if (directive)
      this.#statements.push({ type: "data", token: directive, data: this.#readBytes() });
    else this.#readInstruction();
  }

  #readInstruction(): void {
    const { problems } = this;
    const token =
      this.#accept("INSTRUCTION") ?? problems.unexpected(this.#peek(), "an instruction");
    const operands: Token[] = [];
    do {
      if (!KINDS[this.#peek().kind]) problems.unexpected(this.#peek(), "an operand");
      operands.push(this.tokens[this.#at++]);
    } while (this.#accept("SEPARATOR"));
    if (!this.#isAtLineEnd()) problems.unexpected(this.#peek(), "a comma or the end of the line");

    const operation = operationOf(token.text);
    if (!operation) {
      problems.unknown(
        token,
        "instruction",
        token.text,
        OPERATIONS.map(({ name }) => name),
        "Invalid instruction at token",
      );
      return;
    }
    this.#checkOperands(token, operation, operands);
    this.#statements.push({ type: "instruction", token, operation, operands });
  }

  #checkOperands(token: Token, operation: Operation, operands: Token[]): void {
    const { problems } = this;
    const { name } = operation;
    const count = `${name} takes ${countOf(operation.operands.length, "operand")}`;
    for (const [index, operand] of operands.entries()) {
      const kind = KINDS[operand.kind] ?? "";
      const allowed = allowedKinds(operation, index);
      if (allowed.includes(kind)) continue;
      const reason =
        allowed.length > 0
          ? `operand ${index + 1} of ${name} must be ${allowed.join(" or ")}, not ${kind}`
          : count;
      problems.note(
        operand,
        reason,
        `Invalid parameter ${index} type ${kind} for instruction ${name}`,
      );
      problems.diagnostics.abandon();
    }
    if (operands.length === operation.operands.length) return;
    problems.note(token, count, `Invalid parameter count for instruction ${name}`);
    problems.diagnostics.abandon();
  }

  #missing(): string | undefined {
    return this.#header.name ? (this.#header.comment ? undefined : ".comment") : ".name";
  }

  #peek(): Token {
    return this.tokens[this.#at];
  }

  #accept(kind: TokenKind): Token | undefined {
    return this.#peek().kind === kind ? this.tokens[this.#at++] : undefined;
  }

  #isAtLineEnd(): boolean {
    return this.#peek().kind === "ENDLINE" || this.#peek().kind === "END";
  }
}
