import { SourceError } from "@vm/asm";
import { equalBytes, isModel, joinLines, type BytesLike, type PlaceOptions } from "@vm/binary";
import { linesOf } from "./bril/format.js";
import type { Program } from "./bril/program.js";
import { decode } from "./brb/decode.js";
import { encode } from "./brb/encode.js";
import { fromBrb } from "./brb/lift.js";
import { toBrb } from "./brb/lower.js";
import type { BrbFile } from "./brb/model.js";

const INEXACT =
  "# The file has an encoding that Bril cannot express, so this text does not rebuild it exactly.";

/**
 * A BRB file as Bril text. For a file that fastbrili or `assemble` wrote, the text assembles to the
 * same bytes. Where it would not, its first line says so.
 */
export function disassemble(input: BytesLike | BrbFile, { places }: PlaceOptions = {}): string {
  const file = isModel(input, "functions") ? input : decode(input);
  const program = fromBrb(file);
  const head = rebuilds(program, encode(file)) ? [] : [INEXACT];
  return joinLines([...head, ...linesOf(program)], places);
}

function rebuilds(program: Program, bytes: Uint8Array): boolean {
  try {
    return equalBytes(encode(toBrb(program)), bytes);
  } catch (error) {
    if (error instanceof SourceError) return false;
    throw error;
  }
}
