import { encodeLatin1, type MappableOptions } from "@vm/binary";
import { FLOAT_TEXT_SIZE } from "./constants.js";
import type { Atom, Identifier, Term } from "./model.js";
import { Tag } from "./tags.js";

/** The option of `term_to_binary` that chooses among the encodings of atoms and floats. */
export interface VersionOptions extends MappableOptions {
  /**
   * 2 writes every atom as UTF-8, as OTP 26 does. 1 writes an atom as Latin-1 if it can be, which
   * older libraries need, and 0 also writes floats as text. Default: 2, or as a term was read.
   */
  minorVersion?: 0 | 1 | 2;
}

export function minorVersionOf({ minorVersion }: VersionOptions): number | undefined {
  if (minorVersion === undefined || [0, 1, 2].includes(minorVersion)) return minorVersion;
  throw new RangeError(`minorVersion must be 0, 1 or 2, not ${String(minorVersion)}`);
}

/** A float as minor version 0 writes it, which is C's `%.20e` with zero bytes after it. */
export function floatText(value: number): string {
  const text = value.toExponential(20).replace(/(?<=e[+-])\d$/, "0$&");
  return (Object.is(value, -0) ? `-${text}` : text).padEnd(FLOAT_TEXT_SIZE, "\0");
}

/** A term with the notes that have its head written in a minor version. Its children are kept. */
export function inVersion(term: Term, minorVersion: number | undefined): Term {
  if (minorVersion === undefined) return term;
  const atom = ({ type, value }: Atom): Atom =>
    minorVersion < 2 && encodeLatin1(value) ? { type, value, tag: Tag.Atom } : { type, value };
  const located = <T extends Identifier>(owner: T): T => ({ ...owner, node: atom(owner.node) });
  switch (term.type) {
    case "atom":
      return atom(term);
    case "float":
      return { ...term, text: minorVersion === 0 ? floatText(term.value) : undefined };
    case "pid":
    case "port":
    case "reference":
      return located(term);
    case "external-fun":
      return { ...term, module: atom(term.module), name: atom(term.name) };
    case "fun":
    case "old-fun":
      return { ...term, module: atom(term.module), pid: located(term.pid) };
    case "record": {
      const fields = term.fields.map(([name, value]): [Atom, Term] => [atom(name), value]);
      return { ...term, module: atom(term.module), name: atom(term.name), fields };
    }
    default:
      return term;
  }
}
