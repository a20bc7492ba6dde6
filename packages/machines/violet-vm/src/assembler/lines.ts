import { describeCharacter, type Diagnostics, type Range } from "@vm/asm";

/** Characters with no space among them. */
export interface Word extends Range {
  text: string;
}

/** The three fields of a line, and the first word of what follows them. */
export interface Line {
  /** The word in column 0. */
  name?: Word;
  mnemonic?: Word;
  operands?: Word;
  ignored?: Word;
  /** The start of a comment that stands where a mnemonic or operands would. */
  earlyComment?: Word;
}

const WORD = /[^\0- ]+/g;
/** Form feeds, and the end-of-file mark of DOS. */
const LEADING_CONTROLS = /^[^\t -\uffff]*/;

/** Splits a line that starts at `offset` of its source. Undefined if it is blank or a comment. */
export function splitLine(text: string, offset: number): Line | undefined {
  const margin = LEADING_CONTROLS.exec(text)?.[0].length;
  const fields: (Word | undefined)[] = [];
  let earlyComment: Word | undefined;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (fields.length === 0 && index !== margin) fields.push(undefined);
    const field = { text: word, offset: offset + index, length: word.length };
    if (word.startsWith(";")) {
      if (fields.length === 1 || fields.length === 2) earlyComment = field;
      break;
    }
    if (fields.push(field) === 4) break;
  }
  const [name, mnemonic, operands, ignored] = fields;
  return fields.length > 0 ? { name, mnemonic, operands, ignored, earlyComment } : undefined;
}

/** Violet's assembler stops reading a line at such a character, and says nothing. */
export function requireAscii(word: Word | undefined, diagnostics: Diagnostics): void {
  const found = word && /[^!-~]/u.exec(word.text);
  if (!found) return;
  const range = { offset: word.offset + found.index, length: found[0].length };
  diagnostics.error(range, `${describeCharacter(found[0])} may only stand in a comment`);
  diagnostics.abandon();
}

/** The operands of a line, with a report of any that a space has cut off. */
export function splitOperands({ operands, ignored }: Line, diagnostics: Diagnostics): Word[] {
  if (!operands) return [];
  if (ignored && (operands.text.endsWith(",") || ignored.text.startsWith(","))) {
    diagnostics.error(ignored, "a space ends the operands; join them with commas alone");
    diagnostics.abandon();
  }
  if (ignored && /^(?:[-+*$@\d]|r\d+$)/i.test(ignored.text)) {
    diagnostics.warning(ignored, "this is ignored, since a space ends the operands");
  }
  let { offset } = operands;
  return operands.text
    .replace(/,+$/, "")
    .split(",")
    .map((text) => {
      const word = { text, offset, length: text.length };
      offset += text.length + 1;
      if (text !== "") return word;
      diagnostics.error(word, "an operand is missing");
      return diagnostics.abandon();
    });
}
