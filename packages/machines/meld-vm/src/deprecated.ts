import type { SourceMap } from "@vm/asm";
import type { FactRecord, MachineOptions } from "./machine/contract.js";

/** The keys of an assembly that have newer names. */
export interface ReleasedAssembly {
  /** @deprecated Use `sourceMap`. */
  lines: Map<number, number>;
}

/** The options that have newer names. */
export interface ReleasedOptions {
  /** @deprecated Use `sourceMap`. */
  lines?: ReadonlyMap<number, number>;
}

/** The callbacks that have newer names. */
export interface ReleasedHost {
  /** @deprecated Use `event`. */
  action?(fact: FactRecord): void;
}

export function releasedKeys({ lines }: SourceMap): ReleasedAssembly {
  return { lines: new Map(lines) };
}

export function renameOptions({ lines, ...options }: MachineOptions): MachineOptions {
  return { ...options, sourceMap: options.sourceMap ?? (lines && { labels: new Map(), lines }) };
}

export function releasedListener(host: ReleasedHost): ((fact: FactRecord) => void) | undefined {
  return host.action?.bind(host);
}
