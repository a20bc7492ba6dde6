import type { SourceMap } from "@vm/asm";
import { openProgram, type Runnable } from "@vm/machine";
import type { BrilAssembly } from "../assemble.js";
import { check } from "../bril/check.js";
import type { Program } from "../bril/program.js";
import { decode } from "../brb/decode.js";
import { encode } from "../brb/encode.js";
import { fromBrb } from "../brb/lift.js";
import type { BrbFile } from "../brb/model.js";
import type { Image } from "./image.js";
import { link } from "./link.js";
import { checkSourceMap, LazySourceMap } from "./source-map.js";

/** What `createMachine` takes: a BRB file's bytes or model, an assembly, or a parsed program. */
export type BrilRunnable = Runnable<BrbFile> | BrilAssembly | Program;

/** Checks and links a program in any of its forms. `chosenMap` replaces the one that it has. */
export function load(
  input: BrilRunnable,
  chosenMap?: SourceMap,
): { image: Image; sourceMap: SourceMap } {
  const opened = openProgram<BrbFile | Program>(input, "functions");
  // An assembly's bytes have lost the names that its program has.
  const program = "program" in input ? input.program : toBril(opened.program);
  check(program);
  const image = link(program);
  const sourceMap = chosenMap ?? opened.sourceMap;
  if (sourceMap) checkSourceMap(image, sourceMap);
  return { image, sourceMap: sourceMap ?? new LazySourceMap(image) };
}

function toBril(program: Uint8Array | BrbFile | Program): Program {
  if (ArrayBuffer.isView(program)) return fromBrb(decode(program));
  if (!isBrb(program)) return program;
  // Encoding is what checks a model that someone built or edited.
  encode(program);
  return fromBrb(program);
}

function isBrb(program: Program | BrbFile): program is BrbFile {
  return program.functions.some((func) => "instructions" in func);
}
