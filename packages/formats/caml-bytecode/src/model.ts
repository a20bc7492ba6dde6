import type { Marshaled, Value } from "@vm/caml-marshal";

/** Any of the four files. `decode` returns one. `V` is the form of its OCaml values. */
export type CamlFile<V = Value> = Executable<V> | Archive<V> | Interface<V>;

/** What every file has. */
export interface Versioned {
  /** The three digits of its magic. `releaseOf` says which OCaml that is. */
  version: number;
}

/** A program for `ocamlrun`. */
export interface Executable<V = Value> extends Versioned {
  /** The kind of file. */
  kind: "executable";
  /** What the system runs: a `#!` line, a script or a native program. */
  launcher: Uint8Array;
  /** In the file's order. */
  sections: Section<V>[];
}

/** A part of an executable. */
export type Section<V = Value> =
  /** The program. */
  | { id: "CODE"; instructions: Instruction[] }
  /** Its primitives, its libraries, and where to look for those. Each name is Latin-1. */
  | { id: "PRIM" | "DLLS" | "DLPT"; names: string[] }
  /** Its globals, their names, and the digests of its interfaces. */
  | { id: "DATA" | "SYMB" | "CRCS"; content: Marshaled<V> }
  /** For each module, its events and, from 4.02.3, its directories. */
  | { id: "DBUG"; modules: { offset: number; values: Marshaled<V>[] }[] }
  /** The runtime's path, with its terminator. */
  | { id: "RNTM"; path: string }
  /** Any other. */
  | { id: "raw"; name: string; data: Uint8Array };

/** One instruction. */
export interface Instruction {
  /** Its name in OCaml 5. */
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
  /** Its events and directories. Empty without `-g`. */
  debug: Marshaled<V>[];
}

/** A `.cmi` file. */
export interface Interface<V = Value> extends Versioned {
  /** The kind of file. */
  kind: "interface";
  /** The name and signature, the digests, and the flags. */
  values: Marshaled<V>[];
  /** Bytes after them. */
  trailing?: Uint8Array;
}
