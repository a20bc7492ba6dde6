import { DecodeError, formatPath, narrowInteger, type Reader } from "@vm/binary";
import type { ExpansionBudget } from "@vm/compression";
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
import { readCustom, sizesOf } from "./custom.js";
import { readFloat, readFloats } from "./floats.js";
import { readLong, type Header } from "./header.js";
import { fieldsOf } from "./lists.js";
import type { Block, CustomCodec, FloatArray, Infix, Marshaled, Sizes } from "./model.js";
import type { Text, Value } from "./model.js";
import { findPayloadLength } from "./opaque.js";
import { textAt } from "./strings.js";
import { fillUsual, type Filling, type Unfinished } from "./usual-codes.js";

const INTEGER_BITS = 63;
/** What an object costs to build, print and encode, as a multiple of an integer's cost. */
const OBJECT_WEIGHT = 2;
/** The same for one that may hold bytes or a float. */
const LEAF_WEIGHT = 5;

/** Is told of each code while the reader is just after it. With false, 0 is kept for its value. */
export type CodeObserver = (code: ObservedCode) => boolean;

/** One object serves for all codes of a value, since there are millions. */
export interface ObservedCode {
  reader: Reader;
  header: Header;
  start: number;
  /** Its value, whose fields are yet to be filled. */
  value: Value;
  /** How many fields follow it. */
  fieldCount: number;
  /** Whether it has a number, by which later codes can refer to it. */
  isObject: boolean;
}

/** Reads one value's data. It loops, and the last field of a block takes no stack, so a list is flat. */
export class GraphReader implements Filling {
  readonly tally = new Tally();
  longCodes: Marshaled["longCodes"] = undefined;
  ordinal = 0;
  readonly objects: Value[];
  private readonly isWatched: boolean;
  private observed: ObservedCode | undefined = undefined;
  fields = new Array<Value>(1);
  index = 0;
  outer: Unfinished | undefined = undefined;
  room = 0;
  /** The fields that follow the code which has just been read. */
  private opened: Value[] | undefined = undefined;
  private infixes: [Infix, Value[]][] | undefined = undefined;

  constructor(
    readonly reader: Reader,
    readonly header: Header,
    private readonly maxValues: number,
    /** Present where the data has inflated so far that its values must be weighed. */
    private readonly budget: ExpansionBudget | undefined,
    private readonly observe: CodeObserver | undefined,
    private readonly codecs: readonly CustomCodec[],
  ) {
    this.isWatched = reader.spans !== undefined || observe !== undefined;
    this.objects = new Array<Value>(header.objects);
    this.room = Math.min(reader.remaining, maxValues) - 1;
  }

  read(): Value {
    const root = this.fields;
    try {
      this.fillAll();
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new DecodeError(
        error.code,
        error.offset,
        this.pathTo("objects", this.tally.objects),
        error.reason,
      );
    }
    this.infixes?.forEach(([infix, [closure]]) => (infix.closure = closure));
    return root[0];
  }

  private fillAll(): void {
    const isPlain = !this.isWatched && this.budget === undefined;
    while ((!isPlain || fillUsual(this)) && this.fillNext()) continue;
  }

  /** Reads one code into its field, and says whether another field is waiting. */
  private fillNext(): boolean {
    const { reader, objects, tally, fields } = this;
    const start = reader.offset;
    if (start >= reader.end) reader.fail("truncated", "the data ends inside the value", reader.end);
    const objectCount = tally.objects;
    let value = this.value(reader.source[reader.offset++]);
    if (this.budget) this.weigh(this.budget, value, tally.objects > objectCount);
    if (this.isWatched) value = this.report(start, objectCount, value);
    if (tally.objects > objectCount && objectCount < objects.length) objects[objectCount] = value;
    this.ordinal++;
    fields[this.index++] = value;

    const { opened, index, outer } = this;
    if (opened !== undefined) {
      this.room -= opened.length;
      if (this.room < 0) this.refuseRoom(opened.length, start);
      if (index < fields.length) this.outer = { fields, index, outer };
      this.fields = opened;
      this.index = 0;
      this.opened = undefined;
    } else if (index === fields.length) {
      if (outer === undefined) return false;
      this.fields = outer.fields;
      this.index = outer.index;
      this.outer = outer.outer;
    }
    return true;
  }

