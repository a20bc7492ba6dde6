import { decode } from "../decode.js";
import { MAX_DEPTH } from "../limits.js";
import type { Attribute, ClassFile, Code, RawAttribute } from "../model/index.js";

// The parts of a model that do not show what will be written.

/** An edit of the pool changes names and types that the rest of the model still has as they were. */
export function hasEditedText({ constantPool }: ClassFile): boolean {
  for (const entry of constantPool) {
    if (entry?.kind !== "Utf8" || entry.original === entry.value) continue;
    if (entry.original !== undefined) return true;
  }
  return false;
}

/** A class that `encode` has written, with nothing refused that it took. */
export function readBack(bytes: Uint8Array): ClassFile {
  return decode(bytes, { instructions: true, maxDepth: MAX_DEPTH, warnings: [] });
}

export function isRaw<Name extends string>(
  attribute: Attribute,
  name: Name,
): attribute is RawAttribute & { name: Name } {
  return attribute.kind === "raw" && attribute.name === name;
}

export function hasRawFrames({ attributes }: Code): boolean {
  return attributes.some((item) => isRaw(item, "StackMapTable") && item.data.length > 0);
}
