import { analyzeWith, Diagnostics, formatListing, Source, SourceMapBuilder } from "@vm/asm";
import type { Analysis, ProgramAssembly, SourceInput, SourceMap } from "@vm/asm";
import { EncodeError, type Bytes } from "@vm/binary";
import { checkOptions, integerOption } from "@vm/machine";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import type { VioletResponse } from "../model.js";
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

/** A source map that also names the RAM. */
export interface VioletSourceMap extends SourceMap {
  /** The address of each byte that `rmb` has named. Those of a longer name are `name.0` and so on. */
  variables?: ReadonlyMap<string, number>;
}

/** What {@link assemble} returns. */
export interface VioletAssembly extends ProgramAssembly<VioletResponse> {
  /** The labels and lines of the first frame, for a debugger. */
  sourceMap: VioletSourceMap;
  /** Each line of the source with its address and bytes. */
  listing(): string;
}

/** Turns `.vasm` source into a frame. Bad source throws a `SourceError` with all its errors. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): VioletAssembly {
  checkOptions(options, ["id", "transition", "response", "readFile"]);
  if (options.id !== undefined) integerOption("id", options.id, 0, 0xffffffff);
  if (options.transition !== undefined) integerOption("transition", options.transition, 0, 0xff);
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const reader = new SourceReader(source, diagnostics, options);
  const { response, frames, end } = reader.read();
  const warnings = diagnostics.finish();

  let bytes: Bytes;
  try {
    bytes = encode(response);
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    return diagnostics.fatal(end, `this makes no valid file: ${error.message}`);
  }

  const sourceMap = frames.at(0)?.sourceMap() ?? new SourceMapBuilder(source).finish();
  const labels = new Map(sourceMap.labels);
  return {
    bytes,
    model: decode(bytes),
    warnings,
    sourceMap,
    listing() {
      const statements = frames.flatMap((frame) => frame.statements());
      const symbols = new Map([...labels].map(([name, address]) => [name, BigInt(address)]));
      return formatListing({ source, statements, symbols, labels, warnings, images: {} });
    },
  };
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput, options?: AssembleOptions): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}
