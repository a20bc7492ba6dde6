import type { Reader } from "@vm/binary";
import { Code, integerStep, type Tally } from "./codes.js";
import type { Header } from "./header.js";
import type { Value } from "./model.js";
import { textAt } from "./strings.js";

/** So many pairs fill V8's young generation, which has 16 MB. */
const LARGE_GRAPH = 250_000;
/**
 * A run ends after so many codes. In a longer loop V8 may optimise the loop but not the function
 * around it, so that each later call starts slowly.
 */
const RUN_LENGTH = 1000;
const FIRST_BLOCK_WITH_FIELDS = 0x90;

/** A block that waits while one of its fields is read, and the one that waits for it. */
export interface Unfinished {
  fields: Value[];
  index: number;
  outer: Unfinished | undefined;
}

/** How far a value has been read. */
export interface Filling {
  readonly reader: Reader;
  readonly header: Header;
  readonly tally: Tally;
  /** What references may lead to, by number. */
  readonly objects: Value[];
  /** The next value belongs at {@link index} of these. */
  fields: Value[];
  index: number;
  outer: Unfinished | undefined;
  /** How many more fields may open. Each takes a byte at least, which bounds what is allocated. */
  room: number;
  /** How many codes have been read. */
  ordinal: number;
}

/**
 * The fields of a block in a large value. V8 learns that the arrays of these literals survive, and
 * then makes them in the old generation, which saves copying each one twice. It does not do so for
 * `new Array` or for a literal of constants. Small values must stay away from them: they would undo
 * the lesson, or pay for it.
 */
function createLastingFields(size: number, filler: Value): Value[] {
  if (size === 2) return [filler, filler];
  if (size === 1) return [filler];
  if (size === 3) return [filler, filler, filler];
  return size === 4 ? [filler, filler, filler, filler] : new Array<Value>(size);
}

/** A literal that only large values use, for the reason that {@link createLastingFields} gives. */
function createLastingText(value: string): Value {
  return { type: "string", value };
}

function createLastingFloat(value: number): Value {
  return { type: "float", value };
}

/**
 * Reads a run of the commonest codes with its state in local variables, and says whether a field is
 * still waiting. It stops before anything else, which includes every error.
 */
export function fillUsual(state: Filling): boolean {
  const { reader, objects, tally } = state;
  const { source, view, end } = reader;
  const isLarge = objects.length >= LARGE_GRAPH;
  const isRelative = state.header.kind !== "compressed";
  let { offset } = reader;
  let { fields, index, outer, room } = state;
  let { objects: count, words32, words64 } = tally;
  let codes = 0;
  for (; codes < RUN_LENGTH && offset < end && index < fields.length; codes++) {
    const code: Code = source[offset];
    if (code >= FIRST_BLOCK_WITH_FIELDS) {
      const size = (code >> 4) & 7;
      if (size > room) break;
      const opened = isLarge ? createLastingFields(size, objects) : new Array<Value>(size);
      const value: Value =
        (code & 15) === 0 ? opened : { type: "block", tag: code & 15, fields: opened };
      if (count < objects.length) objects[count] = value;
      fields[index++] = value;
      if (index < fields.length) outer = { fields, index, outer };
      fields = opened;
      index = 0;
      room -= size;
      count++;
      words32 += 1 + size;
      words64 += 1 + size;
      offset++;
      continue;
    }
    let value: Value;
    if (code >= Code.SmallInt) {
      if (code >= Code.SmallBlock) break;
      value = code - Code.SmallInt;
      offset++;
    } else if (code >= Code.SmallString) {
      const length = code - Code.SmallString;
      const text = offset + length < end ? textAt(source, offset + 1, length) : undefined;
      if (text === undefined) break;
      value = isLarge ? createLastingText(text) : { type: "string", value: text };
      if (count < objects.length) objects[count] = value;
      count++;
      words32 += 2 + (length >> 2);
      words64 += 2 + (length >> 3);
      offset += 1 + length;
    } else if (code === Code.FloatLittle && offset + 8 < end) {
      const float = view.getFloat64(offset + 1, true);
      if (Number.isNaN(float)) break;
      value = isLarge ? createLastingFloat(float) : { type: "float", value: float };
      if (count < objects.length) objects[count] = value;
      count++;
      words32 += 3;
      words64 += 2;
      offset += 9;
    } else {
      // The codes for integers, and then those for references, are in the order of their widths.
      const step = code & 3;
      const width = 1 << step;
      if (code > Code.Shared32 || step === 3 || offset + width >= end) break;
      const number =
        step === 0
          ? view.getInt8(offset + 1)
          : step === 1
            ? view.getInt16(offset + 1)
            : view.getInt32(offset + 1);
      if (code < Code.Shared8) {
        if (integerStep(number) !== step || (number >= 0 && number < Code.SmallInt)) break;
        value = number;
      } else {
        const distance = step === 2 ? number : number & (step === 0 ? 0xff : 0xffff);
        const target = isRelative ? count - distance : distance;
        const isShortest = step === 0 || distance >= 1 << (8 * step);
        if (!isShortest || target < 0 || target >= count || target >= objects.length) break;
        value = objects[target];
      }
      offset += 1 + width;
    }
    fields[index++] = value;
    if (index === fields.length && outer !== undefined) ({ fields, index, outer } = outer);
  }
  reader.offset = offset;
  state.ordinal += codes;
  tally.objects = count;
  tally.words32 = words32;
  tally.words64 = words64;
  if (index === fields.length) return false;
  state.fields = fields;
  state.index = index;
  state.outer = outer;
  state.room = room;
  return true;
}
