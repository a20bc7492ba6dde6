import * as java from "@vm/java-class";
import type { ConstantArray, ConstantValue } from "../model/index.js";
import { fromReal, pushedBy, pushInstruction, toReal } from "./constants.js";

interface Element {
  type: java.PrimitiveName;
  store: java.OpName<"none">;
  kind: java.NumberConstant["kind"];
  /** The values that a store keeps as they are, for a type narrower than `int`. */
  range?: [min: number, max: number];
}

const ELEMENTS: Record<ConstantArray["type"], Element> = {
  "[Z": { type: "boolean", store: "bastore", kind: "Integer", range: [0, 1] },
  "[B": { type: "byte", store: "bastore", kind: "Integer", range: [-0x80, 0x7f] },
  "[C": { type: "char", store: "castore", kind: "Integer", range: [0, 0xffff] },
  "[S": { type: "short", store: "sastore", kind: "Integer", range: [-0x8000, 0x7fff] },
  "[I": { type: "int", store: "iastore", kind: "Integer" },
  "[J": { type: "long", store: "lastore", kind: "Long" },
  "[F": { type: "float", store: "fastore", kind: "Float" },
  "[D": { type: "double", store: "dastore", kind: "Double" },
};

/** The length and `newarray`. */
const HEAD = 2;
/** `dup`, the index, the value and the store. */
const STEP = 4;
/** The cells that filling takes above the array: its copy, an index and a long value. */
export const FILLING_CELLS = 4;

/** A run of instructions that `newconstarray` can replace. */
export interface FilledArray {
  array: ConstantArray;
  /** How many instructions it has. */
  length: number;
}

/** Recognises code at `start` that makes an array and stores a constant in each element in turn. */
export function matchFilledArray(code: java.Instruction[], start: number): FilledArray | undefined {
  const creation = code.at(start + 1);
  if (creation?.op !== "newarray") return undefined;
  const count = integerPushedBy(code[start]) ?? 0;
  const length = HEAD + STEP * count;
  if (count < 1 || start + length > code.length) return undefined;

  const type = `[${java.formatDescriptor({ kind: creation.type })}` as ConstantArray["type"];
  const values: ConstantValue[] = [];
  for (let at = start + HEAD; at < start + length; at += STEP) {
    const [copy, index, push, store] = code.slice(at, at + STEP);
    const value = elementOf(pushedBy(push), ELEMENTS[type]);
    const isStore = copy.op === "dup" && store.op === ELEMENTS[type].store;
    if (!isStore || integerPushedBy(index) !== values.length || value === undefined)
      return undefined;
    values.push(value);
  }
  if (type !== "[C") return { array: { type, values } as ConstantArray, length };

  // Readers may count a surrogate pair as one character or as two, and UTF-8 has no lone halves.
  const text = values.map((unit) => String.fromCharCode(unit as number)).join("");
  return /[\ud800-\udfff]/.test(text) ? undefined : { array: { type, values: text }, length };
}

/** The code that `newconstarray` stands for. */
export function fillArray(array: ConstantArray): java.Instruction[] {
  const { type, store } = ELEMENTS[array.type];
  return [
    pushInstruction(integer(array.values.length)),
    { op: "newarray", type },
    ...constantsOf(array).flatMap((constant, index): java.Instruction[] => [
      { op: "dup" },
      pushInstruction(integer(index)),
      pushInstruction(constant),
      { op: store },
    ]),
  ];
}

export function constantsOf({ type, values }: ConstantArray): java.NumberConstant[] {
  switch (type) {
    case "[C":
      return values.split("").map((unit) => integer(unit.charCodeAt(0)));
    case "[Z":
      return values.map((value) => integer(value === 0 ? 0 : 1));
    case "[J":
      return values.map((value) => ({ kind: "Long", value }));
    case "[F":
    case "[D":
      return values.map((value) => fromReal(type === "[F" ? "Float" : "Double", value));
    default:
      return values.map(integer);
  }
}

function integer(value: number): java.IntegerConstant {
  return { kind: "Integer", value };
}

function integerPushedBy(instruction: java.Instruction): number | undefined {
  const constant = pushedBy(instruction);
  return constant?.kind === "Integer" ? constant.value : undefined;
}

function elementOf(
  constant: java.Constant | undefined,
  element: Element,
): ConstantValue | undefined {
  if (constant?.kind !== element.kind) return undefined;
  if (constant.kind === "Long") return constant.value;
  if (constant.kind !== "Integer") return toReal(constant);
  const [min, max] = element.range ?? [-Infinity, Infinity];
  return constant.value >= min && constant.value <= max ? constant.value : undefined;
}
