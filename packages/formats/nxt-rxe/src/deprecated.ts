import type { Executable } from "./model.js";

/** The keys of an assembly that have newer names. */
export interface ReleasedAssembly {
  /** @deprecated Use `model`, or `named` for the source's names. */
  executable: Executable;
}

export function releasedKeys(named: Executable): ReleasedAssembly {
  return { executable: named };
}
