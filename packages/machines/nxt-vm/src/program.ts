import type { SourceMap } from "@vm/asm";
import { equalBytes } from "@vm/binary";
import { openProgram, type Runnable } from "@vm/machine";
import { decode, encode, type Executable, type RxeAssembly } from "@vm/nxt-rxe";

/** A program's model, with the source's names and map if it came as an assembly. */
export function openExecutable(given: Runnable<Executable>): {
  executable: Executable;
  sourceMap?: SourceMap;
} {
  const { program, sourceMap } = openProgram(given, "clumps");
  if ("clumps" in program) return { executable: program };
  const { named } = given as Partial<RxeAssembly>;
  // The bytes are the program, and may have been patched since they were assembled.
  const isNamed = named !== undefined && equalBytes(encode(named), program);
  return { executable: isNamed ? named : decode(program), sourceMap };
}
