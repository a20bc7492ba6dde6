import { describeCharacter, type Diagnostics, type Source } from "@vm/asm";
import type { Token } from "./lexer.js";

/** Notes each error in our words, or in those of the school's assembler. */
export class Problems {
  constructor(
    private readonly source: Source,
    readonly diagnostics: Diagnostics,
    private readonly isOriginal: boolean,
  ) {}

  note(token: Token, ours: string, original: string): void {
    this.diagnostics.error(token, this.isOriginal ? original : ours);
  }

  /** Notes a token that the grammar has no place for, and gives the line up. */
  unexpected(token: Token, expected: string): never {
    if (token.kind === "INVALID") {
      const { line, column } = this.source.position(token.offset);
      const hint = /[A-Z]/.test(token.text)
        ? "; names are in lower case"
        : token.text === "."
          ? "; the directives are .name and .comment"
          : "";
      this.note(
        token,
        `${describeCharacter(token.text)} starts no token${hint}`,
        `Lexical error at [${line}:${column}]`,
      );
    } else {
      const found =
        token.kind === "END"
          ? "the end of the file"
          : token.kind === "ENDLINE"
            ? "the end of the line"
            : JSON.stringify(token.text.slice(0, 40));
      this.note(
        token,
        `expected ${expected}, found ${found}`,
        `Syntax error at token ${this.quote(token)}`,
      );
    }
    this.diagnostics.abandon();
  }

  unknown(
    token: Token,
    what: string,
    word: string,
    known: Iterable<string>,
    original: string,
  ): void {
    const guess = this.diagnostics.suggest(word, known);
    this.note(
      token,
      `unknown ${what} "${word}"${guess ? `; did you mean "${guess}"?` : ""}`,
      `${original} ${this.quote(token)}`,
    );
  }

  /** A token as the original shows it. */
  quote({ kind, text, offset }: Token): string {
    const { line, column } = this.source.position(offset);
    const place = [line, column].map((number) => String(number).padStart(3, "0")).join(":");
    return `[TOKEN][${place}] ${kind}${kind === "ENDLINE" ? "" : ` "${kind === "END" ? "(null)" : text}"`}`;
  }
}
