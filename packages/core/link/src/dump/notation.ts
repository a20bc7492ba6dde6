import type { Writer } from "@vm/binary";

/** A way to write bytes as text. {@link NOTATIONS} says what each is. */
export type Notation =
  | "hex"
  | "hex-swapped"
  | "decimal"
  | "octal"
  | "binary"
  | "characters"
  | "array"
  | "string"
  | "escaped"
  | "base64"
  | "dump"
  | "dump-swapped"
  | "dump-octal"
  | "dump-decimal"
  | "dump-characters"
  | "text";

/** Each notation in words, to follow "read as". */
export const NOTATIONS: Readonly<Record<Notation, string>> = {
  hex: "hexadecimal bytes",
  "hex-swapped": "hexadecimal words, low byte first",
  decimal: "decimal bytes",
  octal: "octal numbers",
  binary: "binary bytes",
  characters: "columns of characters (od -An -c)",
  array: "an array in source code",
  string: "a quoted string",
  escaped: "text with escapes",
  base64: "Base64",
  dump: "a dump of bytes in order (xxd, hexdump -C)",
  "dump-swapped": "a dump of words, low byte first (hexdump, od -x)",
  "dump-octal": "a dump in octal (od)",
  "dump-decimal": "a dump in decimal (od -d, od -t u1)",
  "dump-characters": "a dump of characters (od -c)",
  text: "plain text",
};

/** The base in which a dump counts its offsets. */
export type OffsetBase = "hexadecimal" | "octal" | "decimal";

/** Why a text cannot be read as bytes, and where. */
export class DumpError extends Error {
  override readonly name = "DumpError";

  constructor(
    /** The notation that the text was being read in. */
    readonly notation: Notation,
    /** The line, from 1. */
    readonly line: number,
    /** The column, from 1. */
    readonly column: number,
    /** What is wrong: the message without its location. */
    readonly reason: string,
  ) {
    super(`line ${line}, column ${column}, read as ${NOTATIONS[notation]}: ${reason}`);
  }
}

/** How well the start of a text suits a notation. */
export enum Fit {
  None,
  /** It is tried only when every better notation fails, and is not offered as an alternative. */
  Remote,
  Possible,
  Likely,
}

/** One attempt to read a text in one notation. */
export interface Attempt {
  /** The text. Where prompts, times and labels are left out, all else keeps its line and column. */
  readonly text: string;
  /** Takes the bytes. */
  readonly output: Writer;
  readonly warnings: string[];
  /** The base of a dump's offsets: first the one that was asked for, then the one that was used. */
  offsets?: OffsetBase;
  /** Whether a dump's text column shows other bytes than were read. */
  isContradicted?: boolean;
  /** Throws a {@link DumpError} for an index into `text`. */
  fail(index: number, reason: string): never;
}

/** How one notation is recognised and read. */
export interface NotationReader {
  fit(sample: string): Fit;
  read(attempt: Attempt): void;
}

const LONGEST_QUOTATION = 24;

/** A word of the text, for a message. */
export function quote(word: string): string {
  return `"${word.length > LONGEST_QUOTATION ? `${word.slice(0, LONGEST_QUOTATION)}…` : word}"`;
}

/** Replaces what matches with spaces, so that the rest keeps its lines and columns. */
export function blank(text: string, pattern: RegExp): string {
  return text.replace(pattern, spacesFor);
}

export function spacesFor(text: string): string {
  return text.replace(/[^\n]/g, " ");
}

export function lineAt(text: string, index: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < index; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
