import type { BytesLike, SalvageOptions } from "@vm/binary";
import { isGzip } from "@vm/compression";
import { TermDecoder, type DecodeOptions as TermOptions } from "@vm/erlang-term";
import { CODECS, isKnownId } from "./chunks/index.js";
import { readFile } from "./form.js";
import type { BeamFile } from "./model.js";
import { Postponement } from "./postpone.js";

/** The options of {@link decode}. The limits hold for the whole file, not for each term in it. */
export interface DecodeOptions extends TermOptions, SalvageOptions {
  /** The ids of the chunks to decode. Others stay raw, which costs little. Default: all. */
  only?: readonly string[];
  /** The ids of chunks to leave raw. */
  except?: readonly string[];
}

/**
 * Decodes a `.beam` file, gzipped or not. A damaged chunk is kept raw if the code can run without
 * it, or if there is an array for `warnings`. Other bad input gets a `DecodeError`. Debug
 * information is usually not inflated until its element of `chunks` is first read.
 */
export function decode(bytes: BytesLike, options: DecodeOptions = {}): BeamFile {
  const { only, except, spans, warnings, maxInflatedSize } = options;
  const terms = new TermDecoder(options);
  const postponement = mayPostpone(bytes, options) ? new Postponement() : undefined;
  const file = readFile(bytes, {
    spans,
    warnings,
    maxInflatedSize,
    budget: terms,
    isWanted: (id) => (only?.includes(id) ?? true) && !except?.includes(id),
    readContent({ reader, compact, atoms, literals }, id) {
      if (!isKnownId(id) || CODECS[id].knows?.(reader) === false) return undefined;
      const input = { reader, terms, atoms, literals, compact };
      return postponement?.take(input, id) ?? CODECS[id].read(input, id);
    },
  });
  postponement?.install(file);
  return file;
}

/** Warnings, spans, a caller's limits on terms and those on gzip need every chunk read at once. */
function mayPostpone(bytes: BytesLike, options: DecodeOptions): boolean {
  const { warnings, spans, maxTerms, maxDepth } = options;
  return (warnings ?? spans ?? maxTerms ?? maxDepth) === undefined && !isGzip(bytes);
}
