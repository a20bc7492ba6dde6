import { DEFAULT_SYNTAX, describeLines, namesOf, termOf, termsOf, type Vocabulary } from "@vm/asm";
import { FLAGS, Op, OPCODES, REGISTERS } from "./opcodes.js";

export { analyze } from "@vm/isa16";

const MOVE = "Puts a number from 0 to 255, or another register, in Ra.";
const MEANINGS: Record<Op, string> = {
  [Op.Add]: "Sets Ra to Rb + Rc. On overflow it keeps the low 16 bits and sets the flag V.",
  [Op.Sub]: "Sets Ra to Rb - Rc. Below zero it gives 0 and sets the flag V.",
  [Op.MovImmediate]: MOVE,
  [Op.MovRegister]: MOVE,
  [Op.Load]: "Copies a variable to Ra.",
  [Op.Store]: "Copies Ra to a variable.",
  [Op.Mul]: "Sets Ra to Rb × Rc. On overflow it keeps the low 16 bits and sets the flag V.",
  [Op.Div]: "Divides Ra by Rb, and puts the quotient in R0 and the remainder in R1.",
  [Op.ShiftRight]: "Shifts Ra right by a number of bits.",
  [Op.ShiftLeft]: "Shifts Ra left by a number of bits.",
  [Op.Xor]: "Sets Ra to the bitwise exclusive or of Rb and Rc.",
  [Op.Or]: "Sets Ra to the bitwise or of Rb and Rc.",
  [Op.And]: "Sets Ra to the bitwise and of Rb and Rc.",
  [Op.Not]: "Sets Ra to Rb with all 16 bits inverted.",
  [Op.Compare]: "Compares Ra with Rb, unsigned, and sets L, G or E for the next instruction alone.",
  [Op.Jump]: "Jumps to a label.",
  [Op.JumpIfLess]: "Jumps if the instruction just before was a cmp that found Ra less than Rb.",
  [Op.JumpIfGreater]: "Jumps if the instruction just before was a cmp that found Ra the greater.",
  [Op.JumpIfEqual]: "Jumps if the instruction just before was a cmp that found both equal.",
  [Op.Halt]: "Ends the run and prints the memory. It must be the last instruction.",
};

/** The words of the course's language, for an editor. */
export function vocabularyOf(): Vocabulary {
  const mnemonics = new Map(OPCODES.map(([mnemonic], op: Op) => [mnemonic, MEANINGS[op]]));
  const instructions = Array.from(mnemonics, ([name, meaning]) =>
    termOf("instruction", name, [...formsOf(name), meaning]),
  );
  const directives = termsOf("directive", {
    var: ["name", "Declares a variable of one word. Every var comes before the first instruction."],
    ".word": ["number", "Places a word of 16 bits among the instructions."],
  });
  const registers = REGISTERS.slice(0, FLAGS).map((name) =>
    termOf("register", name, "A register of 16 bits, which starts as 0."),
  );
  const flags = termsOf("register", {
    FLAGS: "What the last instruction set: V is 8, L is 4, G is 2 and E is 1. Only mov reads it.",
  });
  return {
    word: /[.$]?\w+|[.$]/,
    comment: DEFAULT_SYNTAX.comment,
    ...describeLines({
      statements: [...instructions, ...directives],
      separator: /\s+/,
      operands: {
        Ra: registers,
        Rb: registers,
        Rc: registers,
        FLAGS: flags,
        variable: [namesOf("variable")],
        label: [namesOf("label")],
      },
    }),
  };
}

function formsOf(mnemonic: string): string[] {
  return OPCODES.filter(([name]) => name === mnemonic).flatMap(([, operands]) => {
    const words = operands.map(([kind], at) => {
      if (kind === "register" || kind === "source") return `R${"abc"[at]}`;
      return kind === "immediate" ? "$number" : kind;
    });
    const readsFlags = operands.some(([kind]) => kind === "source");
    return readsFlags ? [words.join(" "), `${words[0]} FLAGS`] : [words.join(" ")];
  });
}
