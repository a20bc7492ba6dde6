import type { BuiltInName } from "../built-ins.js";
import { exceed, trap } from "./faults.js";
import * as floats from "./float-lists.js";
import { formatFixed } from "./floats.js";
import type { State } from "./state.js";

/** A function of the library takes and gives lists as arrays. */
export type Plain = number | string | number[];

export type BuiltIn = (this: State, ...args: never[]) => Plain;

const MIN_INT = -(2 ** 31);
const MAX_INT = 2 ** 31 - 1;

/** The built-in externals. */
export const LIBRARY: Readonly<Record<BuiltInName, BuiltIn | undefined>> = {
  sigmoid: (x: number) => 1 / (1 + Math.exp(-x)),
  intpower: power,
  truncate(x: number, digits: number) {
    const scale = Math.fround(10 ** digits);
    return Math.fround(Math.floor(x * scale) / scale);
  },
  randint(count: number) {
    if (count < 1) trap("external", `randint needs a positive number, but is given ${count}`);
    return Math.floor(this.random() * count);
  },

  normalize: floats.normalize,
  damp: floats.damp,
  divide: floats.divide,
  addfloatlists: floats.add,
  residual: floats.residual,
  convolve(matrix: number[], list: number[]) {
    if (list.length * list.length > this.limits.maxCells) exceed(this.limits, "maxCells");
    return floats.convolve(matrix, list);
  },

  intlistlength: (list: number[]) => list.length,
  intlistnth: (list: number[], index: number) => list[index] ?? -1,
  intlistsub: (list: number[], from: number, to: number) =>
    list.slice(Math.max(0, from), Math.max(0, to)),
  intlistappend: (left: number[], right: number[]) => left.concat(right),
  intlistsort: (list: number[]) => list.sort((a, b) => a - b),
  intlistremoveduplicates: (list: number[]) => [...new Set(list)],
  intlistequal: (left: number[], right: number[]) =>
    Number(left.length === right.length && left.every((item, index) => item === right[index])),
  intlistdiff(left: number[], right: number[]) {
    const unwanted = new Set(right);
    return left.filter((item) => !unwanted.has(item));
  },
  demergemessages: (left: number[], right: number[]) =>
    left
      .slice(0, right.length)
      .map((item, index) => item | right[index])
      .reverse(),
  degeneratevector(count: number, bits: number) {
    if (count > this.limits.maxValueSize) exceed(this.limits, "maxValueSize");
    // The top bit that is used has a chance of a half, the next of a quarter, and so on.
    const draw = (): number => Math.floor(-Math.log2(1 - this.random()));
    return Array.from({ length: count }, () => 1 << Math.max(0, bits - 2 - draw()));
  },

  nodelistlength: (list: number[]) => list.length,
  nodelistremove: (list: number[], node: number) => list.filter((item) => item !== node),
  nodelistcount: (list: number[], node: number) => list.filter((item) => item === node).length,
  nodelistappend: (left: number[], right: number[]) => left.concat(right),
  nodelistreverse: (list: number[]) => list.reverse(),
  nodelistlast: (list: number[]) => list.at(-1) ?? trap("empty-list", "the list is empty"),

  concatenate: (left: string, right: string) => left + right,
  str2float: (text: string) =>
    Number(/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/i.exec(text)?.[0] ?? 0),
  str2int: leadingInt,
  str2intlist: (text: string) => text.split(/[, ]+/).filter(Boolean).map(leadingInt),
  // What x86 gives for a float that no int can hold.
  float2int: (x: number) => (x > MIN_INT && x < MAX_INT + 1 ? x | 0 : MIN_INT),
  int2str: (value: number) => String(value),
  float2str: formatFixed,
  node2int: (node: number) => node | 0,

  wastetime(milliseconds: number) {
    this.time += Math.max(0, milliseconds);
    return milliseconds;
  },
  nodepriority: () => 0,
  "cpu-id": () => 0,
  // It reads files, so only a host can supply it.
  filecountwords: undefined,
};

function power(base: number, exponent: number): number {
  let result = 1;
  for (
    let square = base, rest = exponent;
    rest > 0;
    rest >>= 1, square = Math.imul(square, square)
  ) {
    if (rest & 1) result = Math.imul(result, square);
  }
  return result;
}

/** As a C++ stream reads it: 0 if there is none, and the nearest int if it is too large. */
function leadingInt(text: string): number {
  return Math.min(MAX_INT, Math.max(MIN_INT, parseInt(text, 10))) | 0;
}
