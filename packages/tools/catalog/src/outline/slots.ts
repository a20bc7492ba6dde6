import { countOf } from "@vm/asm";
import { Reader, Writer } from "@vm/binary";
import { InputError } from "../errors.js";
import type { Extent, Scalar, Slot } from "./part.js";
import type { Encoding } from "./span-table.js";

/** An object of a model, and the key of one of its members. */
export type Member = readonly [holder: object, key: string | number];

/** Encodes the whole file while a member of its model has another value. */
export type Rewrite = (member: Member, value: unknown) => Uint8Array;

export function valueOf([holder, key]: Member): unknown {
  return Reflect.get(holder, key);
}

/** Calls `use` while a member has another value. */
export function whileChanged<Result>(member: Member, value: unknown, use: () => Result): Result {
  const [[holder, key], old] = [member, valueOf(member)];
  Reflect.set(holder, key, value);
  try {
    return use();
  } finally {
    Reflect.set(holder, key, old);
  }
}

/** A value of the model. The encoder works out every size and offset that follows from it. */
export function modelSlot(member: Member, rewrite: Rewrite): Slot {
  return { value: valueOf(member) as Scalar, write: (value) => rewrite(member, value) };
}

/** A field that the model does not hold, such as a count. It is written over where it lies. */
export function byteSlot(bytes: Uint8Array, extent: Extent, encoding: Encoding = {}): Slot {
  const { offset, length } = extent;
  const { type, littleEndian } = encoding;
  const own = bytes.subarray(offset, offset + length);
  function write(value: Scalar): Uint8Array {
    const put = (writer: Writer): void =>
      type ? writer[type](value as never) : writer.bytes(value as Uint8Array);
    const written = Writer.encode(put, { littleEndian });
    if (written.length !== length)
      throw new InputError(`this field has ${countOf(length, "byte")}, not ${written.length}`);
    const copy = new Uint8Array(bytes);
    copy.set(written, offset);
    return copy;
  }
  return { value: readScalar(own, encoding), write };
}

function readScalar(bytes: Uint8Array, { type, littleEndian }: Encoding): Scalar {
  if (type === undefined) return bytes;
  const reader = new Reader(bytes, { littleEndian });
  if (type !== "latin1" && type !== "utf8") return reader[type]();
  // The span of a text is there even if the text then proved to be malformed.
  return type === "utf8" ? new TextDecoder().decode(bytes) : reader.latin1(bytes.length);
}
