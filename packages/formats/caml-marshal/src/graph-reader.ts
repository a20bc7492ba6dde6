import { DecodeError, decodeUtf8, formatPath, narrowInteger, type Reader } from "@vm/binary";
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
import { readFloats } from "./floats.js";
import { readLong, type Header } from "./header.js";
import type { Block, Float, FloatArray, Infix, Value } from "./model.js";

const INTEGER_BITS = 63;

/** Reads one value's data. It loops, and the last field of a block takes no stack, so a list is flat. */
export class GraphReader {
  readonly tally = new Tally();
  readonly longCodes: [number, number][] = [];
  /** How many codes have been read. */
  ordinal = 0;
  private readonly objects: Value[];
  /** The fields of the block that {@link other} has just returned. */
  private opened: Value[] | undefined = undefined;
  private readonly infixes: [Infix, Value[]][] = [];

  constructor(
    private readonly reader: Reader,
    private readonly header: Header,
    private readonly maxValues: number,
  ) {
    this.objects = new Array<Value>(header.objects);
  }

  read(): Value {
    try {
      const value = this.readAll();
      for (const [infix, [closure]] of this.infixes) infix.closure = closure;
      return value;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new DecodeError(
        error.code,
        error.offset,
        this.pathTo("objects", this.tally.objects),
        error.reason,
      );
    }
  }

  private readAll(): Value {
    const { reader, objects, tally } = this;
    const { source, end, spans } = reader;
    const outerFields: Value[][] = [];
    const outerIndexes: number[] = [];
    const root = new Array<Value>(1);
    let fields = root;
    let index = 0;
    let offset = reader.offset;
    // Each field takes a byte at least, which bounds what a file can make this allocate.
    let room = Math.min(end - offset, this.maxValues) - 1;

    for (;;) {
      if (offset >= end) reader.fail("truncated", "the data ends inside the value", end);
      const start = offset;
      const objectCount = tally.objects;
      const code: Code = source[offset++];
      let value: Value;
      let inner: Value[] | undefined;
      if (code >= Code.SmallBlock) {
        const size = (code >> 4) & 7;
        inner = new Array<Value>(size);
        value = (code & 15) === 0 ? inner : { type: "block", tag: code & 15, fields: inner };
        if (size > 0) tally.add(size, size);
      } else if (code >= Code.SmallInt) {
        value = code - Code.SmallInt;
      } else if (code >= Code.SmallString && offset + code - Code.SmallString <= end) {
        value = this.text(offset, (offset += code - Code.SmallString));
      } else if (code === Code.Shared8 && offset < end) {
        value = this.shared(source[offset++], start);
      } else if (code === Code.Shared16 && offset + 1 < end && source[offset] !== 0) {
        value = this.shared((source[offset++] << 8) | source[offset++], start);
      } else if (
        code === Code.Int16 &&
        offset + 1 < end &&
        source[offset] > 0 &&
        source[offset] < 0x80
      ) {
        value = (source[offset++] << 8) | source[offset++];
      } else {
        reader.offset = offset;
        value = this.other(code, room);
        offset = reader.offset;
        inner = this.opened;
        this.opened = undefined;
      }
      if (tally.objects > objectCount && objectCount < objects.length) objects[objectCount] = value;
      if (spans) this.addSpan(start, offset, objectCount, value);
      this.ordinal++;
      fields[index++] = value;

      if (inner !== undefined && inner.length > 0) {
        room -= inner.length;
        if (room < 0) this.refuseRoom(inner.length, start);
        if (index < fields.length) {
          outerFields.push(fields);
          outerIndexes.push(index);
        }
        fields = inner;
        index = 0;
      } else if (index === fields.length) {
        const outer = outerFields.pop();
        if (outer === undefined) break;
        fields = outer;
        index = outerIndexes.pop() ?? 0;
      }
    }
    reader.offset = offset;
    return root[0];
  }

  private other(code: Code, room: number): Value {
    const { reader } = this;
    const start = reader.offset - 1;
    switch (code) {
      case Code.Int8:
      case Code.Int16:
      case Code.Int32:
      case Code.Int64:
        return this.integer(code);
      case Code.Shared8:
      case Code.Shared16:
      case Code.Shared32:
      case Code.Shared64:
        return this.shared(this.number(SHARED, code), start);
      case Code.String8:
      case Code.String32:
      case Code.String64:
        return this.text(
          reader.take(this.number(STRINGS, code, (size) => size < Code.SmallString)),
          reader.offset,
        );
      case Code.Block32:
      case Code.Block64:
        return this.block(code, room);
      case Code.FloatBig:
      case Code.FloatLittle: {
        const float: Float = { type: "float", value: 0 };
        float.value = readFloats(reader, 1, code === Code.FloatBig, float)[0];
        this.tally.add(2, 1);
        return float;
      }
      case Code.CodePointer:
        return { type: "code", offset: reader.u32(), digest: reader.bytes(DIGEST_SIZE) };
      case Code.Infix: {
        const infix: Infix = { type: "infix", offset: reader.u32(), closure: 0 };
        if (reader.source[reader.offset] === Code.Infix)
          reader.fail("invalid", "an infix pointer cannot lead to another", start);
        this.infixes.push([infix, (this.opened = new Array<Value>(1))]);
        return infix;
      }
      case Code.Custom:
      case Code.CustomSized:
      case Code.CustomFixed: {
        const block = readCustom(reader, code);
        this.tally.addCustom(sizesOf(block));
        return block;
      }
      default:
        if (code >= Code.SmallString) reader.take(code - Code.SmallString);
        return (
          this.floats(code) ?? reader.fail("invalid", `0x${code.toString(16)} is no code`, start)
        );
    }
  }

  private integer(code: Code): number | bigint {
    const { reader } = this;
    const value =
      code === Code.Int8
        ? reader.i8()
        : code === Code.Int16
          ? reader.i16()
          : code === Code.Int32
            ? reader.i32()
            : narrowInteger(reader.i64());
    if (typeof value === "bigint" && BigInt.asIntN(INTEGER_BITS, value) !== value) {
      reader.fail("invalid", `${value} has more than ${INTEGER_BITS} bits`, reader.offset - 8);
    }
    if ((value >= 0 && value < Code.SmallInt) || INTEGERS[integerStep(value)][0] !== code)
      this.longCodes.push([this.ordinal, code]);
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
    if (step !== stepFor(ladder, value) || isSmall?.(value))
      this.longCodes.push([this.ordinal, code]);
    return value;
  }

  private text(start: number, end: number): Value {
    const { source } = this.reader;
    this.tally.addString(end - start);
    return { type: "string", value: decodeUtf8(source, start, end) ?? source.slice(start, end) };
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

  private block(code: Code, room: number): Value {
    const start = this.reader.offset - 1;
    const word = this.number(BLOCKS, code, (bits) => bits < 8 * SIZE_UNIT && bits % SIZE_UNIT < 16);
    const [size, colour, tag] = [Math.floor(word / SIZE_UNIT), (word % SIZE_UNIT) >> 8, word % 256];
    if (tag > HIGHEST_TAG)
      this.reader.fail("invalid", `a block of fields cannot have the tag ${tag}`, start);
    if (size > room) this.refuseRoom(size, start);
    const fields = (this.opened = new Array<Value>(size));
    if (size > 0) this.tally.add(size, size);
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
    array.values = readFloats(this.reader, this.number(ladder, code), ladder === FLOATS_BIG, array);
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
