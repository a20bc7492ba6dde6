import type { Edition } from "./model.js";

/** What an operand means. One that an instruction does not list is 0. */
export type Operand =
  | "arguments"
  | "level"
  | "register"
  | "type"
  | "constant"
  | "offset"
  | "procedure"
  | "size"
  | "stride"
  | "target";

/** The operands of an instruction. */
export interface Shape {
  /** The first, of 8 bits. */
  p?: Operand;
  /** The second, of 16 bits. */
  q?: Operand;
}

const PLAIN: Shape = {};
const TYPED: Shape = { p: "type" };
const JUMP: Shape = { q: "target" };
const VARIABLE: Shape = { p: "level", q: "offset" };

/** Every instruction, in the order of the later edition's opcodes. */
// prettier-ignore
export const SHAPES = {
  cup: { p: "arguments", q: "target" },
  csp: { q: "procedure" },
  ent: { p: "register", q: "size" },
  mst: { p: "level" },
  rtn: TYPED,
  equ: TYPED, neq: TYPED, grt: TYPED, geq: TYPED, les: TYPED, leq: TYPED,
  adi: PLAIN, sbi: PLAIN, ngi: PLAIN, mpi: PLAIN, dvi: PLAIN, mod: PLAIN, abi: PLAIN, sqi: PLAIN,
  inc: TYPED, dec: TYPED,
  adr: PLAIN, sbr: PLAIN, ngr: PLAIN, mpr: PLAIN, dvr: PLAIN, abr: PLAIN, sqr: PLAIN,
  ior: PLAIN, and: PLAIN, xor: PLAIN, not: PLAIN,
  inn: PLAIN, uni: PLAIN, int: PLAIN, dif: PLAIN, cmp: PLAIN, sgs: PLAIN,
  ujp: JUMP, xjp: JUMP, fjp: JUMP, tjp: JUMP,
  flt: PLAIN, flo: PLAIN, trc: PLAIN, rnd: PLAIN, chr: PLAIN, ord: PLAIN,
  stp: PLAIN,
  lda: VARIABLE,
  ldc: { p: "type", q: "constant" },
  ldi: TYPED,
  lva: VARIABLE, lvb: VARIABLE, lvc: VARIABLE, lvi: VARIABLE, lvr: VARIABLE, lvs: VARIABLE,
  lvt: VARIABLE,
  sti: TYPED,
  ixa: { q: "stride" },
} satisfies Record<string, Shape>;

/**
 * An instruction's name.
 * @useDeclaredType
 */
export type Mnemonic = keyof typeof SHAPES;

// prettier-ignore
const ALL_PROCEDURES = [
  "rdb", "rdc", "rdi", "rdr", "rln",
  "wrb", "wrc", "wri", "wre", "wrf", "wrs", "wrt", "wln",
  "sqt", "ln", "exp",
] as const;

/**
 * A standard procedure's name.
 * @useDeclaredType
 */
export type Procedure = (typeof ALL_PROCEDURES)[number];

/** The instructions of each edition, by opcode. */
export const MNEMONICS: Readonly<Record<Edition, readonly Mnemonic[]>> = {
  classic: /* @__PURE__ */ mnemonicsWithout("lvt"),
  later: /* @__PURE__ */ mnemonicsWithout(),
};

/** The standard procedures of each edition, by number. */
export const PROCEDURES: Readonly<Record<Edition, readonly Procedure[]>> = {
  classic: /* @__PURE__ */ ALL_PROCEDURES.filter((name) => name !== "wrt"),
  later: ALL_PROCEDURES,
};

/** The letter of each type, by number. */
export const TYPES = ["a", "b", "c", "i", "r", "s", "t", "p", "x"] as const;

/** The name of each register, by number. */
export const REGISTERS = ["sp", "ep", "mp", "pc", "np"] as const;

/** The numbers of {@link TYPES}. */
export enum Type {
  Address,
  Boolean,
  Character,
  Integer,
  Real,
  String,
  Set,
  Procedure,
  Any,
}

function mnemonicsWithout(absent?: Mnemonic): Mnemonic[] {
  return (Object.keys(SHAPES) as Mnemonic[]).filter((name) => name !== absent);
}

/** An instruction's opcode, or -1 if the edition lacks it. */
export function opcodeOf(op: Mnemonic | number, edition: Edition): number {
  return typeof op === "number" ? op : MNEMONICS[edition].indexOf(op);
}

/** The names of an operand's values, if it is written as a name. */
export function namesOf(
  operand: Operand | undefined,
  edition: Edition,
): readonly string[] | undefined {
  if (operand === "type") return TYPES;
  if (operand === "register") return REGISTERS;
  return operand === "procedure" ? PROCEDURES[edition] : undefined;
}

/** An instruction's operands. An undefined opcode has none. */
export function shapeOf(op: Mnemonic | number): Shape {
  return typeof op === "number" ? PLAIN : SHAPES[op];
}
