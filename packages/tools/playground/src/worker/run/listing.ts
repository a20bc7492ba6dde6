import { equalBytes } from "@vm/binary";
import type { Input } from "@vm/catalog";
import { encodeText } from "../../parts/format.js";
import { wordsOf } from "../../run/command-line.js";
import { isBinary } from "../../run/sheets.js";
import { optionsFor, type Setup } from "./setup.js";

/** The line of each instruction of a binary program, in its disassembly. */
export type Lines = ReadonlyMap<number, number>;

export function disassemble(setup: Setup, { bytes }: Input): string {
  return setup.adapter.disassemble?.(bytes, {}, optionsFor(setup, "disasm")) ?? "";
}

/**
 * A binary file runs as it is, and so has no lines. They come from a second machine, which is given
 * its disassembly instead. A file whose disassembly does not give the same bytes gets none.
 */
export function linesOfBinaries(setup: Setup, inputs: Input[]): Map<string, Lines> {
  const { system, adapter, job } = setup;
  const binaries = inputs.filter((input) => isBinary(system, input));
  if (binaries.length === 0) return new Map();
  const sources = inputs.map(
    (input) => (binaries.includes(input) && sourceOf(setup, input)) || input,
  );
  const settings = { args: wordsOf(job.args), options: optionsFor(setup, "run") };
  const twin = adapter.start?.(sources, {}, settings).machine;
  return new Map(binaries.map(({ name }) => [name, twin?.lines(name) ?? new Map()]));
}

function sourceOf(setup: Setup, input: Input): Input | undefined {
  const bytesOf = (each: Input): Uint8Array | undefined =>
    each.isSource ? setup.adapter.assemble?.(each, optionsFor(setup, "asm")).bytes : each.bytes;
  try {
    const source = { ...input, bytes: encodeText(disassemble(setup, input)), isSource: true };
    const [before, after] = [bytesOf(input), bytesOf(source)];
    return before && after && equalBytes(before, after) ? source : undefined;
  } catch {
    // Whatever is wrong with the disassembly, the file itself has loaded.
    return undefined;
  }
}
