import { Source, type Diagnostic, type ProgramAssembly } from "@vm/asm";
import type { PlaceOptions } from "@vm/binary";
import type { Host } from "@vm/machine";
import type { Adapter, Format, Input } from "../adapter.js";

/** What a library has whose source assembles to its binary form. */
interface Library<Model> extends Pick<Format<Model>, "decode" | "encode" | "summarize"> {
  assemble(source: Source): ProgramAssembly<Model>;
  disassemble(bytes: Uint8Array, options?: PlaceOptions): string;
}

/** A program that is ready for a machine. */
export interface Loaded<Model> {
  program: Uint8Array | ProgramAssembly<Model>;
  warnings?: Diagnostic[];
}

export const sourceOf = ({ bytes, name }: { bytes: Uint8Array; name: string }): Source =>
  new Source(bytes, name);

/** Everything of an adapter but its run, and a way to load either form for that. */
export function adapt<Model>(
  library: Library<Model>,
): [parts: Adapter, load: (input: Input) => Loaded<Model>] {
  const load = (input: Input): Loaded<Model> => {
    const assembly = input.isSource ? library.assemble(sourceOf(input)) : undefined;
    return { program: assembly ?? input.bytes, warnings: assembly?.warnings };
  };
  const bytesOf = (input: Input): Uint8Array =>
    (input.isSource ? library.assemble(sourceOf(input)) : input).bytes;
  const format: Format<Model> = {
    modelVersion: 1,
    decode: (bytes, options) => library.decode(bytes, options),
    encode: (model) => library.encode(model),
    summarize: (model) => library.summarize(model),
  };
  const parts: Adapter = {
    format,
    language: {
      summarize: (input) => format.summarize(format.decode(bytesOf(input), {})),
      reformat: (input) => library.disassemble(bytesOf(input)),
    },
    assemble: (input) => library.assemble(sourceOf(input)),
    disassemble: (bytes, { places }) => library.disassemble(bytes, { places }),
  };
  return [parts, load];
}

export function print(host: Host, ...lines: string[]): void {
  host.write?.(new TextEncoder().encode(lines.map((line) => `${line}\n`).join("")));
}

/** How often each name occurs, the most frequent first. */
export function tally(names: string[]): string[][] {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([name, count]) => [name, String(count)]);
}
