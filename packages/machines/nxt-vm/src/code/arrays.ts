import type { Item, PlainValue } from "@vm/nxt-rxe";
import { isNumeric, narrow, narrowFloat, refuse } from "../data/scalars.js";
import { converter, describe, isSameType } from "../data/values.js";
import type { Compiler, Operands } from "./context.js";

/** The firmware's counts have 16 bits. */
const COUNT_MASK = 0xffff;

const depthOf = ({ kind, parts }: Item): number => (kind === "array" ? 1 + depthOf(parts[0]) : 0);

/** Takes the elements that an index and a count choose, both of which may be absent. */
export function slicer(operands: Operands, at: number): <Element>(all: Element[]) => Element[] {
  const [start, count] = [operands.unsigned(at, 0), operands.unsigned(at + 1, Infinity)];
  return (all) => all.slice(start(), start() + count());
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const mean = (values: number[]): number => sum(values) / values.length;
const shiftCase = (first: number, by: number) => (values: number[]) =>
  values.map((code) => (code >= first && code < first + 26 ? code + by : code));

/** The commands of OP_ARROP, by their numbers. */
const ARRAY_COMMANDS: ((values: number[]) => number | number[])[] = [
  sum,
  mean,
  (values) => sum(values.map((value) => value * value)),
  (values) => {
    const centre = mean(values);
    return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
  },
  (values) => values.reduce((least, value) => Math.min(least, value), values.at(0) ?? 0),
  (values) => values.reduce((most, value) => Math.max(most, value), values.at(0) ?? 0),
  (values) => values.sort((a, b) => a - b),
  shiftCase(97, -32),
  shiftCase(65, 32),
];
const FIRST_LIST_COMMAND = 6;

export const ARRAYS: Record<string, Compiler> = {
  mov(operands, { memory }) {
    const [target, source] = [operands.item(0), operands.item(1)];
    const convert = converter(target, source);
    return () => memory.store(target, convert(memory.load(source)));
  },

  set(operands, { firmware }) {
    const { kind } = operands.scalar(0);
    const set = operands.setter(0);
    // The enhanced firmware skips a float. The standard one has no defined result.
    return () => (kind === "float" && firmware === "enhanced" ? undefined : set(operands.args[1]));
  },

  index(operands, { memory }) {
    const [target, source, index] = [operands.item(0), operands.array(1), operands.unsigned(2, 0)];
    const convert = converter(target, source.parts[0]);
    return () => {
      const elements = memory.arrays[source.id];
      const element =
        elements.at(index()) ??
        refuse(`index ${index() | 0} is outside an array of ${elements.length}`);
      memory.store(target, convert(element));
    };
  },

  replace(operands, { memory, firmware }) {
    const [target, source] = [operands.array(0), operands.array(1)];
    const [index, value] = [operands.unsigned(2, 0), operands.item(3)];
    const isRange =
      value.kind === "array" && (firmware === "standard" || depthOf(value) >= depthOf(target));
    const copy = converter(target, source);
    const [element] = target.parts;
    // The standard firmware takes a row for a range of rows, and then stores nothing.
    const isIgnored = isRange && depthOf(value) < depthOf(target);
    const convert = isIgnored ? (): PlainValue => [] : converter(isRange ? target : element, value);
    return () => {
      const [start, converted] = [index(), convert(memory.load(value))];
      const own = memory.arrays[source.id];
      const elements = (target === source ? own : copy(own)) as PlainValue[];
      const news = (isRange ? converted : [converted]) as PlainValue[];
      for (let at = 0; at < news.length && start + at < elements.length; at++) {
        elements[start + at] = news[at];
      }
      memory.store(target, elements);
    };
  },

  arrsize(operands, { memory }) {
    const [set, { id }] = [operands.setter(0), operands.array(1)];
    return () => set(memory.arrays[id].length);
  },

  arrbuild(operands, { memory }) {
    const target = operands.array(0);
    const readers = operands.args.slice(1).map((_, at): (() => PlainValue[]) => {
      const source = operands.item(at + 1);
      const isSpliced =
        isSameType(target, source) ||
        (source.kind === "array" && depthOf(source) === depthOf(target));
      const convert = converter(isSpliced ? target : target.parts[0], source);
      const read = (): PlainValue => convert(memory.load(source));
      return isSpliced ? (read as () => PlainValue[]) : () => [read()];
    });
    return () => {
      const elements: PlainValue[] = [];
      let size = 0;
      for (const read of readers) {
        for (const element of read()) {
          size += memory.sizeOfElement(target, element);
          elements.push(element);
        }
        memory.reserveFor(target, size);
      }
      memory.store(target, elements);
    };
  },

  arrsubset(operands, { memory }) {
    const [target, source, slice] = [operands.array(0), operands.array(1), slicer(operands, 2)];
    const convert = converter(target, source);
    return () => memory.store(target, convert(slice(memory.arrays[source.id])));
  },

  arrinit(operands, { memory }) {
    const [target, source, count] = [operands.array(0), operands.item(1), operands.unsigned(2, 0)];
    const convert = converter(target.parts[0], source);
    return () => {
      const [value, length] = [memory.load(source), count() & COUNT_MASK];
      const first = convert(value);
      memory.reserveFor(target, length * memory.sizeOfElement(target, first));
      const elements: PlainValue[] = [];
      while (elements.length < length)
        elements.push(typeof first === "number" ? first : convert(value));
      memory.store(target, elements);
    };
  },

  arrop(operands, { memory }) {
    const [code] = operands.args;
    const command = ARRAY_COMMANDS.at(code) ?? refuse(`there is no array command ${code}`);
    const target = code < FIRST_LIST_COMMAND ? operands.scalar(1) : operands.array(1);
    const [source, slice] = [operands.array(2), slicer(operands, 3)];
    if (!isNumeric(source.parts[0]))
      refuse(`an array of numbers is needed, not ${describe(source)}`);
    const convert = target.kind === "array" ? converter(target, source) : undefined;
    const cut = source.parts[0].kind === "float" ? narrowFloat : narrow;
    return () => {
      const result = command(slice(memory.arrays[source.id] as number[]));
      memory.store(target, convert ? convert(result) : cut((result as number) || 0, target.kind));
    };
  },

  addrof(operands, { program }) {
    const set = operands.setter(0);
    let item = operands.item(1);
    while (item.kind === "cluster" && item.parts.length > 0) item = item.parts[0];
    return () => set(program.layout.records[item.id][2]);
  },
};
