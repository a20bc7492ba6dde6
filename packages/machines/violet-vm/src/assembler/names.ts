import type { Diagnostics } from "@vm/asm";
import { REGISTER_COUNT } from "../opcodes.js";
import type { Word } from "./lines.js";

/** An operand, with `text` replaced if it is a name. */
export interface Operand extends Word {
  /** The name that it was written as. */
  name?: string;
}

const INTEGER = /^(?:-?\d+|\$[\da-f]+)$/i;

/** The names that `equ` and the allotting directives define, and the reading of operands. */
export class Names {
  readonly #texts = new Map<string, string>();
  readonly #allotted = new Set<string>();

  constructor(private readonly diagnostics: Diagnostics) {}

  define(name: Word, text: string, isAllotted: boolean): void {
    if (this.#allotted.has(name.text) || (isAllotted && this.#texts.has(name.text))) {
      this.diagnostics.warning(name, `"${name.text}" is defined again, which hides its first use`);
    }
    this.diagnostics.symbols?.define(name, name.text, isAllotted ? "variable" : "constant");
    this.#texts.set(name.text, text);
    if (isAllotted) this.#allotted.add(name.text);
  }

  substitute(word: Word): Operand {
    const text = this.#texts.get(word.text);
    if (text !== undefined) this.diagnostics.symbols?.use(word, word.text);
    return text === undefined ? word : { ...word, text, name: word.text };
  }

  /** The letter of an operand's addressing mode, which its first character decides. */
  kindOf(operand: Operand): string {
    if (operand.text.startsWith("@")) return "w";
    if (INTEGER.test(operand.text)) return "i";
    return /^r-?\d+$/i.test(operand.text) ? "r" : this.#refuse(operand, "an operand");
  }

  register(operand: Operand): number {
    const number = Number(operand.text.slice(1));
    if (number >= 0 && number < REGISTER_COUNT) return Math.abs(number);
    return this.#fail(operand, `there is no register ${operand.text}; they are r0 to r15`);
  }

  integer(operand: Operand, min: number, max: number): number {
    const { text } = operand;
    if (!INTEGER.test(text)) this.#refuse(operand, "an integer");
    const value = Number(text.replace("$", "0x"));
    if (value >= min && value <= max) return value;
    return this.#fail(operand, `the value must be from ${min} to ${max}, but is ${text}`);
  }

  /** A byte, which may be given signed or unsigned. */
  byte(operand: Operand): number {
    return this.integer(operand, -0x80, 0xff) & 0xff;
  }

  /** A byte of a table. Violet's own tables hold 510, so one that is too large only gets a warning. */
  datum(operand: Operand): number {
    const value = this.integer(operand, -0x80000000, 0x7fffffff);
    if (value < -0x80 || value > 0xff) {
      this.diagnostics.warning(
        operand,
        `${value} does not fit a byte, and becomes ${value & 0xff}`,
      );
    }
    return value & 0xff;
  }

  #refuse(operand: Operand, expected: string): never {
    const { text, name } = operand;
    if (name !== undefined) {
      this.#fail(operand, `expected ${expected}, but "${name}" stands for "${text}"`);
    }
    if (/^(?:[-$\d@]|r\d+$)/i.test(text)) {
      const hint = "an integer is decimal or $hex, and there are no expressions";
      this.#fail(operand, `expected ${expected}, found "${text}"; ${hint}`);
    }
    const guess = this.diagnostics.suggest(text, this.#texts.keys());
    const hint = guess ? `did you mean "${guess}"?` : "a name is defined before its use";
    return this.#fail(operand, `unknown name "${text}"; ${hint}`);
  }

  #fail(operand: Operand, message: string): never {
    this.diagnostics.error(operand, message);
    return this.diagnostics.abandon();
  }
}
