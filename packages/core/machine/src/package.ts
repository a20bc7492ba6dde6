import type { Analysis, SourceInput, SourceMap } from "@vm/asm";
import type { Host, Machine } from "./contract.js";

/** Options that any machine may be given. A machine passes over one that it has no use for. */
export interface CommonOptions {
  /** The program's arguments. */
  args?: string[];
  /** Where the machine's random numbers start. */
  seed?: number;
  /** The virtual millisecond at which every run stops. */
  timeLimit?: number;
  /** The lines and labels of a program that is given as bytes or as a model. */
  sourceMap?: SourceMap;
}

/** The exports that every machine's package has, for a tool that takes `import * as` of any. */
export interface MachinePackage<Program> {
  /** Turns source into a program, or throws a `SourceError`. */
  assemble(source: SourceInput): Program;
  /** Finds a source's errors and names, and never throws. */
  analyze(source: SourceInput): Analysis;
  /** Loads a program into a new machine. */
  createMachine(program: Program, host?: Host, options?: CommonOptions): Machine;
}
