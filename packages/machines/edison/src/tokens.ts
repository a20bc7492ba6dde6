import { signExtend } from "@vm/binary";
import type { Generation, Operand, Token } from "./model.js";

/** What a token does. */
export enum Action {
  ClearBit,
  SetBit,
  Copy,
  Store,
  MoveLow,
  Move,
  MoveTime,
  CompareTime,
  Convert,
  Not,
  Increment,
  Decrement,
  Add,
  Subtract,
  Multiply,
  Compare,
  ShiftLeft,
  ShiftRight,
  ShiftRightSigned,
  Divide,
  Modulus,
  Or,
  And,
  Xor,
  Disable,
  Enable,
  Branch,
  Call,
  Return,
  Push,
  Pop,
  ReadStack,
  WriteStack,
  GrowStack,
  ShrinkStack,
  Output,
  Raise,
  Stop,
  /** A move between sizes: it has an opcode, but can only fail. */
  Mismatch,
}

/** When a branch is taken: the low three bits of its opcode. */
export enum Condition {
  Always,
  Equal,
  NotEqual,
  Greater,
  GreaterOrEqual,
  Less,
  LessOrEqual,
  Counter,
}

/** What an operand is. */
export enum Kind {
  Constant,
  Accumulator,
  Register,
  ByteVariable,
  WordVariable,
  Branch,
}

/** One operand of a {@link Form}. */
export interface Slot {
  kind: Kind;
  /** Its bytes. With none, the opcode implies it, and it is `min`. */
  size: 0 | 1 | 2;
  min: number;
  max: number;
  /** Whether a listing may give this constant without `$`. */
  isCount?: boolean;
}

/** The size of a value, in bytes. */
export type Size = 1 | 2;

/** What one opcode means. */
export interface Form {
  opcode: number;
  mnemonic: string;
  action: Action;
  /** The size of the value that it works on. */
  size: Size;
  slots: Slot[];
  /** The whole token's bytes. */
  length: number;
}

/** The tokens of one generation. */
export interface TokenSet {
  byOpcode: (Form | undefined)[];
  /** The forms of each mnemonic. The first that takes the operands is the usual one. */
  byMnemonic: Map<string, Form[]>;
}

export const ACCUMULATOR = 0xf0;
export const MAX_COPY = 15;

type Define = (opcode: number, mnemonic: string, action: Action, ...slots: Slot[]) => void;

const ACC: Slot = { kind: Kind.Accumulator, size: 0, min: ACCUMULATOR, max: ACCUMULATOR };
const REGISTER: Slot = { kind: Kind.Register, size: 1, min: 0, max: 0xff };
const BYTE_VARIABLE: Slot = { kind: Kind.ByteVariable, size: 1, min: 0, max: 0xff };
const WORD_VARIABLE: Slot = { kind: Kind.WordVariable, size: 1, min: 0, max: 0xff };
const BYTE: Slot = { kind: Kind.Constant, size: 1, min: 0, max: 0xff };
const WORD: Slot = { kind: Kind.Constant, size: 2, min: -0x8000, max: 0x7fff };
const COUNT: Slot = { kind: Kind.Constant, size: 1, min: 0, max: 0xff, isCount: true };
const NEAR: Slot = { kind: Kind.Branch, size: 1, min: -0x80, max: 0x7f };
const FAR: Slot = { kind: Kind.Branch, size: 2, min: -0x8000, max: 0x7fff };

const CONDITIONS = ["a", "e", "ne", "gr", "ge", "l", "le"];
/** Tokens 10 gg s c oo, by `gg` from 1 and by `oo`. */
const ARITHMETIC: Record<string, Action>[] = [
  { add: Action.Add, sub: Action.Subtract, mul: Action.Multiply, cmp: Action.Compare },
  { shl: Action.ShiftLeft, shr: Action.ShiftRight, div: Action.Divide, mod: Action.Modulus },
  { or: Action.Or, and: Action.And, xor: Action.Xor },
];
const UNARY = { not: Action.Not, inc: Action.Increment, dec: Action.Decrement };

const TOKEN_SETS: Record<Generation, TokenSet> = {
  original: /* @__PURE__ */ buildTokenSet("original"),
  edpy: /* @__PURE__ */ buildTokenSet("edpy"),
};

export function tokenSet(generation: Generation): TokenSet {
  return TOKEN_SETS[generation];
}

/** Whether a slot takes an operand of this type, whatever its value. */
export function takesType({ kind }: Slot, type: Operand["type"]): boolean {
  return type === typeOf(kind) || (type === "label" && kind === Kind.Branch);
}

