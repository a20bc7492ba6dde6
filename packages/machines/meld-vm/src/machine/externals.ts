import { countOf } from "@vm/asm";
import { BUILT_IN_SIGNATURES } from "../built-ins.js";
import type { Type } from "../model.js";
import { formatType } from "../types.js";
import { toValue } from "./convert.js";
import { describeCell } from "./facts.js";
import { trap } from "./faults.js";
import { LIBRARY } from "./library.js";
import type { Operation } from "./link.js";
import type { State } from "./state.js";
import { conforms, Cons, itemsOf, listOf, type Datum } from "./values.js";

type Signature = readonly [name: string, result: Type, ...parameters: Type[]];

/** A function of the library takes and gives lists as arrays. */
type Plain = number | string | number[];

export function callExternal(
  state: State,
  { instruction, number }: Operation,
  args: readonly Datum[],
): Datum {
  const builtIn = instruction.op === "call" ? BUILT_IN_SIGNATURES.at(number) : undefined;
  const [name, result, ...parameters] = builtIn ?? declared(state, number);
  if (args.length !== parameters.length) {
    trap(
      "external",
      `${name} takes ${countOf(parameters.length, "argument")}, but is given ${args.length}`,
    );
  }
  parameters.forEach((type, index) => {
    if (conforms(args[index], type)) return;
    trap(
      "type",
      `argument ${index + 1} of ${name} is ${describeCell(args[index])}, which is not of type ${formatType(type)}`,
    );
  });

  const { outside } = state;
  if (outside.supplies(name)) {
    const datum = outside.call(
      name,
      args.map((arg, at) => toValue(arg, parameters[at])),
      result,
    );
    state.mustYield = outside.port.shouldYield;
    return state.made(datum);
  }
  const own =
    (builtIn && LIBRARY[builtIn[0]]) ?? trap("external", `the host has no external ${name}`);
  const plain = args.map((arg) => (arg === null || arg instanceof Cons ? itemsOf(arg) : arg));
  const value: Plain = own.apply(state, plain as never[]);
  return state.made(Array.isArray(value) ? listOf(value) : value);
}

function declared({ image: { program } }: State, id: number): Signature {
  const external = program.externals.find((known) => known.id === id);
  if (!external) trap("external", `no external has the number ${id}`);
  const { name, result, parameters } = external;
  return [name, program.types[result], ...parameters.map((type) => program.types[type])];
}
