import { OPCODES as JVM } from "@vm/java-class";

/** Every mnemonic, without `jeff_`, with its opcode, grouped by the form of its operands. */
// prettier-ignore
export const OPCODES = {
  none: { ...JVM.none, breakpoint: 0xca },
  byte: JVM.byte,
  short: JVM.short,
  local: JVM.local,
  wideLocal: {
    ret_w: 0xce, dload_w: 0xd5, dstore_w: 0xd6, fload_w: 0xd7, fstore_w: 0xd8, iload_w: 0xd9,
    istore_w: 0xda, lload_w: 0xdb, lstore_w: 0xdc, aload_w: 0xdd, astore_w: 0xde,
  },
  increment: JVM.increment,
  wideIncrement: { iinc_w: 0xcf },
  branch: JVM.branch,
  table: { ...JVM.table, stableswitch: 0xcd },
  lookup: { ...JVM.lookup, slookupswitch: 0xcc },
  constant: { sldc: 0xd0, ildc: 0xd1, lldc: 0xd2, fldc: 0xd3, dldc: 0xd4 },
  field: JVM.field,
  method: { ...JVM.method, ...JVM.interfaceMethod },
  class: { new: 0xbb },
  type: { newarray: 0xbc, checkcast: 0xc0, instanceof: 0xc1 },
  multiArray: JVM.multiArray,
  constantArray: { newconstarray: 0xcb },
} as const;

/** The operands that a group of instructions has. */
export type OperandForm = keyof typeof OPCODES;

/** The mnemonics of some forms, or of all. */
export type OpName<Form extends OperandForm = OperandForm> = Form extends unknown
  ? keyof (typeof OPCODES)[Form]
  : never;

export interface Opcode {
  op: OpName;
  code: number;
  form: OperandForm;
}

export const BY_CODE = new Map<number, Opcode>();
export const BY_NAME = new Map<string, Opcode>();
for (const form of Object.keys(OPCODES) as OperandForm[]) {
  for (const [op, code] of Object.entries<number>(OPCODES[form])) {
    const opcode = { op: op as OpName, code, form };
    BY_CODE.set(code, opcode);
    BY_NAME.set(op, opcode);
  }
}

export function hasShortKeys(op: OpName): boolean {
  return op === "stableswitch" || op === "slookupswitch";
}

/** What the `type` of an instruction must be, if the descriptor is not that. */
export function typeExpected(op: OpName, descriptor: string): string | undefined {
  if (descriptor.startsWith("[")) return undefined;
  if (op !== "checkcast" && op !== "instanceof") return "an array type";
  return descriptor.startsWith("L") ? undefined : "a class or an array type";
}
