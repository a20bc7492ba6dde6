import type * as java from "@vm/java-class";
import type { Instruction, Real } from "../model/index.js";

/** The instructions that push a constant, in the order of the constants from the lowest. */
const SMALL_CONSTANTS = {
  Integer: ["iconst_m1", "iconst_0", "iconst_1", "iconst_2", "iconst_3", "iconst_4", "iconst_5"],
  Long: ["lconst_0", "lconst_1"],
  Float: ["fconst_0", "fconst_1", "fconst_2"],
  Double: ["dconst_0", "dconst_1"],
} as const;

/** The constants that JEFF can load. */
export type Loadable = java.NumberConstant | { kind: "String"; value: string };

export function isLoadable(constant: java.Constant): constant is Loadable {
  return constant.kind === "String" || constant.kind in SMALL_CONSTANTS;
}

export function fitsSigned(value: number, bits: 8 | 16): boolean {
  return value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);
}

export function toReal({ value, nanBits }: java.FloatConstant): Real {
  return Number.isNaN(value) && nanBits !== undefined ? { nanBits } : value;
}

export function fromReal(kind: "Float" | "Double", real: Real): java.FloatConstant {
  return typeof real === "number" ? { kind, value: real } : { kind, value: NaN, ...real };
}

export function loadInstruction(constant: Loadable): java.Instruction {
  return {
    op: constant.kind === "Long" || constant.kind === "Double" ? "ldc2_w" : "ldc",
    constant,
  };
}

/** The shortest instruction of a class file that pushes a constant. */
export function pushInstruction(constant: Loadable): java.Instruction {
  if (constant.kind === "String") return loadInstruction(constant);
  const { kind } = constant;
  const value = Number(constant.value);
  const ops = SMALL_CONSTANTS[kind];
  const index = kind === "Integer" ? value + 1 : value;
  if (index in ops && !Object.is(value, -0)) return { op: ops[index] };
  if (kind !== "Integer" || !fitsSigned(value, 16)) return loadInstruction(constant);
  return { op: fitsSigned(value, 8) ? "bipush" : "sipush", value };
}

/** The constant that an instruction of a class file pushes, if that is all it does. */
export function pushedBy(instruction: java.Instruction | undefined): java.Constant | undefined {
  if (!instruction) return undefined;
  const { op } = instruction;
  if (op === "ldc" || op === "ldc_w" || op === "ldc2_w") return instruction.constant;
  if (op === "bipush" || op === "sipush") return { kind: "Integer", value: instruction.value };
  for (const kind of ["Integer", "Long", "Float", "Double"] as const) {
    const index = (SMALL_CONSTANTS[kind] as readonly string[]).indexOf(op);
    if (index < 0) continue;
    if (kind === "Long") return { kind, value: BigInt(index) };
    return kind === "Integer" ? { kind, value: index - 1 } : { kind, value: index };
  }
  return undefined;
}

/** The JEFF instruction that loads a constant from its class's data. */
export function lowerConstant(constant: Loadable): Instruction {
  switch (constant.kind) {
    case "String":
      return { op: "sldc", value: constant.value };
    case "Integer":
      return { op: "ildc", value: constant.value };
    case "Long":
      return { op: "lldc", value: constant.value };
    default:
      return { op: constant.kind === "Float" ? "fldc" : "dldc", value: toReal(constant) };
  }
}

/** The inverse of {@link lowerConstant}. Undefined for any other instruction. */
export function loadedBy(instruction: Instruction): Loadable | undefined {
  switch (instruction.op) {
    case "sldc":
      return { kind: "String", value: instruction.value };
    case "ildc":
      return { kind: "Integer", value: instruction.value };
    case "lldc":
      return { kind: "Long", value: instruction.value };
    case "fldc":
    case "dldc":
      return fromReal(instruction.op === "fldc" ? "Float" : "Double", instruction.value);
    default:
      return undefined;
  }
}
