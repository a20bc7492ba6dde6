import { countOf } from "@vm/asm";
import { DecodeError, type SpanOptions } from "@vm/binary";
import type { ReadOptions } from "../../adapter.js";
import { adapter } from "../../adapters/caml-marshal.js";
import { Field } from "../field.js";
import type { Guide, Reading, ValueListing } from "../guide.js";
import { eachOf, type Part } from "../part.js";
import { marshalPartOf } from "./marshal-part.js";

type Options = ReadOptions & SpanOptions;

export const guide: Guide = {
  decode: lazily((bytes, options) => adapter.format?.decode(bytes, options)),
  read: () => ({ ...MARSHAL_READING, list: VALUE_LISTING }),
};

/** Keeps no value until it is looked at. A file that fails is read again, to show how far it is sound. */
export function lazily<Model>(
  decode: (bytes: Uint8Array, options: Options & { lazy?: boolean }) => Model,
): (bytes: Uint8Array, options: Options) => Model {
  return (bytes, options) => {
    try {
      return decode(bytes, { ...options, lazy: true });
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      options.spans?.splice(0);
      options.warnings?.splice(0);
      return decode(bytes, options);
    }
  };
}

/** Whether a field is a marshalled value. It does not ask for the value, which would build it. */
function isMarshaled({ value, isPlaced }: Field): boolean {
  return isPlaced && typeof value === "object" && value !== null && Object.hasOwn(value, "value");
}

export const MARSHAL_READING = {
  hides: (field) => isMarshaled(field),
  describe: (field) =>
    isMarshaled(field) ? `a value of ${countOf(field.extents[0].length, "byte")}` : undefined,
  children(field, usual) {
    if (!isMarshaled(field)) return undefined;
    const value = marshalPartOf(field);
    // Compressed data stays, since the value has no bytes of its own.
    return [...eachOf(usual)].flatMap((part) =>
      part.label !== "data" ? part : value.isPlaced ? value : [part, value],
    );
  },
} satisfies Reading;

export const VALUE_LISTING: ValueListing = { values: valuesIn, ending: "" };

function* valuesIn(part: Part): Generator<Part> {
  if (!(part instanceof Field)) return;
  if (isMarshaled(part)) yield marshalPartOf(part);
  else for (const child of eachOf(part.children())) yield* valuesIn(child);
}
