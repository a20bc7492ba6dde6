import type { ProgramAssembly, SourceMap } from "@vm/asm";
import { isBytesLike, toBytes, type BytesLike } from "@vm/binary";

/** What every `createMachine` takes: a file's bytes, its model, or what `assemble` has returned. */
export type Runnable<Model> = BytesLike | Model | ProgramAssembly<Model>;

/** A program as bytes or as a model, and the source map that came with it. */
export interface OpenedProgram<Model> {
  /** An assembly gives its bytes. */
  program: Uint8Array | Model;
  /** The source map, if the program was given as an assembly. */
  sourceMap?: SourceMap;
}

/**
 * Tells the forms of a program apart. `modelKey` is a field that the model has and an assembly
 * does not. Anything else gets a `TypeError` that says what was expected.
 */
export function openProgram<Model extends object>(
  program: Runnable<Model>,
  modelKey: keyof Model,
): OpenedProgram<Model> {
  const given: unknown = program;
  if (typeof given === "object" && given !== null) {
    if (isBytesLike(given)) return { program: toBytes(given) };
    if (modelKey in given) return { program: given as Model };
    const { bytes, sourceMap } = given as Partial<ProgramAssembly<Model>>;
    if (isBytesLike(bytes)) return { program: toBytes(bytes), sourceMap };
  }
  const advice = typeof given === "string" ? "; give source text to assemble() first" : "";
  throw new TypeError(`a program must be bytes, a model or an assembly${advice}`);
}
