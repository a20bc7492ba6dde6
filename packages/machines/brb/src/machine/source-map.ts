import { SourceMapBuilder, type SourceMap } from "@vm/asm";
import { OptionError, type CodeLocation } from "@vm/machine";
import { formatInstruction } from "../bril/format.js";
import type { Image } from "./image.js";

/** A program's labels, and the places of its instructions if it was read from a source. */
export function sourceMapOf(image: Image): SourceMap {
  const labels = listLabels(image);
  const { source } = image.program;
  if (!source) return { labels, lines: new Map() };
  const builder = new SourceMapBuilder(source);
  image.steps.forEach((step, pc) => {
    if (step.source?.range) builder.statement(pc, step.source.range.offset);
  });
  return { ...builder.finish(), labels };
}

/**
 * An image's source map, made when it is first read. Most runs never read it. As an object literal,
 * its getters would keep each short-lived machine from the quick garbage collector.
 */
export class LazySourceMap implements SourceMap {
  readonly file: string | undefined;
  readonly #image: Image;
  #made: SourceMap | undefined;

  constructor(image: Image) {
    this.file = image.program.source?.name;
    this.#image = image;
  }

  get labels(): SourceMap["labels"] {
    return this.#map.labels;
  }

  get lines(): SourceMap["lines"] {
    return this.#map.lines;
  }

  get columns(): SourceMap["columns"] {
    return this.#map.columns;
  }

  get #map(): SourceMap {
    return (this.#made ??= sourceMapOf(this.#image));
  }
}

/** Refuses a map that gives a line to an address at which the program has no instruction. */
export function checkSourceMap({ steps }: Image, { lines }: SourceMap): void {
  for (const pc of lines.keys()) {
    if (pc in steps && steps[pc].source) continue;
    throw new OptionError(`sourceMap is of another program: there is no instruction at ${pc}`);
  }
}

export function locateStep({ steps }: Image, pc: number, line?: number): CodeLocation | undefined {
  const step = pc in steps ? steps[pc] : undefined;
  if (!step?.source) return undefined;
  let next = pc + 1;
  while (next < steps.length && !steps[next].source) next++;
  return {
    text: formatInstruction(step.source),
    scope: step.routine.source.name,
    ...(line && { line }),
    ...(next < steps.length && { next }),
  };
}

/** The first instruction of each function, as `main`, and after each label, as `main.loop`. */
function listLabels({ steps, routines }: Image): Map<string, number> {
  const labels = new Map<string, number>();
  for (const { source, start } of routines) {
    let pc = start;
    let waiting = [source.name];
    for (const item of source.instrs) {
      if ("label" in item) {
        waiting.push(`${source.name}.${item.label}`);
        continue;
      }
      while (!steps[pc].source) pc++;
      for (const name of waiting) labels.set(name, pc);
      waiting = [];
      pc++;
    }
  }
  return labels;
}
