import type { Writer } from "@vm/binary";
import {
  BLOCKS,
  Code,
  DIGEST_SIZE,
  FLOATS_BIG,
  FLOATS_LITTLE,
  HIGHEST_TAG,
  INTEGERS,
} from "./codes.js";
import { integerStep, SHARED, SIZE_UNIT, stepFor, STRINGS, Tally, type Ladder } from "./codes.js";
import { sizesOf, writeCustom } from "./custom.js";
import { writeFloats } from "./floats.js";
import type { Block, Leaf, Marshaled, Value } from "./model.js";

const LARGEST_INTEGER = 2n ** 62n - 1n;

/** Writes one value's data. An object that it meets again becomes a reference. */
export class GraphWriter {
  readonly tally = new Tally();
  hasShared = false;
  readonly #numbers = new Map<Value, number>();
  readonly #longCodes: Map<number, number>;
  #ordinal = 0;

  constructor(
    private readonly writer: Writer,
    private readonly marshaled: Marshaled,
  ) {
    this.#longCodes = new Map(marshaled.longCodes);
  }

  write(): void {
    const { writer, tally } = this;
    const pending = [this.marshaled.value];
    const base = writer.path.push("objects");
    for (; pending.length > 0; this.#ordinal++) {
      writer.path[base] = tally.objects;
      const fields = this.#writeOne(pending.pop() as Value);
      for (let index = fields.length - 1; index >= 0; index--) pending.push(fields[index]);
    }
    writer.path.length = base - 1;
  }

  /** Returns the fields that must follow. */
  #writeOne(value: Value): readonly Value[] {
    const { writer, tally } = this;
    if (typeof value !== "object") return this.#integer(value);
    const known = this.#numbers.get(value);
    if (known !== undefined) {
      this.hasShared = true;
      this.#number(SHARED, this.marshaled.compressed ? known : tally.objects - known);
      return [];
    }
    if ("type" in value && value.type === "infix") {
      const { closure } = value;
      if (typeof closure === "object" && "type" in closure && closure.type === "infix")
        writer.fail("an infix pointer cannot lead to another");
      writer.u8(Code.Infix);
      writer.u32(value.offset, "offset");
      return [value.closure];
    }
    const number = tally.objects;
    const fields = Array.isArray(value)
      ? this.#block({ tag: 0, fields: value })
      : value.type === "block"
        ? this.#block(value)
        : this.#leaf(value);
    if (tally.objects > number) this.#numbers.set(value, number);
    return fields;
  }

  #integer(value: number | bigint): [] {
    const { writer } = this;
    const isValid =
      typeof value === "bigint"
        ? value <= LARGEST_INTEGER && value >= -LARGEST_INTEGER - 1n
        : Number.isSafeInteger(value);
    if (!isValid)
      writer.expected("a value, or an integer of 63 bits that is a bigint beyond 2^53", value);
    const fits = ([, size]: Ladder[number]): boolean =>
      value >= -(256 ** size) / 2 && value < 256 ** size / 2;
    const long = INTEGERS.find(
      (entry) => entry[0] === this.#longCodes.get(this.#ordinal) && fits(entry),
    );
    if (!long && value >= 0 && value < Code.SmallInt) {
      writer.u8(Code.SmallInt + Number(value));
      return [];
    }
    const [code, size] = long ?? INTEGERS[integerStep(value)];
    writer.u8(code);
    if (size === 8) writer.i64(value);
    else writer[size === 4 ? "i32" : size === 2 ? "i16" : "i8"](Number(value));
    return [];
  }

  /** Writes a code and its number. `small` is the code that holds the number itself, if one can. */
  #number(ladder: Ladder, value: number, small?: number): void {
    const { writer } = this;
    const wanted = this.#longCodes.get(this.#ordinal);
    const long =
      wanted === undefined
        ? undefined
        : ladder.find(([code, size]) => code === wanted && value < 256 ** size);
    if (!long && small !== undefined) return writer.u8(small);
    const [code, size] = long ?? ladder[stepFor(ladder, value)];
    writer.u8(code);
    writer[size === 8 ? "u64" : size === 4 ? "u32" : size === 2 ? "u16" : "u8"](value);
  }

  #block({ tag, fields, colour = 0 }: Omit<Block, "type">): Value[] {
    const { writer } = this;
    if (!Array.isArray(fields)) writer.expected("a list", fields, "fields");
    if (!Number.isInteger(tag) || tag < 0 || tag > HIGHEST_TAG)
      writer.expected(`0 to ${HIGHEST_TAG}`, tag, "tag");
    if (colour !== 0) writer.choice([0, 1, 2, 3], colour, "colour");
    const size = fields.length;
    const isSmall = size < 8 && tag < 16 && colour === 0;
    this.#number(
      BLOCKS,
      size * SIZE_UNIT + 256 * colour + tag,
      isSmall ? Code.SmallBlock + (size << 4) + tag : undefined,
    );
    if (size > 0) this.tally.add(size, size);
    return fields;
  }

  #leaf(leaf: Leaf): [] {
    const { writer, tally } = this;
    switch (leaf.type) {
      case "string": {
        const bytes =
          typeof leaf.value === "string"
            ? writer.encodeText(leaf.value, "utf8", "value")
            : leaf.value;
        if (!ArrayBuffer.isView(bytes)) writer.expected("text or bytes", bytes, "value");
        this.#number(
          STRINGS,
          bytes.length,
          bytes.length < Code.SmallString ? Code.SmallString + bytes.length : undefined,
        );
        writer.bytes(bytes);
        tally.addString(bytes.length);
        break;
      }
      case "float":
        writer.u8(leaf.isBigEndian ? Code.FloatBig : Code.FloatLittle);
        writeFloats(writer, [leaf.value], leaf);
        tally.add(2, 1);
        break;
      case "floats":
        if (!Array.isArray(leaf.values)) writer.expected("a list", leaf.values, "values");
        this.#number(leaf.isBigEndian ? FLOATS_BIG : FLOATS_LITTLE, leaf.values.length);
        writeFloats(writer, leaf.values, leaf);
        tally.add(2 * leaf.values.length, leaf.values.length);
        break;
      case "code":
        if (leaf.digest.length !== DIGEST_SIZE)
          writer.expected(`${DIGEST_SIZE} bytes`, leaf.digest.length, "digest");
        writer.u8(Code.CodePointer);
        writer.u32(leaf.offset, "offset");
        writer.bytes(leaf.digest, "digest");
        break;
      default:
        writeCustom(writer, leaf);
        tally.addCustom(sizesOf(leaf));
    }
    return [];
  }
}
