import { describeDialect, lastLineOf, termOf, termsOf } from "@vm/asm";
import type { Offer, SourceInput, Term, Vocabulary } from "@vm/asm";
import {
  GENERAL_REGISTER_COUNT,
  REGISTER_NAMES,
  Since,
  versionOf,
  type CpuOptions,
} from "./architecture.js";
import {
  lastSelector,
  OPERATIONS,
  type Mnemonic,
  type Operand,
  type Operation,
} from "./opcodes.js";

export { analyze } from "@vm/cpu-v5";

type Transfers = `${"LOAD" | "STORE"}${string}`;

const MEANINGS: Record<Exclude<Mnemonic, Transfers>, string> = {
  HALT: "Ends the run.",
  MOV_RI: "Sets rd to a signed value of 32 bits, extended to 64.",
  MOV_RR: "Copies ra to rd.",
  ADD: "Sets rd to ra + rb, and sets the flags.",
  SUB: "Sets rd to ra - rb, and sets the flags.",
  CMP: "Sets the flags as ra - rb would, so Z says whether the two are equal.",
  AND: "Sets rd to the bitwise and of ra and rb, and sets the flags.",
  OR: "Sets rd to the bitwise or of ra and rb, and sets the flags.",
  XOR: "Sets rd to the bitwise exclusive or of ra and rb, and sets the flags.",
  SHL: "Sets rd to ra shifted left by the low six bits of rb, and sets the flags.",
  SHR: "Sets rd to ra shifted right, unsigned, by the low six bits of rb, and sets the flags.",
  FADD: "Sets rd to ra + rb as doubles. The flags stay as they are.",
  FSUB: "Sets rd to ra - rb as doubles. The flags stay as they are.",
  FMUL: "Sets rd to ra × rb as doubles. The flags stay as they are.",
  JMP_ABS: "Jumps to an address.",
  JMP_REL: "Jumps to a label, or by a number of bytes from its own address.",
  JMP_R: "Jumps to the address in ra. A bad address traps to vector 2.",
  JZ_ABS: "Jumps to an address if Z is set.",
  JZ_REL: "Jumps if Z is set, to a label or by a number of bytes from its own address.",
  JZ_R: "Jumps to the address in ra if Z is set.",
  JNZ_R: "Jumps to the address in ra if Z is clear.",
  PUSH8: "Stores the low byte of ra at SP, and then lowers SP by 1.",
  POP8: "Raises SP by 1, and then loads the byte at SP into rd.",
  CALL_ABS: "Pushes a return address of 8 bytes and jumps. SP - 7 must be a multiple of 8.",
  CALL_R: "Pushes a return address of 8 bytes, and jumps to the address in ra.",
  RET: "Pops a return address of 8 bytes, and jumps there.",
  SYSCALL: "Traps to vector 0, with the next instruction's address in EPC.",
  TRAP: "Traps to a vector, with the next instruction's address in EPC.",
  IRET: "Returns from a trap, to the address in EPC.",
  SETI: "Lets the timer interrupt with 1, and masks it with 0.",
  SETK: "Enters user mode with 0. In user mode, 1 traps to vector 3.",
};

const WRITTEN: Record<Operand, string> = {
  rd: "rd",
  ra: "ra",
  rb: "rb",
  integer: "value",
  bit: "value",
  vector: "value",
  address: "[address]",
  indexed: "[ra+value]",
  target: "label",
  distance: "label",
};

/** The words that a version of the CPU has, for an editor. They do not depend on the source. */
export function vocabularyOf(_source?: SourceInput, options: CpuOptions = {}): Vocabulary {
  const version = versionOf(options);
  const operations = OPERATIONS.filter(({ since }) => since <= version);
  const doubles = termOf("directive", ".double", [
    "number, …",
    "Places each floating-point number in eight bytes.",
  ]);
  const general = REGISTER_NAMES.slice(0, GENERAL_REGISTER_COUNT).map((name) =>
    termOf("register", name, "A register of 64 bits, which starts as 0."),
  );
  const pointers = version < Since.Stack ? [] : listPointers();
  const { terms, ...vocabulary } = describeDialect({
    statements: [...operations.map(describe), doubles],
    operands: { rd: general, ra: general, rb: general },
  });
  const movers = operations
    .filter(({ opcode }) => lastSelector(opcode, version) >= GENERAL_REGISTER_COUNT)
    .map(({ mnemonic }) => mnemonic.toLowerCase());
  return {
    ...vocabulary,
    terms: [...terms, ...pointers],
    expect(before) {
      const offers = vocabulary.expect(before);
      const line = lastLineOf(before).toLowerCase();
      const isRegister = (offer: Offer): boolean => general.some((each) => each === offer);
      if (!offers.some(isRegister)) return offers;
      if (/[-+][^,]*$/.test(line)) return offers.filter((offer) => !isRegister(offer));
      const isMove = line.split(/\W+/).some((word) => movers.includes(word));
      return isMove ? [...general, ...pointers] : general;
    },
  };
}

function listPointers(): Term[] {
  const rest = "It starts as 0xFDFF, and only MOV_RI and MOV_RR take it.";
  return termsOf("register", {
    SP: `The address of the stack's first free byte. ${rest}`,
    FP: `The frame pointer. ${rest}`,
  });
}

function describe(operation: Operation): Term {
  const { mnemonic, operands, since } = operation;
  const meaning = meaningOf(operation) + (since > 1 ? ` It came with v${since}.` : "");
  const written = operands.map((operand) => WRITTEN[operand]).join(", ");
  return termOf("instruction", mnemonic, [written, meaning]);
}

function meaningOf({ mnemonic, operands, transfer }: Operation): string {
  if (!transfer) return MEANINGS[mnemonic as keyof typeof MEANINGS];
  const { isStore, isIndexed, width } = transfer;
  const amount = width === 1 ? "byte" : `${width} bytes`;
  const place = isIndexed ? "ra + value" : "an address";
  const alignment = width === 1 ? "" : ` The address must be a multiple of ${width}.`;
  if (isStore) return `Stores the low ${amount} of ${operands[1]} at ${place}.${alignment}`;
  return `Loads the ${amount} at ${place} into rd, unsigned.${alignment}`;
}
