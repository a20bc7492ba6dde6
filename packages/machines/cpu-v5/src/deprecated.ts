import type { Assembly, SourceMap } from "@vm/asm";
import type { StepRecord } from "./machine/tracer.js";

/** The parts of the source map that an assembly also has at its top level. */
export interface SpreadSourceMap {
  /** @deprecated Use `sourceMap.labels`. */
  labels: SourceMap["labels"];
  /** @deprecated Use `sourceMap.lines`. */
  lines: SourceMap["lines"];
}

/** An assembly that has its labels and lines only at its top level. */
export interface SpreadAssembly extends Assembly, SpreadSourceMap {
  /** The version of the CPU that it is for. */
  cpu: number;
}

/** The options that the host has replaced. */
export interface DeprecatedOptions {
  /** @deprecated Give the host a `stepped` callback. */
  onStep?: (record: StepRecord) => void;
}

/** The top-level keys of an assembly with this source map. */
export function spreadSourceMap({ labels, lines }: SourceMap): SpreadSourceMap {
  return { labels, lines };
}

/** A program's source map, in which labels or lines at the program's top level take precedence. */
export function gatherSourceMap(program: object, own?: SourceMap): SourceMap | undefined {
  const { labels = own?.labels, lines = own?.lines } = program as Partial<SpreadSourceMap>;
  if (!labels && !lines) return undefined;
  return { ...own, labels: labels ?? new Map(), lines: lines ?? new Map() };
}

/** What the options have in place of the host's `stepped`. */
export function stepListenersIn({ onStep }: DeprecatedOptions): ((record: StepRecord) => void)[] {
  return onStep ? [onStep] : [];
}
