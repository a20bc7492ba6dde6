import { describeDialect, namesOf, termOf, termsOf, type Term, type Vocabulary } from "@vm/asm";
import { meaningOf, nameOf } from "./assembler/effects.js";
import { opcodeNamed } from "./assembler/forms.js";
import { MIRRORED, MIRRORED_BRANCHES } from "./assembler/instructions.js";
import { WINDOW_SIZE, WINDOW_STEP } from "./machine/resources.js";
import { OPCODES, type Opcode } from "./opcodes.js";
import type { ERRORS, ROUTINES, SYSTEM_CALLS } from "./system-numbers.js";

export { analyze } from "@vm/eci-vm";

const CALL_MEANINGS: Record<keyof typeof SYSTEM_CALLS, string> = {
  SYS_EXIT: "Ends the client, with r1 as its exit code.",
  SYS_PUTMSG: "Sends the message at the address r1, and answers with its id or an error.",
  SYS_GETMSG: "Waits for a message, and answers with its address.",
  SYS_HEAPSIZE: "Makes the heap r1 bytes large, and answers with its end or an error.",
  SYS_STACKSIZE: "Makes the stack r1 bytes large, and answers with its lowest address or an error.",
  SYS_CLIB: "Runs the C routine whose CLIB_ number is in r1, with the arguments r2 to r4.",
  SYS_SYNCCALL: "Asks the host the question whose tag is in r1, with the arguments r2 to r8.",
};

const ERROR_MEANINGS: Record<keyof typeof ERRORS, string> = {
  EPERM: "The answer to a system call or a routine that does not exist.",
  EINVAL: "The answer of SYS_PUTMSG to a message that is not valid.",
  ERRSYSCALLMSGQUEUE: "The answer of SYS_PUTMSG when the host does not take the message.",
  ERRHEAPSIZE: "The answer of SYS_HEAPSIZE to a size that the heap cannot have.",
  ERRSTACKSIZE: "The answer of SYS_STACKSIZE to a size that the stack cannot have.",
};

const ROUTINE_MEANINGS: Record<keyof typeof ROUTINES, string> = {
  memmove: "copies r4 bytes from r3 to r2, which may overlap",
  strcpy: "copies the string at r3 to r2",
  strncpy: "copies up to r4 bytes of the string at r3 to r2, and pads nothing",
  strcat: "appends the string at r3 to that at r2",
  strncat: "appends up to r4 bytes of the string at r3 to that at r2",
  memcmp: "compares r4 bytes at r2 with those at r3",
  strcmp: "compares the string at r2 with that at r3",
  strncmp: "compares up to r4 bytes of the strings at r2 and r3",
  memchr: "finds the byte r3 among the r4 bytes at r2",
  strchr: "finds the first byte r3 in the string at r2",
  strcspn: "counts the first bytes of the string at r2 that are not in the string at r3",
  strpbrk: "finds the first byte of the string at r2 that is in the string at r3",
  strrchr: "finds the last byte r3 in the string at r2",
  strspn: "counts the first bytes of the string at r2 that are in the string at r3",
  strstr: "finds the string at r3 in that at r2",
  memset: "sets r4 bytes at r2 to r3",
};

/** The words of an ECI client's source, for an editor. */
export function vocabularyOf(): Vocabulary {
  const registers = listRegisters();
  const calls = termsOf("constant", CALL_MEANINGS);
  const constants = [...calls, ...listConstants()];
  const value = [namesOf("label"), namesOf("constant"), ...constants];
  const numbers = ["imm", "i1", "i2", "i3", "i4", "s", "o", "n"];
  return describeDialect({
    statements: [...OPCODES.map(describe), ...listPseudoInstructions(), ...listDirectives()],
    constants,
    operands: {
      ...Object.fromEntries(numbers.map((name) => [name, value])),
      r1: registers,
      r2: registers,
      rd: registers,
      call: [namesOf("constant"), ...calls],
    },
  });
}

function describe(opcode: Opcode): Term {
  const operands = opcode.operands.map((operand) => nameOf(opcode, operand)).join(", ");
  return termOf("instruction", opcode.name, [operands, meaningOf(opcode)]);
}

function listPseudoInstructions(): Term[] {
  const opposites: Record<string, string> = { "<": ">", ">": "<" };
  const mirrored = Object.entries({ ...MIRRORED, ...MIRRORED_BRANCHES }).map(([name, real]) => {
    const opcode = opcodeNamed(real);
    const effect = opcode.effect.replace(/[<>]/, (sign) => opposites[sign]);
    return describe({ ...opcode, name, effect });
  });
  return [
    ...mirrored,
    describe({ ...opcodeNamed("ADDI"), name: "SUBI", effect: "set rd: r1 - imm" }),
    termOf("instruction", "JMPCR", ["rd", "Another name for JMPR."]),
  ];
}

function listDirectives(): Term[] {
  return termsOf("directive", {
    ".half": ["value, …", "Places each value in two bytes."],
    ".word": ["value, …", "Places each value in four bytes."],
    ".text": "Puts what follows in the code.",
    ".data": "Puts what follows in the data.",
    ".bss": "Puts what follows in the data, from the next whole word.",
    ".exact":
      "From here on, encodes each instruction as it is named, and not in its shortest form.",
    ".entry": ["label", "Says where the client starts. Without it that is _start, or else 0."],
  });
}

function listRegisters(): Term[] {
  const numbered = Array.from({ length: WINDOW_SIZE }, (_, index) => {
    const alias =
      index < WINDOW_STEP
        ? `Before the last ENTER it was r${index + WINDOW_STEP}.`
        : `After an ENTER it is r${index - WINDOW_STEP}.`;
    return termOf("register", `r${index}`, `A register of 32 bits. ${alias}`);
  });
  const named = termsOf("register", {
    fp: "The frame pointer, which is r0.",
    sp: "The stack pointer, which is r16.",
  });
  return [...numbered, ...named];
}

function listConstants(): Term[] {
  const routines = Object.entries(ROUTINE_MEANINGS).map(([name, meaning]) =>
    termOf("constant", `CLIB_${name.toUpperCase()}`, `For SYS_CLIB: ${meaning}.`),
  );
  return [
    ...termsOf("constant", ERROR_MEANINGS),
    ...routines,
    termOf("constant", "DATA_BASE_ADDRESS", "The address at which the data starts, 0x1000000."),
  ];
}
