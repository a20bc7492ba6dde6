import type { PrimitiveName } from "../model/index.js";
import { CLASS, DOUBLE_WIDTH, FIELD, LOADABLE, METHOD, Tag, tagSet } from "../pool/tags.js";
import type { TagSet } from "../pool/tags.js";

/** Every mnemonic with its opcode, grouped by the form of its operands. `wide` is only a prefix. */
// prettier-ignore
export const OPCODES = {
  none: {
    nop: 0x00, aconst_null: 0x01, iconst_m1: 0x02, iconst_0: 0x03, iconst_1: 0x04,
    iconst_2: 0x05, iconst_3: 0x06, iconst_4: 0x07, iconst_5: 0x08, lconst_0: 0x09,
    lconst_1: 0x0a, fconst_0: 0x0b, fconst_1: 0x0c, fconst_2: 0x0d, dconst_0: 0x0e,
    dconst_1: 0x0f, iload_0: 0x1a, iload_1: 0x1b, iload_2: 0x1c, iload_3: 0x1d,
    lload_0: 0x1e, lload_1: 0x1f, lload_2: 0x20, lload_3: 0x21, fload_0: 0x22,
    fload_1: 0x23, fload_2: 0x24, fload_3: 0x25, dload_0: 0x26, dload_1: 0x27,
    dload_2: 0x28, dload_3: 0x29, aload_0: 0x2a, aload_1: 0x2b, aload_2: 0x2c,
    aload_3: 0x2d, iaload: 0x2e, laload: 0x2f, faload: 0x30, daload: 0x31,
    aaload: 0x32, baload: 0x33, caload: 0x34, saload: 0x35, istore_0: 0x3b,
    istore_1: 0x3c, istore_2: 0x3d, istore_3: 0x3e, lstore_0: 0x3f, lstore_1: 0x40,
    lstore_2: 0x41, lstore_3: 0x42, fstore_0: 0x43, fstore_1: 0x44, fstore_2: 0x45,
    fstore_3: 0x46, dstore_0: 0x47, dstore_1: 0x48, dstore_2: 0x49, dstore_3: 0x4a,
    astore_0: 0x4b, astore_1: 0x4c, astore_2: 0x4d, astore_3: 0x4e, iastore: 0x4f,
    lastore: 0x50, fastore: 0x51, dastore: 0x52, aastore: 0x53, bastore: 0x54,
    castore: 0x55, sastore: 0x56, pop: 0x57, pop2: 0x58, dup: 0x59,
    dup_x1: 0x5a, dup_x2: 0x5b, dup2: 0x5c, dup2_x1: 0x5d, dup2_x2: 0x5e,
    swap: 0x5f, iadd: 0x60, ladd: 0x61, fadd: 0x62, dadd: 0x63,
    isub: 0x64, lsub: 0x65, fsub: 0x66, dsub: 0x67, imul: 0x68,
    lmul: 0x69, fmul: 0x6a, dmul: 0x6b, idiv: 0x6c, ldiv: 0x6d,
    fdiv: 0x6e, ddiv: 0x6f, irem: 0x70, lrem: 0x71, frem: 0x72,
    drem: 0x73, ineg: 0x74, lneg: 0x75, fneg: 0x76, dneg: 0x77,
    ishl: 0x78, lshl: 0x79, ishr: 0x7a, lshr: 0x7b, iushr: 0x7c,
    lushr: 0x7d, iand: 0x7e, land: 0x7f, ior: 0x80, lor: 0x81,
    ixor: 0x82, lxor: 0x83, i2l: 0x85, i2f: 0x86, i2d: 0x87,
    l2i: 0x88, l2f: 0x89, l2d: 0x8a, f2i: 0x8b, f2l: 0x8c,
    f2d: 0x8d, d2i: 0x8e, d2l: 0x8f, d2f: 0x90, i2b: 0x91,
    i2c: 0x92, i2s: 0x93, lcmp: 0x94, fcmpl: 0x95, fcmpg: 0x96,
    dcmpl: 0x97, dcmpg: 0x98, ireturn: 0xac, lreturn: 0xad, freturn: 0xae,
    dreturn: 0xaf, areturn: 0xb0, return: 0xb1, arraylength: 0xbe, athrow: 0xbf,
    monitorenter: 0xc2, monitorexit: 0xc3,
  },
  byte: { bipush: 0x10 },
  short: { sipush: 0x11 },
  local: {
    iload: 0x15, lload: 0x16, fload: 0x17, dload: 0x18, aload: 0x19,
    istore: 0x36, lstore: 0x37, fstore: 0x38, dstore: 0x39, astore: 0x3a,
    ret: 0xa9,
  },
  increment: { iinc: 0x84 },
  branch: {
    ifeq: 0x99, ifne: 0x9a, iflt: 0x9b, ifge: 0x9c, ifgt: 0x9d,
    ifle: 0x9e, if_icmpeq: 0x9f, if_icmpne: 0xa0, if_icmplt: 0xa1, if_icmpge: 0xa2,
    if_icmpgt: 0xa3, if_icmple: 0xa4, if_acmpeq: 0xa5, if_acmpne: 0xa6, goto: 0xa7,
    jsr: 0xa8, ifnull: 0xc6, ifnonnull: 0xc7,
  },
  farBranch: { goto_w: 0xc8, jsr_w: 0xc9 },
  table: { tableswitch: 0xaa },
  lookup: { lookupswitch: 0xab },
  nearConstant: { ldc: 0x12 },
  constant: { ldc_w: 0x13 },
  longConstant: { ldc2_w: 0x14 },
  field: { getstatic: 0xb2, putstatic: 0xb3, getfield: 0xb4, putfield: 0xb5 },
  method: { invokevirtual: 0xb6, invokespecial: 0xb7, invokestatic: 0xb8 },
  interfaceMethod: { invokeinterface: 0xb9 },
  callSite: { invokedynamic: 0xba },
  class: { new: 0xbb, anewarray: 0xbd, checkcast: 0xc0, instanceof: 0xc1 },
  primitiveArray: { newarray: 0xbc },
  multiArray: { multianewarray: 0xc5 },
} as const;

