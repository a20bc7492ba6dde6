import * as java from "@vm/java-class";
import { constantsOf } from "./convert/arrays.js";
import { loadedBy } from "./convert/constants.js";
import type { ConstantArray, Instruction } from "./model/index.js";

/** A name or a descriptor, which is quoted only if it could be misread. */
export function formatName(name: string): string {
  // A method type is printed as its text alone, by the rule for every name in a class file.
  return java.formatConstant({ kind: "MethodType", descriptor: name });
}

/** An instruction as `disassemble` prints it, without its `pc`. */
export function formatInstruction(instruction: Instruction): string {
  return `jeff_${instruction.op} ${listOperands(instruction).join(", ")}`.trimEnd();
}

function listOperands(instruction: Instruction): (string | number)[] {
  const loaded = loadedBy(instruction);
  if (loaded) return [java.formatConstant(loaded)];
  if ("default" in instruction) {
    const cases =
      "cases" in instruction
        ? instruction.cases.map(({ key, target }) => `${key}: ${target}`)
        : instruction.targets.map((target, at) => `${instruction.low + at}: ${target}`);
    return [...cases, `default: ${instruction.default}`];
  }
  if ("values" in instruction) return [instruction.type, formatElements(instruction)];
  if ("dimensions" in instruction) return [formatName(instruction.type), instruction.dimensions];
  if ("type" in instruction) return [formatName(instruction.type)];
  if ("class" in instruction) return [formatName(instruction.class)];
  if ("member" in instruction) {
    return [java.formatConstant({ kind: "Methodref", ...instruction.member })];
  }
  if ("increment" in instruction) return [instruction.local, instruction.increment];
  if ("local" in instruction) return [instruction.local];
  if ("target" in instruction) return [instruction.target];
  return instruction.op === "bipush" || instruction.op === "sipush" ? [instruction.value] : [];
}

function formatElements(array: ConstantArray): string {
  if (array.type === "[C") return java.formatConstant({ kind: "String", value: array.values });
  return `{${constantsOf(array).map(java.formatConstant).join(", ")}}`;
}
