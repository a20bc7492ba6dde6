import { DecodeError, type Reader } from "@vm/binary";
import type { MarshalDecoder, Marshaled } from "@vm/caml-marshal";
import { MAX_DAMAGED } from "./limits.js";
import type { Damaged } from "./model.js";

/** A file that is being read. */
export interface Input {
  reader: Reader;
  /** All values of a file share it, and so its limits. */
  values: MarshalDecoder;
  /** Whether all instructions share one span. */
  isLazy: boolean;
  warnings: DecodeError[] | undefined;
  damagedCount: number;
}

/**
 * Reads a part of `size` bytes. A damaged one is returned raw if the caller takes warnings, or if
 * OCaml's own tools can do without the part. A limit is the whole file's, and always refuses it.
 */
export function readOrSalvage<Part>(
  input: Input,
  size: number,
  isDispensable: boolean,
  read: () => Part,
): { part: Part } | Damaged {
  const { reader, warnings } = input;
  const { offset, end, path, spans } = reader;
  const [pathLength, spanCount] = [path.length, spans?.length ?? 0];
  try {
    return { part: reader.region(size, read) };
  } catch (error) {
    const isDamage = error instanceof DecodeError && error.code !== "limit";
    const isThere = size >= 0 && size <= end - offset;
    if (!isDamage || !isThere || !(warnings ?? isDispensable)) throw error;
    Object.assign(reader, { offset, end });
    path.length = pathLength;
    spans?.splice(spanCount);
    if (++input.damagedCount > MAX_DAMAGED) {
      reader.fail("limit", `more than ${MAX_DAMAGED} parts are damaged`);
    }
    warnings?.push(error);
    return { data: reader.bytes(size, "data"), damage: error.reason };
  }
}

/** Reads one value. OCaml ignores whatever follows it, which is kept as its `trailing` bytes. */
export function readValueToEnd({ reader, values }: Input): Marshaled {
  const marshaled = values.read(reader);
  const trailing = reader.rest("trailing");
  return trailing ? { ...marshaled, trailing } : marshaled;
}