  /** A value has been counted once as a field. This adds what it costs beyond that. */
  private weigh(budget: ExpansionBudget, value: Value, isNumbered: boolean): void {
    if (typeof value !== "object") return;
    const type = Array.isArray(value) ? "block" : value.type;
    const isLight = type === "block" || typeof (value as Text).value === "string";
    // What has no number is a reference, which is free, or else an object that is never shared.
    if (!isNumbered && fieldsOf(value)?.length !== 0 && type !== "code" && type !== "infix") return;
    const nans = (value as FloatArray).nans?.length ?? 0;
    budget.spend(this.reader, (isLight ? OBJECT_WEIGHT : LEAF_WEIGHT) + OBJECT_WEIGHT * nans);
  }

  /** Reads what follows a code. The rare ones are apart, so that the engine can inline these. */
  private value(code: Code): Value {
    const { reader } = this;
    if (code >= Code.SmallBlock) {
      const fields = this.open((code >> 4) & 7);
      return (code & 15) === 0 ? fields : { type: "block", tag: code & 15, fields };
    }
    if (code >= Code.SmallInt) return code - Code.SmallInt;
    if (code >= Code.SmallString) return this.text(code - Code.SmallString);
    switch (code) {
      case Code.Int8:
        return this.integer(reader.i8(), code);
      case Code.Int16:
        return this.integer(reader.i16(), code);
      case Code.Int32:
        return this.integer(reader.i32(), code);
      case Code.Shared8:
        return this.shared(reader.u8(), reader.offset - 2);
      case Code.Shared16: {
        const number = reader.u16();
        if (number < 256) this.noteLong(code);
        return this.shared(number, reader.offset - 3);
      }
      case Code.FloatBig:
      case Code.FloatLittle: {
        const float = readFloat(reader, code === Code.FloatBig);
        this.tally.add(2, 1);
        return float;
      }
      default:
        return this.rare(code);
    }
  }

  /** Makes a block's fields, which the codes that follow will fill. */
  private open(size: number): Value[] {
    if (size === 0) return [];
    this.budget?.spend(this.reader, size);
    this.tally.add(size, size);
    return (this.opened = new Array<Value>(size));
  }

  private rare(code: Code): Value {
    const { reader } = this;
    const start = reader.offset - 1;
    switch (code) {
      case Code.Int64:
        return this.integer(this.wideInteger(), code);
      case Code.Shared32:
      case Code.Shared64:
        return this.shared(this.number(SHARED, code), start);
      case Code.String8:
      case Code.String32:
      case Code.String64:
        return this.text(this.number(STRINGS, code, (size) => size < Code.SmallString));
      case Code.Block32:
      case Code.Block64:
        return this.block(code);
      case Code.CodePointer:
        return { type: "code", offset: reader.u32(), digest: reader.bytes(DIGEST_SIZE) };
      case Code.Infix: {
        const infix: Infix = { type: "infix", offset: reader.u32(), closure: 0 };
        if (reader.source[reader.offset] === Code.Infix)
          reader.fail("invalid", "an infix pointer cannot lead to another", start);
        (this.infixes ??= []).push([infix, (this.opened = new Array<Value>(1))]);
        return infix;
      }
      case Code.Custom:
      case Code.CustomSized:
      case Code.CustomFixed: {
        const block = readCustom(reader, code, this.codecs, (sizes) => this.measure(sizes));
        this.tally.addCustom(sizesOf(block));
        return block;
      }
      default:
        return (
          this.floats(code) ?? reader.fail("invalid", `0x${code.toString(16)} is no code`, start)
        );
    }
  }

  /** The length of an unknown custom block's payload, if the data settles it. */
  private measure(stated: Sizes | undefined): number | undefined {
    let missing = this.fields.length - this.index - 1;
    for (let outer = this.outer; outer; outer = outer.outer)
      missing += outer.fields.length - outer.index;
    if (missing === 0) return this.reader.remaining;
    if (!stated) return undefined;
    const tally = Object.assign(new Tally(), this.tally);
    tally.addCustom(stated);
    return findPayloadLength(this.reader, this.header, this.codecs, tally, missing);
  }

  private integer(value: number | bigint, code: Code): Value {
    if ((value >= 0 && value < Code.SmallInt) || INTEGERS[integerStep(value)][0] !== code)
      this.noteLong(code);
    return value;
  }

