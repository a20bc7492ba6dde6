import { analyzeWith, type Analysis, type ProgramAssembly, type SourceInput } from "@vm/asm";
import { parse } from "./bril/parse.js";
import type { Program } from "./bril/program.js";
import { decode } from "./brb/decode.js";
import { encode } from "./brb/encode.js";
import { lower } from "./brb/lower.js";
import type { BrbFile } from "./brb/model.js";
import { link } from "./machine/link.js";
import { sourceMapOf } from "./machine/source-map.js";

/** What {@link assemble} returns. Its source map has a machine's addresses, not the file's offsets. */
export interface BrilAssembly extends ProgramAssembly<BrbFile> {
  /** The source as `parse` gives it, with the names that BRB loses. `createMachine` runs this. */
  program: Program;
}

/** Turns Bril, as text or JSON, into a BRB file. Throws a `SourceError` with every mistake. */
export function assemble(input: SourceInput): BrilAssembly {
  const program = parse(input);
  const { file, warnings } = lower(program);
  const bytes = encode(file);
  return { bytes, model: decode(bytes), program, sourceMap: sourceMapOf(link(program)), warnings };
}

/** A source's names, and the errors and warnings of {@link assemble}. It never throws. */
export function analyze(input: SourceInput): Analysis {
  return analyzeWith(input, assemble);
}
