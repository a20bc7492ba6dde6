import type { Instruction, Operand, Pattern } from "./model.js";

/** An operand whose kind the opcode fixes, or a `value`, whose kind a value byte gives. */
export type OperandSlot = Exclude<Operand["kind"], "bool" | "string" | "argument"> | "value";

/** A part of an instruction, in the order of the bytes. */
export type Slot =
  | OperandSlot
  | "predicate"
  | "type"
  /** The instruction's `number`, in one byte or in four. */
  | "byte"
  | "word"
  | "operation"
  | "target"
  /** These take the rest of the instruction. */
  | "iteration"
  | "filters"
  | "call"
  | "cases"
  | "facts";

const R = "register";
const F = "field";
const V = "value";
const BINARY = [R, R, R] as const;

/** A `.ref` form differs from its twin only for a machine that counts references. */
const TABLE = [
  [0x00, "return"],
  [0x01, "next"],
  [0x02, "else"],
  [0x03, "test.nil", R, R],
  [0x04, "cons", "type", V, V, V],
  [0x05, "head.any", "byte", V, V],
  [0x06, "tail.any", "byte", V, V],
  [0x07, "not", R, R],
  [0x08, "send", R, R],
  [0x09, "float", V, V],
  [0x0a, "select", "target", "cases"],
  [0x0b, "return.select", "target"],
  [0x0c, "colocated", V, V, R],
  [0x0d, "delete", "predicate", "filters"],
  [0x0e, "reset.linear", "target"],
  [0x0f, "end.linear"],
  [0x10, "rule", "word"],
  [0x11, "rule.done"],
  [0x13, "new.node", R],
  [0x14, "axioms", "facts"],
  [0x15, "send.delay", R, R, "word"],
  [0x16, "push"],
  [0x17, "pop"],
  [0x18, "push.regs"],
  [0x19, "pop.regs"],
  [0x1a, "callf", "byte"],
  [0x1b, "calle", "byte", "call"],
  [0x1c, "struct.val", "byte", V, V],
  [0x1d, "make.struct", "type", V],
  [0x1e, "move", "int", F],
  [0x1f, "move", "int", R],
  [0x20, "call", "byte", "call"],
  [0x21, "move", F, F],
  [0x22, "move", F, R],
  [0x23, "move", "pointer", R],
  [0x24, "move", "nil", R],
  [0x25, "move.ref", F, F],
  [0x26, "move", R, F],
  [0x27, "move.ref", R, F],
  [0x28, "move", "host", F],
  [0x29, "move", R, "constant"],
  [0x2a, "move", "constant", F],
  [0x2b, "move.ref", "constant", F],
  [0x2c, "move", "node", F],
  [0x2d, "move", "float", F],
  [0x2e, "move", "float", R],
  [0x2f, "move", "int", "constant"],
  [0x30, "move.any", V, V],
  [0x31, "move", "world", F],
  [0x32, "move", "stack", "pc"],
  [0x33, "move", "pc", "stack"],
  [0x34, "move", "stack", R],
  [0x35, "move", R, "stack"],
  [0x36, "move", "node", R],
  [0x37, "move", "host", R],
  [0x38, "node.ne", ...BINARY],
  [0x39, "node.eq", ...BINARY],
  [0x3a, "int.sub", ...BINARY],
  [0x3b, "int.eq", ...BINARY],
  [0x3c, "int.ne", ...BINARY],
  [0x3d, "int.add", ...BINARY],
  [0x3e, "int.lt", ...BINARY],
  [0x3f, "int.ge", ...BINARY],
  [0x40, "alloc", "predicate", R],
  [0x41, "bool.or", ...BINARY],
  [0x42, "int.le", ...BINARY],
  [0x43, "int.gt", ...BINARY],
  [0x44, "int.mul", ...BINARY],
  [0x45, "int.div", ...BINARY],
  [0x46, "float.add", ...BINARY],
  [0x47, "float.sub", ...BINARY],
  [0x48, "float.mul", ...BINARY],
  [0x49, "float.div", ...BINARY],
  [0x4a, "float.eq", ...BINARY],
  [0x4b, "float.ne", ...BINARY],
  [0x4c, "float.lt", ...BINARY],
  [0x4d, "float.le", ...BINARY],
  [0x4e, "float.gt", ...BINARY],
  [0x4f, "float.ge", ...BINARY],
  [0x50, "move", R, R],
  [0x51, "bool.eq", ...BINARY],
  [0x52, "bool.ne", ...BINARY],
  [0x53, "head", R, R],
  [0x54, "head", F, R],
  [0x55, "head", F, F],
  [0x56, "head", R, F],
  [0x57, "head.ref", F, F],
  [0x58, "head.ref", R, F],
  [0x59, "tail", R, R],
  [0x5a, "tail", F, R],
  [0x5b, "tail", F, F],
  [0x5c, "tail", R, F],
  [0x5d, "move", "world", R],
  [0x5e, "move", "constant", R],
  [0x60, "if", R, "target"],
  [0x70, "move", "nil", F],
  [0x80, "remove", R],
  [0xa0, "iter", "predicate", R, "iteration"],
  [0xc0, "op", V, V, V, "operation"],
  [0xd0, "return.linear"],
  [0xf0, "return.derived"],
] as const satisfies readonly (readonly [number, string, ...Slot[]])[];

