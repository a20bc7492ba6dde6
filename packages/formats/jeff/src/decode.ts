import {
  DecodeError,
  EncodeError,
  equalBytes,
  firstDifference,
  toBytes,
  type BytesLike,
  type SalvageOptions,
  type Span,
  type SpanOptions,
} from "@vm/binary";
import { encode } from "./encode.js";
import type { JeffFile } from "./model/index.js";
import { neededOptions } from "./options.js";
import { readFile, type Reading } from "./read/file.js";
import type { Limits } from "./read/header.js";
import { hex } from "./read/input.js";

/** The options of {@link decode}. */
export interface DecodeOptions extends Limits, SpanOptions, SalvageOptions {}

/**
 * Decodes and checks a whole file. Throws a `DecodeError` for bad input. With an array for
 * `warnings`, a damaged attribute section is kept raw.
 */
export function decode(input: BytesLike, options: DecodeOptions = {}): JeffFile {
  const bytes = toBytes(input);
  const { spans, warnings } = options;
  const spanCount = spans?.length ?? 0;
  try {
    return decodeExactly(bytes, options);
  } catch (error) {
    if (!warnings || !(error instanceof DecodeError) || error.code === "limit") throw error;
    // The damage lies in the attribute section if the file is sound without that.
    const salvagedSpans: Span[] | undefined = spans && [];
    const file = tryDecode(bytes, { ...options, spans: salvagedSpans }, error.reason);
    if (!file?.rawAttributes) throw error;
    spans?.splice(spanCount);
    for (const span of salvagedSpans ?? []) spans?.push(span);
    warnings.push(error);
    return file;
  }
}

function tryDecode(
  bytes: Uint8Array,
  options: DecodeOptions,
  damage: string,
): JeffFile | undefined {
  try {
    return decodeExactly(bytes, options, damage);
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

function decodeExactly(bytes: Uint8Array, options: DecodeOptions, damage?: string): JeffFile {
  const reading = readFile(bytes, options, damage);
  // Much of a file follows from the rest: indexes, orders, sizes, positions. Encoding checks it all.
  const plain = tryEncode(reading.file);
  if (plain instanceof Uint8Array && equalBytes(plain, bytes)) return reading.file;
  const file = withLayout(reading);
  const again = tryEncode(file);
  if (again instanceof Uint8Array && equalBytes(again, bytes)) return file;

  const spans: Span[] = [];
  readFile(bytes, { ...options, spans }, damage);
  throw again instanceof Uint8Array ? explainDifference(bytes, again, spans) : locate(again, spans);
}

function tryEncode(file: JeffFile): Uint8Array | EncodeError {
  try {
    return encode(file);
  } catch (error) {
    if (error instanceof EncodeError) return error;
    throw error;
  }
}

function withLayout({ file, options, layout, classLayouts }: Reading): JeffFile {
  const needed = neededOptions(file);
  return {
    ...file,
    classes: file.classes.map((model, index) => ({ ...model, layout: classLayouts[index] })),
    layout: { extraOptions: options & ~needed, omittedOptions: needed & ~options, ...layout },
  };
}

function explainDifference(bytes: Uint8Array, again: Uint8Array, spans: Span[]): DecodeError {
  const at = Math.min(firstDifference(bytes, again) ?? 0, bytes.length - 1, again.length - 1);
  const span = spans.findLast(({ offset, length }) => offset <= at && at < offset + length);
  const reason = `the rest of the file calls for the byte ${hex(again[at])}, found ${hex(bytes[at])}`;
  return new DecodeError("invalid", at, span?.path ?? "", reason);
}

/** Blames the longest path of a span that leads to the error's. */
function locate({ path, reason }: EncodeError, spans: Span[]): DecodeError {
  const enclosing = spans.filter((span) => `${path}.`.startsWith(`${span.path}.`));
  const span = enclosing.sort((a, b) => b.path.length - a.path.length).at(0);
  return new DecodeError("invalid", span?.offset ?? 0, path, reason);
}
