import type { SourceInput } from "@vm/asm";
import { assemble, type AssembleOptions, type BackAssembly } from "./assemble.js";
import type { Program } from "./codec.js";

/**
 * Compiles Back.
 * @deprecated Use {@link assemble}.
 */
export function compile(input: SourceInput, options?: AssembleOptions): BackAssembly {
  return assemble(input, options);
}

/**
 * How a source is compiled.
 * @deprecated Use {@link AssembleOptions}.
 */
export type CompileOptions = AssembleOptions;

/** The keys of an assembly that have newer names. */
export interface ReleasedAssembly {
  /** @deprecated Use `model`. */
  program: Program;
}

export function releasedKeys(model: Program): ReleasedAssembly {
  return { program: model };
}
