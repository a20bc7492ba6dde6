import { describeLines, namesOf, termOf, termsOf, type Term, type Vocabulary } from "@vm/asm";
import { Kind, Opcode, OPERATIONS, REGISTER_COUNT, type Operation } from "./operations.js";

export { analyze } from "@vm/corewar";

const CARRY = "The carry is set if that is 0, and else cleared.";
const NEAR = "The distance is taken modulo 512.";
const MEANINGS: Record<Opcode, string> = {
  [Opcode.Live]: "Keeps this process alive, and reports player N alive if the operand is -N.",
  [Opcode.Ld]: `Copies the first operand to a register. ${CARRY}`,
  [Opcode.St]: `Copies a register to another, or to four bytes of memory. ${NEAR}`,
  [Opcode.Add]: `Puts the sum of two registers in the third. ${CARRY}`,
  [Opcode.Sub]: `Puts the first register less the second in the third. ${CARRY}`,
  [Opcode.And]: `Puts the bitwise and of two operands in a register. ${CARRY}`,
  [Opcode.Or]: `Puts the bitwise or of two operands in a register. ${CARRY}`,
  [Opcode.Xor]: `Puts the bitwise exclusive or of two operands in a register. ${CARRY}`,
  [Opcode.Zjmp]: `Jumps if the carry is set. ${NEAR}`,
  [Opcode.Ldi]: `Loads the four bytes at a distance that is the sum of two operands. ${NEAR}`,
  [Opcode.Sti]: `Stores a register at a distance that is the sum of the other operands. ${NEAR}`,
  [Opcode.Fork]: `Starts a copy of this process at a distance. ${NEAR}`,
  [Opcode.Lld]: `Is ld for any distance, but reads two bytes of memory by default. ${CARRY}`,
  [Opcode.Lldi]: `Loads four bytes as ldi does, from any distance. ${CARRY}`,
  [Opcode.Lfork]: "Starts a copy of this process at any distance.",
  [Opcode.Aff]: "Shows the low byte of a register as a character, if the arena is asked to.",
};

const WRITTEN = [
  [Kind.Register, "rN"],
  [Kind.Direct, "%direct"],
  [Kind.Indirect, "indirect"],
] as const;

/** The words of a champion's source, for an editor. */
export function vocabularyOf(): Vocabulary {
  const directives = termsOf("directive", {
    ".name": ['"text"', "Names the champion, in up to 128 bytes. It comes before the code."],
    ".comment": [
      '"text"',
      "Describes the champion, in up to 2,048 bytes. It comes before the code.",
    ],
    ".bytes": [
      'x"01 ff"',
      "Places bytes that are no instruction. The school's assembler lacks it.",
    ],
  });
  const registers = Array.from({ length: REGISTER_COUNT }, (_, index) => {
    const start = index === 0 ? "the player's number, negated" : "0";
    return termOf("register", `r${index + 1}`, `A register of 32 bits, which starts as ${start}.`);
  });
  return {
    word: /(?:%|(?<!\w)):\w*|[%.]?-?\w+|[%.]/,
    comment: /[#;].*/,
    quoted: /(?:\bx)?"[^"]*"?/,
    ...describeLines({
      statements: [...OPERATIONS.map(describe), ...directives],
      margin: /^\s*\w+:/,
      operands: {
        rN: registers,
        direct: [namesOf("label", { sigil: "%:" })],
        indirect: [namesOf("label", { sigil: ":" })],
      },
    }),
  };
}

function describe({ name, opcode, operands, cycles }: Operation): Term {
  const written = operands.map((kinds) =>
    WRITTEN.flatMap(([kind, text]) => (kinds & (1 << kind) ? text : [])).join("|"),
  );
  const meaning = `${MEANINGS[opcode]} It takes ${cycles} cycles.`;
  return termOf("instruction", name, [written.join(", "), meaning]);
}
