import { Source, type Assembly, type Diagnostic, type SourceMap } from "@vm/asm";
import type { Host } from "@vm/machine";
import type { Adapter, Format, Input } from "../adapter.js";

/** What a library has whose source assembles to its binary form. */
interface Library<Model> extends Pick<Format<Model>, "decode" | "encode" | "summarize"> {
  assemble(source: Source): Assembly & { sourceMap: SourceMap };
  disassemble(bytes: Uint8Array): string;
}

/** A program that is ready for a machine. */
export interface Loaded {
  bytes: Uint8Array;
  sourceMap?: SourceMap;
  warnings?: Diagnostic[];
}

export const sourceOf = ({ bytes, name }: { bytes: Uint8Array; name: string }): Source =>
  new Source(bytes, name);

/** Everything of an adapter but its run, and a way to load either form for that. */
export function adapt<Model>(
  library: Library<Model>,
): [parts: Adapter, load: (input: Input) => Loaded] {
  const load = (input: Input): Loaded =>
    input.isSource ? library.assemble(sourceOf(input)) : { bytes: input.bytes };
  const format: Format<Model> = {
    modelVersion: 1,
    decode: (bytes, options) => library.decode(bytes, options),
    encode: (model) => library.encode(model),
    summarize: (model) => library.summarize(model),
  };
  const parts: Adapter = {
    format,
    language: {
      summarize: (input) => format.summarize(format.decode(load(input).bytes, {})),
      reformat: (input) => library.disassemble(load(input).bytes),
    },
    assemble: (input) => library.assemble(sourceOf(input)),
    disassemble: (bytes) => library.disassemble(bytes),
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
