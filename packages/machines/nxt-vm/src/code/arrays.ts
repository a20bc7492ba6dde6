import type { Firmware, Item, PlainValue } from "@vm/nxt-rxe";
import { hasArray, type Memory } from "../data/memory.js";
import { isNumeric, narrow, refuse, type Kind } from "../data/scalars.js";
import { converter, describe, isSameType } from "../data/values.js";
import { ARRAY_COMMANDS, summarize } from "./array-commands.js";
import type { Compiler, Operands } from "./context.js";

/** The firmware's counts have 16 bits. */
const COUNT_MASK = 0xffff;

const depthOf = ({ kind, parts }: Item): number => (kind === "array" ? 1 + depthOf(parts[0]) : 0);
const leafOf = (item: Item): Item => (item.kind === "array" ? leafOf(item.parts[0]) : item);

/** Takes the elements that an index and a count choose, both of which may be absent. */
export function slicer(operands: Operands, at: number): <Element>(all: Element[]) => Element[] {
  const [start, count] = [operands.unsigned(at, 0), operands.unsigned(at + 1, Infinity)];
  return (all) => all.slice(start(), start() + count());
}

/** What `set` stores in an integer. Only the enhanced firmware extends the immediate's sign. */
export function constantOf(immediate: number, kind: Kind, firmware: Firmware): number {
  return narrow(immediate, firmware === "enhanced" && kind === "slong" ? "sword" : kind);
}

/** Whether two clusters are of one type with no arrays. Their cells never hold on to a list. */
function isSameRecord(a: Item, b: Item): boolean {
  return a.kind === "cluster" && !hasArray(a) && isSameType(a, b);
}

/** Makes what gives a variable the value of a source. */
function mover(memory: Memory, target: Item, source: Item): (value: PlainValue) => void {
  const convert = converter(target, source);
  if (isSameRecord(target, source)) return (value) => memory.store(target, value);
  if (isSameType(target, source)) return (value) => memory.store(target, convert(value));
  return (value) => memory.store(target, convert(value, memory.load(target)));
}

/**
 * Whether `arrbuild` takes a source's elements, and not the source as one element. The firmware
 * does so only for the destination's own type, and has no defined result for other numbers.
 */
function isSpliced(target: Item, source: Item): boolean {
  if (isSameType(target, source)) return true;
  return depthOf(source) === depthOf(target) && isNumeric(leafOf(target));
}

export const ARRAYS: Record<string, Compiler> = {
  mov(operands, { memory }) {
    const [target, source] = [operands.item(0), operands.item(1)];
    const move = mover(memory, target, source);
    return () => move(memory.load(source));
  },

  set(operands, { firmware }) {
    const { kind } = operands.scalar(0);
    const set = operands.setter(0);
    // The enhanced firmware skips a float. The standard one has no defined result.
    return () => (kind === "float" && firmware === "enhanced" ? undefined : set(operands.args[1]));
  },

  index(operands, { memory }) {
    const [target, source, index] = [operands.item(0), operands.array(1), operands.unsigned(2, 0)];
    const move = mover(memory, target, source.parts[0]);
    return () => {
      const elements = memory.arrays[source.id];
      const element =
        elements.at(index()) ??
        refuse(`index ${index() | 0} is outside an array of ${elements.length}`);
      move(element);
    };
  },

  replace(operands, { memory, firmware }) {
    const [target, source] = [operands.array(0), operands.array(1)];
    const [index, value] = [operands.unsigned(2, 0), operands.item(3)];
    const copy = converter(target, source);
    const extraDepth = depthOf(source) - depthOf(value);
    // The standard firmware takes any array for a range, so a row of numbers stores nothing.
    const isRange = firmware === "standard" ? value.kind === "array" : extraDepth === 0;
    const isIgnored = firmware === "enhanced" && !isRange && extraDepth !== 1;
    const convert = isIgnored
      ? undefined
      : converter(target.parts[0], isRange ? value.parts[0] : value);
    if (target === source && isSameRecord(target.parts[0], value)) {
      return () => {
        const elements = memory.arrays[target.id];
        if (index() < elements.length) elements[index()] = memory.load(value);
        memory.store(target, elements);
      };
    }
    return () => {
      const [start, given] = [index(), memory.load(value)];
      const own = memory.arrays[source.id];
      const elements = (target === source ? own : copy(own)) as PlainValue[];
      const news = isRange ? (given as PlainValue[]).slice() : [given];
      for (let at = 0; convert && at < news.length && start + at < elements.length; at++) {
        elements[start + at] = convert(news[at], elements[start + at]);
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
    const sources = operands.args.slice(1).map((_, at) => {
      const source = operands.item(at + 1);
      const isWhole = isSpliced(target, source);
      const convert = converter(target.parts[0], isWhole ? source.parts[0] : source);
      return { source, isWhole, convert };
    });
    return () => {
      const old = memory.arrays[target.id];
      const elements: PlainValue[] = [];
      let size = 0;
      for (const { source, isWhole, convert } of sources) {
        const value = memory.load(source);
        for (const given of isWhole ? (value as PlainValue[]) : [value]) {
          const element = convert(given, old[elements.length]);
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
    const move = mover(memory, target, source);
    return () => move(slice(memory.arrays[source.id]));
  },

  arrinit(operands, { memory }) {
    const [target, source, count] = [operands.array(0), operands.item(1), operands.unsigned(2, 0)];
    const convert = converter(target.parts[0], source);
    return () => {
      const [value, length] = [memory.load(source), count() & COUNT_MASK];
      const first = convert(value);
      memory.reserveFor(target, length * memory.sizeOfElement(target, first));
      const old = memory.arrays[target.id];
      const elements: PlainValue[] = [];
      while (elements.length < length)
        elements.push(typeof first === "number" ? first : convert(value, old[elements.length]));
      memory.store(target, elements);
    };
  },

  arrop(operands, { memory }) {
    const [code] = operands.args;
    const command = ARRAY_COMMANDS.at(code) ?? refuse(`there is no array command ${code}`);
    const target = "rearrange" in command ? operands.array(1) : operands.scalar(1);
    const [source, slice] = [operands.array(2), slicer(operands, 3)];
    if (!isNumeric(source.parts[0]))
      refuse(`an array of numbers is needed, not ${describe(source)}`);
    const read = (): number[] => slice(memory.arrays[source.id] as number[]);
    if ("rearrange" in command) {
      const convert = converter(target, source);
      return () => memory.store(target, convert(command.rearrange(read())));
    }
    return () =>
      memory.store(target, summarize(command, read(), source.parts[0].kind, target.kind));
  },

  addrof(operands, { program }) {
    const set = operands.setter(0);
    let item = operands.item(1);
    while (item.kind === "cluster" && item.parts.length > 0) item = item.parts[0];
    return () => set(program.layout.records[item.id][2]);
  },
};
