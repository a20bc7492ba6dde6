/** How an operand is written: `Rd`, `*Rs`, `$immed`, `memaddr` or `memaddr[Rs]`. */
export type Mode = "register" | "indirect" | "immediate" | "address" | "indexed";

/** One of the 43 instructions. */
export interface Opcode {
  /** Its mnemonic. */
  op: string;
  /** Its operands. */
  modes: readonly Mode[];
}

export const MEMORY_SIZE = 0x10000;
export const REGISTER_COUNT = 16;

const SOURCES: Mode[] = ["register", "immediate", "address", "indexed", "indirect"];
const COMPARISONS = ["jgt", "jlt", "jeq"];

const form = (op: string, ...modes: Mode[]): Opcode => ({ op, modes });
const withEach = (op: string, modes = SOURCES): Opcode[] =>
  modes.map((mode) => form(op, "register", mode));

/** The operations, each at the index that is its opcode. */
export const OPCODES: readonly Opcode[] = /* @__PURE__ */ (() => [
  /* 00 */ form("rinit"),
  /* 01 */ form("rsens"),
  /* 02 */ form("rspeed", "register", "register"),
  /* 03 */ form("rspeed", "immediate", "immediate"),
  /* 04 */ ...withEach("ld"),
  /* 09 */ ...withEach("st", SOURCES.slice(2)),
  /* 0C */ ...withEach("and"),
  /* 11 */ ...withEach("or"),
  /* 16 */ ...withEach("eor"),
  /* 1B */ form("not", "register"),
  /* 1C */ form("jmp", "address"),
  /* 1D */ ...COMPARISONS.map((op) => form(op, "register", "register", "address")),
  /* 20 */ form("jez", "register", "address"),
  /* 21 */ ...COMPARISONS.map((op) => form(op, "register", "immediate", "address")),
  /* 24 */ form("jal", "register", "address"),
  /* 25 */ form("jmp", "indirect"),
  /* 26 */ ...withEach("add"),
])();

export const hasRegister = (mode: Mode): boolean => mode !== "immediate" && mode !== "address";
export const hasAddress = (mode: Mode): boolean => mode === "address" || mode === "indexed";

/** The opcode and the registers take two bytes. The address follows them, and then immediates. */
export function sizeOf(modes: readonly Mode[]): number {
  return modes.reduce(
    (size, mode) => size + (hasAddress(mode) ? 2 : mode === "immediate" ? 4 : 0),
    2,
  );
}

export function opcodeOf(op: string, modes: readonly Mode[]): number {
  return OPCODES.findIndex((each) => each.op === op && each.modes.join() === modes.join());
}

export const registerName = (index: number): string => `R${index.toString(16).toUpperCase()}`;