/**
 * The name of an instruction.
 * @useDeclaredType
 */
export type Mnemonic = (typeof TABLE)[number][1];

/** One opcode and its layout. */
export interface Form {
  /** The instruction's first byte. */
  opcode: number;
  /** Its name, which other forms may share. */
  op: Mnemonic;
  /** What follows that byte. */
  slots: readonly Slot[];
}

/** Every opcode. */
export const FORMS: readonly Form[] = /* @__PURE__ */ TABLE.map(([opcode, op, ...slots]) => ({
  opcode,
  op,
  slots,
}));

/** The operations of the generic `op`, by number. */
// prettier-ignore
export const OPERATIONS = [
  "float.ne", "int.ne", "float.eq", "int.eq", "float.lt", "int.lt", "float.le", "int.le",
  "float.gt", "int.gt", "float.ge", "int.ge", "float.mod", "int.mod", "float.add", "int.add",
  "float.sub", "int.sub", "float.mul", "int.mul", "float.div", "int.div",
  "node.ne", "node.eq", "node.gt", "bool.or",
] as const;

/** What a value byte means, by number. */
// prettier-ignore
export const VALUE_KINDS: readonly Pattern["kind"][] = [
  "float", "int", "field", "host", "nil", "node", "string", "argument", "constant", "stack",
  "pc", "pointer", "bool", "nonnil", "list", "any",
];

/** The value byte of register 0. */
export const FIRST_REGISTER = 0x20;
/** The bit of `iter`'s options that makes it sort. */
export const SORTED = 0x04;
/** The top bits of a match's value byte. */
export const MatchMark = { More: 0x00, Last: 0x40, None: 0xc0 } as const;

export const FORM_OF_OPCODE = /* @__PURE__ */ new Map(FORMS.map((form) => [form.opcode, form]));

const FORMS_OF_OP = /* @__PURE__ */ new Map<string, Form[]>(
  FORMS.map(({ op }) => [op, FORMS.filter((form) => form.op === op)]),
);

export function formsOf(op: string): readonly Form[] {
  return FORMS_OF_OP.get(op) ?? [];
}

const OPERAND_SLOTS = /* @__PURE__ */ new Set<string>([...VALUE_KINDS, R, V, "world"]);

export function isOperandSlot(slot: Slot): slot is OperandSlot {
  return OPERAND_SLOTS.has(slot);
}

/** The form that takes an instruction's operands. */
export function formOf({ op, operands = [] }: Instruction): Form | undefined {
  const fits = (slot: OperandSlot, { kind }: Operand): boolean =>
    slot === V ? kind !== "world" : slot === kind;
  return formsOf(op).find(({ slots }) => {
    if (slots.includes("call")) {
      return operands.at(0)?.kind === R && operands.every((operand) => fits(V, operand));
    }
    const wanted = slots.filter(isOperandSlot);
    return (
      wanted.length === operands.length && wanted.every((slot, at) => fits(slot, operands[at]))
    );
  });
}

/** Why {@link formOf} found nothing. */
export function describeMisfit({ op, operands = [] }: Instruction): string {
  const list = (kinds: readonly string[]): string => `(${kinds.join(", ")})`;
  const forms = formsOf(op).map(({ slots }) =>
    list(slots.includes("call") ? [R, "values"] : slots.filter(isOperandSlot)),
  );
  const found = list(operands.map(({ kind }) => kind));
  if (forms.length === 0) return `no instruction is called ${JSON.stringify(op)}`;
  return forms.length > 4
    ? `${op} cannot take ${found}`
    : `${op} takes ${forms.join(" or ")}, not ${found}`;
}
