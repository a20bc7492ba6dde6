import type { WithOperands } from "@vm/java-class";
import type { OpName } from "../opcodes.js";
import type { MemberReference } from "./file.js";

/** One instruction. Its `op` is the specification's mnemonic without `jeff_`. */
export type Instruction = {
  /**
   * Its offset in the method when it was decoded. To the encoder it is only a label, by which
   * branches and handlers name the instruction: any number will do.
   */
  pc?: number;
} & (
  | { op: OpName<"none"> }
  | WithOperands<"bipush" | "sipush" | "ildc", { value: number }>
  | { op: "lldc"; value: bigint }
  | WithOperands<"fldc" | "dldc", { value: Real }>
  | { op: "sldc"; value: string }
  | WithOperands<OpName<"local" | "wideLocal">, { local: number }>
  | WithOperands<"iinc" | "iinc_w", { local: number; increment: number }>
  | WithOperands<OpName<"branch">, { target: number }>
  | WithOperands<OpName<"field" | "method">, { member: MemberReference }>
  | { op: "new"; class: string }
  | WithOperands<OpName<"type">, { type: string }>
  | { op: "multianewarray"; type: string; dimensions: number }
  | ({ op: "newconstarray" } & ConstantArray)
  | TableSwitch
  | LookupSwitch
);

/** A `float` or a `double`. A NaN other than Java's own is given by its bits. */
export type Real = number | { nanBits: bigint };

/** Any value of a constant data section. */
export type ConstantValue = Real | bigint | string;

/** The descriptor and the elements of an array. A `boolean` is true unless it is zero. */
export type ConstantArray =
  | { type: "[Z" | "[B" | "[S" | "[I"; values: number[] }
  | { type: "[J"; values: bigint[] }
  | { type: "[F" | "[D"; values: Real[] }
  | { type: "[C"; values: string };

/** A jump by a table of consecutive keys. */
export interface TableSwitch {
  /** Its mnemonic. The keys of `stableswitch` have 16 bits. */
  op: OpName<"table">;
  /** The key of the first target. */
  low: number;
  /** The `pc` to go to for each key. */
  targets: number[];
  /** The `pc` to go to for any other key. */
  default: number;
}

/** A jump by a list of keys. */
export interface LookupSwitch {
  /** Its mnemonic. The keys of `slookupswitch` have 16 bits. */
  op: OpName<"lookup">;
  /** Each key and the `pc` to go to. */
  cases: { key: number; target: number }[];
  /** The `pc` to go to for any other key. */
  default: number;
}
