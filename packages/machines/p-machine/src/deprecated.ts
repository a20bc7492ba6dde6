import type { SourceMap } from "@vm/asm";
import type { OpenedProgram, Runnable } from "@vm/machine";
import type { Executable } from "./model.js";

/** The keys of an assembly that have newer names. */
export interface ReleasedAssembly {
  /** @deprecated Use `model`. */
  executable: Executable;
}

/** A model with its source map, in the form that an assembly had. Use the option `sourceMap`. */
export interface ReleasedProgram extends ReleasedAssembly {
  /** Its labels and lines. */
  sourceMap: SourceMap;
}

/**
 * What `createMachine` takes.
 * @deprecated Use `Runnable<Executable>`, from `@vm/machine`.
 */
export type Loadable = Runnable<Executable> | ReleasedProgram;

export function releasedKeys(model: Executable): ReleasedAssembly {
  return { executable: model };
}

/** The program, if it is given in the released form. */
export function openReleased(program: unknown): OpenedProgram<Executable> | undefined {
  const { executable, sourceMap } = (program ?? {}) as Partial<ReleasedProgram>;
  return executable && { program: executable, sourceMap };
}
