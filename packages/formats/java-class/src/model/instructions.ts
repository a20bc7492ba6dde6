import type { OpName } from "../code/opcodes.js";
import type { Constant, DynamicConstant, MemberConstant } from "./constants.js";

/** One instruction. Its `op` is the specification's mnemonic, and tells which operands it has. */
export type Instruction = {
  /**
   * Its offset when it was decoded. To the encoder it is only a label, by which branches and
   * tables name the instruction: any number will do, and one that nothing names needs none.
   */
  pc?: number;
} & (
  | { op: OpName<"none"> }
  | WithOperands<OpName<"byte" | "short">, { value: number }>
  | WithOperands<OpName<"local">, { local: number; wide?: boolean }>
  | { op: "iinc"; local: number; increment: number; wide?: boolean }
  | WithOperands<OpName<"branch" | "farBranch">, { target: number }>
  | WithOperands<OpName<"nearConstant" | "constant" | "longConstant">, { constant: Constant }>
  | WithOperands<OpName<"field" | "method">, { constant: MemberConstant }>
  | { op: "invokeinterface"; constant: MemberConstant; count?: number }
  | { op: "invokedynamic"; constant: DynamicConstant }
  | WithOperands<OpName<"class">, { class: string }>
  | { op: "multianewarray"; class: string; dimensions: number }
  | { op: "newarray"; type: PrimitiveName }
  | TableSwitch
  | LookupSwitch
);

/** One type for each mnemonic, so that `code.find((item) => item.op === "ldc")` has operands. */
export type WithOperands<Op, Operands> = Op extends unknown ? { op: Op } & Operands : never;

/** The types that are not references, apart from `void`. */
export type PrimitiveName =
  "boolean" | "char" | "float" | "double" | "byte" | "short" | "int" | "long";

/** A jump by a table of consecutive keys. */
export interface TableSwitch {
  /** Its mnemonic. */
  op: "tableswitch";
  /** The key of the first target. */
  low: number;
  /** The `pc` to go to for each key. */
  targets: number[];
  /** The `pc` to go to for any other key. */
  default: number;
  /** The bytes that align its operands, if they are not zeros. */
  padding?: Uint8Array;
}

/** A jump by a list of keys. */
export interface LookupSwitch {
  /** Its mnemonic. */
  op: "lookupswitch";
  /** Each key and the `pc` to go to. The JVM wants the keys in rising order. */
  cases: { key: number; target: number }[];
  /** The `pc` to go to for any other key. */
  default: number;
  /** The bytes that align its operands, if they are not zeros. */
  padding?: Uint8Array;
}

/** A run of instructions. */
export interface CodeRange {
  /** The `pc` of the first instruction in the range. */
  start: number;
  /** The `pc` of the instruction after the range. A number above every `pc` means the code's end. */
  end: number;
}