export function typeOf(kind: Kind): "constant" | "variable" | "register" {
  if (kind === Kind.Constant || kind === Kind.Branch) return "constant";
  return kind === Kind.Accumulator || kind === Kind.Register ? "register" : "variable";
}

/** The form that a token is written in. Undefined if none takes its operands. */
export function formOf(set: TokenSet, { op, operands, far, opcode }: Token): Form | undefined {
  const takes = (slot: Slot, index: number): boolean => {
    const operand = operands[index];
    if (!takesType(slot, operand.type) || (far && slot === NEAR)) return false;
    return operand.type === "label" || (operand.value >= slot.min && operand.value <= slot.max);
  };
  return set.byMnemonic
    .get(op)
    ?.find(
      (form) =>
        (opcode ?? form.opcode) === form.opcode &&
        form.slots.length === operands.length &&
        form.slots.every(takes),
    );
}

function buildTokenSet(generation: Generation): TokenSet {
  const definer =
    (size: Size, forms: Form[]): Define =>
    (opcode, mnemonic, action, ...slots) => {
      const length = slots.reduce((sum, slot) => sum + slot.size, 1);
      forms.push({ opcode, mnemonic, action, size, slots, length });
    };
  const shared: Form[] = [];
  const short: Form[] = [];
  const unusual: Form[] = [];
  defineUnsized(definer(1, shared), definer(2, shared));
  for (const size of [1, 2] as const) {
    defineMoves(size, definer(size, shared), definer(size, short), definer(size, unusual));
    defineMath(size, definer(size, shared), generation);
    defineStack(size, definer(size, shared), generation);
  }
  definer(1, unusual)(0x8f, "cmptime", Action.CompareTime, BYTE_VARIABLE);

  // EdWare has no short moves of the accumulator: their opcodes were for an LCD, which no Edison has.
  const usual = generation === "edpy" ? [...short, ...shared] : [...shared, ...short];
  const set: TokenSet = { byOpcode: Array.from({ length: 256 }), byMnemonic: new Map() };
  for (const form of [...usual, ...unusual]) {
    set.byOpcode[form.opcode] ??= form;
    set.byMnemonic.set(form.mnemonic, [...(set.byMnemonic.get(form.mnemonic) ?? []), form]);
  }
  return set;
}

function sized(size: Size): { s: number; suffix: string; variable: Slot; constant: Slot } {
  return size === 1
    ? { s: 0, suffix: "b", variable: BYTE_VARIABLE, constant: BYTE }
    : { s: 1, suffix: "w", variable: WORD_VARIABLE, constant: WORD };
}

function implied(value: number, isCount = false): Slot {
  return { kind: Kind.Constant, size: 0, min: value, max: value, isCount };
}

function defineUnsized(define: Define, defineWord: Define): void {
  for (let bit = 0; bit < 8; bit++) {
    define(0x00 | bit, "bitclr", Action.ClearBit, implied(bit, true), REGISTER);
    define(0x08 | bit, "bitset", Action.SetBit, implied(bit, true), REGISTER);
  }
  define(0x34, "molb", Action.MoveLow, WORD_VARIABLE, REGISTER);
  define(0x83, "conv", Action.Convert);
  defineWord(0x8b, "convm", Action.Convert);
  define(0x87, "cmptime", Action.CompareTime, BYTE_VARIABLE);
  define(0xb3, "disable", Action.Disable);
  define(0xb7, "enable", Action.Enable);
  // 11 0 f p ccc
  for (const [f, target] of [NEAR, FAR].entries()) {
    for (let condition = 0; condition <= Condition.Counter; condition++) {
      const opcode = 0xc0 | (f << 4) | condition;
      const name = CONDITIONS.at(condition);
      define(opcode, name ? `br${name}` : "dbnz", Action.Branch, target);
      define(opcode | 0x08, name ? `sub${name}` : "dsnz", Action.Call, target);
    }
  }
  defineWord(0xe3, "push", Action.Push, ACC);
  define(0xe8, "ret", Action.Return);
  define(0xea, "stinc", Action.GrowStack, COUNT);
  define(0xeb, "stdec", Action.ShrinkStack, COUNT);
  define(0xef, "error", Action.Raise, COUNT);
  define(0xff, "stop", Action.Stop);
}

