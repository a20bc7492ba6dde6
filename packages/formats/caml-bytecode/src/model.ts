import type { Marshaled, Value } from "@vm/caml-marshal";

/** A file of any kind. `decode` returns one. `V` is the form of its OCaml values. */
export type CamlFile<V = Value> = Executable<V> | Archive<V> | Interface<V>;

/** What every file has. */
export interface Versioned {
  /** The three digits that end the file's magic. `releaseOf` names the OCaml that writes them. */
  version: number;
}

/** A program for `ocamlrun`. */
export interface Executable<V = Value> extends Versioned {
  /** The kind of file. */
  kind: "executable";
  /** What the system runs: a `#!` line, a script or a native program. */
  launcher: Uint8Array;
  /** The sections, in the file's order. */
  sections: Section<V>[];
}

/** A part of an executable. */
export type Section<V = Value> =
  /** The program's instructions. */
  | { id: "CODE"; instructions: Instruction[] }
  /** The program's primitives, its C libraries, and their folders. Each name is Latin-1. */
  | { id: "PRIM" | "DLLS" | "DLPT"; names: string[] }
  /** The program's globals, their names, and the digests of its interfaces. */
  | { id: "DATA" | "SYMB" | "CRCS"; content: Marshaled<V> }
  /** For each module, its events and, from 4.02.3, its directories. */
  | { id: "DBUG"; modules: { offset: number; values: Marshaled<V>[] }[] }
  /** The runtime's path, with its terminator. */
  | { id: "RNTM"; path: string }
  /** A section of any other name, or a damaged one, for which `damage` says what is wrong. */
  | { id: "raw"; name: string; data: Uint8Array; damage?: string };

/** A part of a file that could not be decoded. */
export interface Damaged {
  /** Its bytes, which `encode` writes as they are. */
  data: Uint8Array;
  /** What was expected, and what was found. */
  damage: string;
}

/** One instruction. */
export interface Instruction {
  /** The instruction's name in OCaml 5. */
  op: string;
  /** Its operands. A table of offsets follows the others, without its count. */
  operands: number[];
  /** For `SWITCH`: how many of its offsets are for integers. The rest are for tags. */
  integerCases?: number;
}

/** A `.cmo` file, which has one unit, or a `.cma` library. */
export interface Archive<V = Value> extends Versioned {
  /** The kind of file. */
  kind: "object" | "library";
  /** Each unit that the descriptor lists. */
  units: Unit<V>[];
  /** The compiler's record of the units. Their positions and sizes in it are worked out afresh. */
  descriptor: Marshaled<V>;
}

/** A compiled module. */
export interface Unit<V = Value> {
  /** Its code, before linking. */
  instructions: Instruction[];
  /** Its debugging events and source folders. The list is empty unless it was compiled with `-g`. */
  debug: Marshaled<V>[];
  /** The code, if it is damaged. `instructions` is then empty. */
  rawCode?: Damaged;
  /** The debug information, if it is damaged. `debug` is then empty. */
  rawDebug?: Damaged;
}

/** A `.cmi` file, or a `.cmt` or `.cmti`, which adds a typed tree to it. */
export interface Interface<V = Value> extends Versioned {
  /** The kind of file. */
  kind: "interface";
  /** The name and signature, the digests, and the flags. A `.cmt` whose source has an `.mli` has none. */
  values: Marshaled<V>[];
  /** The typed tree of a `.cmt` or `.cmti`. */
  tree?: TypedTree<V>;
  /** Any bytes after all that. */
  trailing?: Uint8Array;
}

/** The typed tree of one source file, from `ocamlc -bin-annot`. It has a magic of its own. */
export interface TypedTree<V = Value> extends Versioned {
  /** The compiler's record of the source, in which the tree is the second field. */
  content: Marshaled<V>;
}
