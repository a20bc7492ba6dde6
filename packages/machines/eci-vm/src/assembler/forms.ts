import { OPCODE_BY_NAME, type Opcode } from "../opcodes.js";

/** Another instruction that does the same, where its operands fit. */
export interface Rewrite {
  opcode: Opcode;
  /** Its operands, from those of the original. Undefined if it does not apply to them. */
  convert(operands: number[]): number[] | undefined;
}

/**
 * Each rule is an instruction and what may replace it, the shortest first. A letter stands for any
 * operand, and for the same one wherever it recurs. `bit` is a power of two, and `n` its exponent.
 */
function listRules(): string[] {
  const each = (names: string, rules: (name: string) => string[]): string[] =>
    names.split(" ").flatMap(rules);
  return [
    ...each("ADD SUB MUL AND OR XOR SLL SRL SRA NE EQ", (op) => [`${op} d a d = ${op}2 a d`]),
    ...each("ADD MUL AND OR XOR NE EQ", (op) => [`${op} a d d = ${op}2 a d`]),
    ...each("EQ NE LT GE GT LE", (op) => [`${op}I a 0 d = ${op}Z a d`]),
    "ADDI d 1 d = INC d",
    "ADDI d -1 d = DEC d",
    "ADDI a 0 d = MOV a d",
    "RSUBI a 0 d = NEG a d",
    "XORI a -1 d = NOT a d",
    "ANDI a 255 d = ZEXTB a d",
    "ANDI a 65535 d = ZEXTH a d",
    ...each("AND OR XOR", (op) => [`${op}I a bit d = ${op}B a n d`]),
    "MOVI 0 d = CLR d",
    "MOVI i d = MOVC i d",
    "MOVC 0 d = CLR d",
    ...each("LDSB LDUB LDSH LDUH LDW STB STH STW", (op) => [`${op}I a b c = ${op}C a b c`]),
    "LDWI 0 i d = LDFP i d",
    "STWI s 0 i = STFP s i",
    "ENTER 0 = ENTER0",
    "ENTER i = ENTERC i",
    "ENTERC 0 = ENTER0",
  ];
}

const SHORTER_FORMS = /* @__PURE__ */ indexRules();

/** The instructions that may stand for one, and are shorter than it. */
export function shorterForms(opcode: Opcode): Rewrite[] {
  return SHORTER_FORMS.get(opcode.name) ?? [];
}

/** The far version of a conditional branch. */
export function farForm({ name, operands }: Opcode): Opcode | undefined {
  const isBranch = operands.length === 3 && operands[2].kind === "offset";
  return isBranch ? OPCODE_BY_NAME.get(`JF${name.slice(1)}`) : undefined;
}

export function opcodeNamed(name: string): Opcode {
  const opcode = OPCODE_BY_NAME.get(name);
  if (!opcode) throw new TypeError(`there is no instruction ${name}`);
  return opcode;
}

function indexRules(): Map<string, Rewrite[]> {
  const index = new Map<string, Rewrite[]>();
  for (const rule of listRules()) {
    const [[from, ...pattern], [to, ...result]] = rule.split(" = ").map((side) => side.split(" "));
    const convert = (operands: number[]): number[] | undefined => {
      const bound = match(pattern, operands);
      return bound && result.map((name) => bound[name]);
    };
    index.set(from, [...(index.get(from) ?? []), { opcode: opcodeNamed(to), convert }]);
  }
  return index;
}

function match(pattern: string[], operands: number[]): Record<string, number> | undefined {
  const bound: Record<string, number> = {};
  const matches = pattern.every((word, index) => {
    const value = operands[index] | 0;
    if (/\d/.test(word)) return value === Number(word);
    if (word === "bit") return value !== 0 && value === 1 << (bound.n = 31 - Math.clz32(value));
    return (bound[word] ??= value) === value;
  });
  return matches ? bound : undefined;
}
