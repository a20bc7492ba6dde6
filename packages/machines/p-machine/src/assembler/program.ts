import type { Layout, Range } from "@vm/asm";
import type { Executable, Variant } from "../model.js";
import type { Pools } from "./pools.js";
import type { Scanner } from "./scanner.js";

/** How to assemble. An option outranks the source's directive for the same thing. */
export interface AssembleOptions extends Partial<Variant> {
  /** The index of the first instruction to run. Default: the third from the end. */
  start?: number;
  /** How many cells the stack has. Default: 1024. */
  stackSize?: number;
}

/** A source that is being assembled. */
export interface Program {
  /** Its tokens. */
  scanner: Scanner;
  /** Its labels. */
  layout: Layout;
  /** What it has come to so far. */
  file: Executable;
  /** The file's constants. */
  pools: Pools;
  /** What the caller asked for. */
  options: AssembleOptions;
  /** Where each instruction is in the text. */
  ranges: Range[];
  /** Where each directive that may stand only once is. */
  settings: Map<string, Range>;
}
