import { Diagnostics, formatListing, Source } from "@vm/asm";
import type { Assembly, SourceInput, SourceMap } from "@vm/asm";
import { EncodeError } from "@vm/binary";
import { integerOption } from "@vm/machine";
import { encode } from "../encode.js";
import { SourceReader } from "./reader.js";

/** How to assemble. */
export interface AssembleOptions {
  /** The frame's id. Default: what `.frame` says, or 1. */
  id?: number;
  /** The frame's transition byte; with 0 it waits its turn. Default: what `.frame` says, or 1. */
  transition?: number;
  /** Whether to make a whole response, from `7f` to `ff`. Default: only if the source says so. */
  response?: boolean;
  /** Gives what `file`, `filecut` or `binary` names, or throws to say why not. Default: none. */
  readFile?(path: string): Uint8Array;
}

/** What {@link assemble} returns. */
export interface VioletAssembly extends Assembly {
  /** The labels and lines of the first frame, for a debugger. */
  sourceMap: SourceMap;
  /** Each line of the source with its address and bytes. */
  listing(): string;
}

/** Turns `.vasm` source into a frame. Bad source throws a `SourceError` with all its errors. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): VioletAssembly {
  if (options.id !== undefined) integerOption("id", options.id, 0, 0xffffffff);
  if (options.transition !== undefined) integerOption("transition", options.transition, 0, 0xff);
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const reader = new SourceReader(source, diagnostics, options);
  const { response, frames, end } = reader.read();
  const warnings = diagnostics.finish();

  let bytes: Uint8Array;
  try {
    bytes = encode(response);
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    return diagnostics.fatal(end, `this makes no valid file: ${error.message}`);
  }

  const first = frames.at(0);
  const labels = first?.labels() ?? new Map<string, number>();
  return {
    bytes,
    warnings,
    sourceMap: { labels, lines: first?.lines() ?? new Map<number, number>() },
    listing() {
      const statements = frames.flatMap((frame) => frame.statements());
      const symbols = new Map([...labels].map(([name, address]) => [name, BigInt(address)]));
      return formatListing({ source, statements, symbols, labels, warnings, images: {} });
    },
  };
}
