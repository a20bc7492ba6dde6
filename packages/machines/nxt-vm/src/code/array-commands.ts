import { isSigned, narrow, narrowFloat, toInteger, type Kind } from "../data/scalars.js";

/** A command of `arrop` that makes one number of an array. `cut` rounds as the firmware's sum does. */
interface Statistic {
  measure(values: number[], cut: (value: number) => number): number;
}

/** A command of `arrop` that makes another array. */
interface Rearrangement {
  rearrange(values: number[]): number[];
}

const sum: Statistic["measure"] = (values, cut) =>
  values.reduce((total, value) => cut(total + value), 0);
const mean: Statistic["measure"] = (values, cut) =>
  Math.fround(Math.fround(sum(values, cut)) / values.length);
const deviation: Statistic["measure"] = (values, cut) => {
  const centre = mean(values, cut);
  const squares = values.map((value) => Math.fround(Math.fround(value - centre) ** 2));
  return Math.fround(Math.sqrt(Math.fround(sum(squares, Math.fround) / (values.length - 1))));
};
const sumOfSquares: Statistic["measure"] = (values, cut) =>
  sum(
    values.map((value) => (cut === Math.fround ? cut(value * value) : Math.imul(value, value))),
    cut,
  );
const extreme = (choose: (a: number, b: number) => number): Statistic => ({
  measure: (values) => values.reduce((best, value) => choose(best, value), values.at(0) ?? 0),
});
const shiftCase = (first: string, by: number): Rearrangement => ({
  rearrange(values) {
    const start = first.charCodeAt(0);
    return values.map((code) => (code >= start && code < start + 26 ? code + by : code));
  },
});

/** The commands of `arrop`. A command's number is its index here. */
export const ARRAY_COMMANDS: (Statistic | Rearrangement)[] = [
  { measure: sum },
  { measure: mean },
  { measure: sumOfSquares },
  { measure: deviation },
  extreme(Math.min),
  extreme(Math.max),
  { rearrange: (values) => values.sort((a, b) => a - b) },
  shiftCase("a", -32),
  shiftCase("A", 32),
];

/** The destination's type decides the arithmetic: for an integer, each float is rounded first. */
export function summarize(command: Statistic, values: number[], from: Kind, to: Kind): number {
  if (to === "float") {
    return narrowFloat(command.measure(values.map(Math.fround), Math.fround) || 0, to);
  }
  const cut = (value: number): number => narrow(value, isSigned(to) ? "slong" : "ulong");
  const integers = values.map((value) => cut(toInteger(value, from)));
  return narrow(command.measure(integers, cut), to);
}