function defineMoves(size: Size, define: Define, defineShort: Define, defineOdd: Define): void {
  const { s, suffix, variable, constant } = sized(size);
  const mov = `mov${suffix}`;
  for (let count = 0; count <= MAX_COPY; count++) {
    const values = Array.from({ length: count }, () => constant);
    define((size << 4) | count, `dat${suffix}`, Action.Copy, variable, ...values);
  }
  defineShort(0x30 | s, mov, Action.Store, ACC, variable);
  defineShort(0x32 | s, mov, Action.Store, ACC, REGISTER);

  // 01 ssss dd
  const sources = [implied(0), implied(1), implied(2), implied(3), REGISTER, constant, variable];
  for (const [index, source] of sources.entries()) {
    const opcode = 0x40 | (index << 3) | (s << 2);
    define(opcode, mov, Action.Move, source, REGISTER);
    define(opcode | size, mov, Action.Move, source, variable);
    defineShort(opcode | 3, mov, Action.Move, source, ACC);
    defineOdd(opcode | (3 - size), mov, Action.Mismatch, source, s ? BYTE_VARIABLE : WORD_VARIABLE);
  }
  const delay = s ? WORD : WORD_VARIABLE;
  for (const [dd, target] of [REGISTER, BYTE_VARIABLE, WORD_VARIABLE, ACC].entries()) {
    const opcode = 0x78 | (s << 2) | dd;
    if (target === BYTE_VARIABLE) define(opcode, "movtime", Action.MoveTime, delay, target);
    else defineOdd(opcode, "movtime", Action.Mismatch, delay, target);
  }
}

function defineMath(size: Size, define: Define, generation: Generation): void {
  const { s, suffix, variable, constant } = sized(size);
  const isOriginal = generation === "original";
  for (const [index, [name, action]] of Object.entries(UNARY).entries()) {
    define(0x80 | (s << 3) | index, name + suffix, action, ACC);
    define(0x84 | (s << 3) | index, name + suffix, action, variable);
  }
  for (const [group, actions] of ARITHMETIC.entries()) {
    for (const [index, [name, listed]] of Object.entries(actions).entries()) {
      const opcode = (0x90 + (group << 4)) | (s << 3) | index;
      const action = isOriginal && listed === Action.ShiftRight ? Action.ShiftRightSigned : listed;
      const takesByte = name.startsWith("sh") || (isOriginal && group > 0);
      define(opcode, name + suffix, action, variable);
      define(opcode | 0x04, name + suffix, action, takesByte ? BYTE : constant);
    }
  }
}

function defineStack(size: Size, define: Define, generation: Generation): void {
  const { s, suffix, variable, constant } = sized(size);
  const base = 0xe0 | (s << 4);
  if (generation === "original") define(base | 0x3, `push${suffix}`, Action.Push, ACC);
  define(base | 0x0, `push${suffix}`, Action.Push, constant);
  define(base | 0x1, `push${suffix}`, Action.Push, variable);
  define(base | 0x2, `push${suffix}`, Action.Push, REGISTER);
  define(base | 0x4, `pop${suffix}`, Action.Pop, ACC);
  define(base | 0x5, `pop${suffix}`, Action.Pop, variable);
  define(base | 0x6, `pop${suffix}`, Action.Pop, REGISTER);
  define(base | 0x9, `stra${suffix}`, Action.ReadStack, COUNT);
  define(base | 0xc, `stwa${suffix}`, Action.WriteStack, COUNT);
  define(base | 0xe, `out${suffix}`, Action.Output, variable);
}

/** A token as it lies in memory. */
export interface RawToken {
  form: Form;
  /** The value of each slot. */
  values: number[];
}

/** The token at an offset. Undefined if the opcode is unused, or the token would pass `end`. */
export function readToken(
  set: TokenSet,
  bytes: Uint8Array,
  offset: number,
  end: number,
): RawToken | undefined {
  const form = set.byOpcode[bytes[offset]];
  if (!form || offset + form.length > end) return undefined;
  let next = offset + 1;
  const values = form.slots.map(({ size, min }) => {
    if (size === 0) return min;
    const first = bytes[next++];
    const high = min < 0 ? signExtend(first, 8) : first;
    return size === 1 ? high : (high << 8) | bytes[next++];
  });
  return { form, values };
}

/** The model of a token, in which a branch has an offset and no label. */
export function toToken(set: TokenSet, { form, values }: RawToken): Token {
  const operands = form.slots.map(({ kind }, at) => ({ type: typeOf(kind), value: values[at] }));
  const token: Token = { op: form.mnemonic, operands };
  if (form.slots[0] === FAR) token.far = true;
  if (formOf(set, token) !== form) token.opcode = form.opcode;
  return token;
}