/** The operands that a group of instructions has. */
export type OperandForm = keyof typeof OPCODES;

/** The mnemonics of some forms, or of all. */
export type OpName<Form extends OperandForm = OperandForm> = Form extends unknown
  ? keyof (typeof OPCODES)[Form]
  : never;

export const WIDE = 0xc4;
export const SWITCH_ALIGNMENT = 4;

/** The element types of `newarray`, in the order of their numbers. */
export const ARRAY_TYPES: readonly PrimitiveName[] = [
  "boolean",
  "char",
  "float",
  "double",
  "byte",
  "short",
  "int",
  "long",
];
export const FIRST_ARRAY_TYPE = 4;

/** What the index in each form may name. */
const CONSTANT_TAGS: Partial<Record<OperandForm, TagSet>> = {
  nearConstant: LOADABLE & ~DOUBLE_WIDTH,
  constant: LOADABLE & ~DOUBLE_WIDTH,
  longConstant: DOUBLE_WIDTH | tagSet(Tag.Dynamic),
  field: FIELD,
  method: METHOD,
  interfaceMethod: METHOD,
  callSite: tagSet(Tag.InvokeDynamic),
  class: CLASS,
  multiArray: CLASS,
};

/** The bytes that the operands of each form take. A switch has more than these. */
// prettier-ignore
const OPERAND_SIZES: Record<OperandForm, number> = {
  none: 0, byte: 1, short: 2, local: 1, increment: 2, branch: 2, farBranch: 4, table: 12, lookup: 8,
  nearConstant: 1, constant: 2, longConstant: 2, field: 2, method: 2, interfaceMethod: 4,
  callSite: 4, class: 2, primitiveArray: 1, multiArray: 3,
};

export interface Opcode {
  op: OpName;
  code: number;
  form: OperandForm;
  /** The fewest bytes that the instruction takes. */
  size: number;
  /** What its index may name. 0 if it has none. */
  tags: TagSet;
}

export const BY_CODE = new Array<Opcode | undefined>(256).fill(undefined);
export const BY_NAME = new Map<string, Opcode>();
for (const form of Object.keys(OPCODES) as OperandForm[]) {
  for (const [op, code] of Object.entries<number>(OPCODES[form])) {
    const size = 1 + OPERAND_SIZES[form];
    const opcode = { op: op as OpName, code, form, size, tags: CONSTANT_TAGS[form] ?? 0 };
    BY_CODE[code] = opcode;
    BY_NAME.set(op, opcode);
  }
}