  private wideInteger(): number | bigint {
    const { reader } = this;
    const value = narrowInteger(reader.i64());
    if (typeof value === "bigint" && BigInt.asIntN(INTEGER_BITS, value) !== value) {
      reader.fail("invalid", `${value} has more than ${INTEGER_BITS} bits`, reader.offset - 8);
    }
    return value;
  }

  /** The unsigned number after a code. `isSmall` says if it would have fitted in the code itself. */
  private number(ladder: Ladder, code: Code, isSmall?: (value: number) => boolean): number {
    const { reader } = this;
    const step = ladder.findIndex((entry) => entry[0] === code);
    const size = ladder[step][1];
    const value =
      size === 1
        ? reader.u8()
        : size === 2
          ? reader.u16()
          : size === 4
            ? reader.u32()
            : readLong(reader);
    if (step !== stepFor(ladder, value) || isSmall?.(value)) this.noteLong(code);
    return value;
  }

  private noteLong(code: Code): void {
    this.budget?.spend(this.reader, OBJECT_WEIGHT);
    (this.longCodes ??= []).push([this.ordinal, code]);
  }

  private text(length: number): Value {
    const { source } = this.reader;
    const start = this.reader.take(length);
    const end = start + length;
    this.tally.addString(length);
    return { type: "string", value: textAt(source, start, length) ?? source.slice(start, end) };
  }

  private shared(number: number, start: number): Value {
    const count = Math.min(this.tally.objects, this.objects.length);
    const index = this.header.kind === "compressed" ? number : this.tally.objects - number;
    if (index >= 0 && index < count) return this.objects[index];
    return this.reader.fail(
      "invalid",
      `a reference leads to object ${index}, but there are ${count} so far`,
      start,
    );
  }

  private block(code: Code): Value {
    const start = this.reader.offset - 1;
    const word = this.number(BLOCKS, code, (bits) => bits < 8 * SIZE_UNIT && bits % SIZE_UNIT < 16);
    const [size, colour, tag] = [Math.floor(word / SIZE_UNIT), (word % SIZE_UNIT) >> 8, word % 256];
    if (tag > HIGHEST_TAG)
      this.reader.fail("invalid", `a block of fields cannot have the tag ${tag}`, start);
    if (size > this.room) this.refuseRoom(size, start);
    const fields = this.open(size);
    if (tag === 0 && colour === 0) return fields;
    const block: Block = { type: "block", tag, fields };
    if (colour > 0) block.colour = colour;
    return block;
  }

  private floats(code: Code): Value | undefined {
    const ladder = [FLOATS_LITTLE, FLOATS_BIG].find((candidate) =>
      candidate.some((entry) => entry[0] === code),
    );
    if (!ladder) return undefined;
    const array: FloatArray = { type: "floats", values: [] };
    const count = this.number(ladder, code);
    if (count <= this.reader.remaining) this.budget?.spend(this.reader, count);
    array.values = readFloats(this.reader, count, ladder === FLOATS_BIG, array);
    this.tally.add(2 * array.values.length, array.values.length);
    return array;
  }

  private refuseRoom(size: number, start: number): never {
    const { reader, maxValues, header } = this;
    if (maxValues < header.plainLength)
      reader.fail("limit", `there are more values than the limit of ${maxValues}`, start);
    return reader.fail(
      "truncated",
      `the data has no room for a block of ${size} more fields`,
      start,
    );
  }

  /** Gives what is to be kept of the value. */
  private report(start: number, objectCount: number, value: Value): Value {
    const { reader, header, observe } = this;
    if (reader.spans) this.addSpan(start, reader.offset, objectCount, value);
    if (!observe) return value;
    const code = (this.observed ??= {
      reader,
      header,
      start,
      value,
      fieldCount: 0,
      isObject: false,
    });
    code.start = start;
    code.value = value;
    code.fieldCount = this.opened?.length ?? 0;
    code.isObject = this.tally.objects > objectCount;
    return observe(code) ? value : 0;
  }

  private addSpan(start: number, end: number, objectCount: number, value: Value): void {
    const name =
      typeof value !== "object"
        ? "integer"
        : this.reader.source[start] < Code.SmallBlock
          ? "reference"
          : "atom";
    const path =
      this.tally.objects > objectCount ? this.pathTo("objects", objectCount) : this.pathTo(name);
    this.reader.spans?.push({ offset: start, length: end - start, path });
  }

  private pathTo(...steps: (string | number)[]): string {
    return formatPath([...this.reader.path, ...steps]);
  }
}
