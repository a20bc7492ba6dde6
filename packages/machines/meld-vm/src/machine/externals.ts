import { countOf } from "@vm/asm";
import { BUILT_IN_SIGNATURES } from "../built-ins.js";
import type { Type } from "../model.js";
import { formatType } from "../types.js";
import { toValue } from "./convert.js";
import { describeCell } from "./facts.js";
import { trap } from "./faults.js";
import { LIBRARY, type BuiltIn } from "./library.js";
import type { Operation } from "./link.js";
import type { Outside } from "./outside.js";
import type { State } from "./state.js";
import { conforms, Cons, itemsOf, listOf, type Datum } from "./values.js";

/** What a `call` or `calle` names. */
export interface Callee {
  name: string;
  result: Type;
  parameters: Type[];
  /** The library's function, which the host may replace. */
  builtIn: BuiltIn | undefined;
}

export const BUILT_INS = /* @__PURE__ */ BUILT_IN_SIGNATURES.map(
  ([name, result, ...parameters]): Callee => ({ name, result, parameters, builtIn: LIBRARY[name] }),
);

/** Undefined if the instruction names a function that the program has to declare. */
export function builtInOf({ instruction, number }: Operation): Callee | undefined {
  return instruction.op === "call" ? BUILT_INS.at(number) : undefined;
}

/** Whether a call is of a built-in that involves neither the host nor the clock. */
export function isSelfContained(callee: Callee | undefined, outside: Outside): boolean {
  return (
    callee?.builtIn !== undefined && callee.name !== "wastetime" && !outside.supplies(callee.name)
  );
}

export function callExternal(state: State, operation: Operation, args: readonly Datum[]): Datum {
  const { name, result, parameters, builtIn } =
    builtInOf(operation) ?? declared(state, operation.number);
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
  if (!builtIn) trap("external", `the host has no external ${name}`);
  const plain = args.map((arg) => (arg === null || arg instanceof Cons ? itemsOf(arg) : arg));
  const value = builtIn.apply(state, plain as never[]);
  return state.made(Array.isArray(value) ? listOf(value) : value);
}

function declared({ image: { program } }: State, id: number): Callee {
  const external = program.externals.find((known) => known.id === id);
  if (!external) trap("external", `no external has the number ${id}`);
  const { name, result, parameters } = external;
  return {
    name,
    result: program.types[result],
    parameters: parameters.map((type) => program.types[type]),
    builtIn: undefined,
  };
}
