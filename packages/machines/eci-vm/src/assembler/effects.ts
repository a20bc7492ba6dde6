// Puts the effect that the table of formats gives each instruction into words.
import { describeRange, type Opcode, type Operand } from "../opcodes.js";

const LOADS: Partial<Record<string, string>> = {
  smem1: "the signed byte",
  umem1: "the unsigned byte",
  smem2: "the signed 16 bits",
  umem2: "the unsigned 16 bits",
  mem4: "the word",
};
const STORES: Partial<Record<string, string>> = {
  store1: "the low byte of",
  store2: "the low 16 bits of",
  store4: "the word in",
};
const COMPARISON = /^([<>]=?|[=!]=)u?$/;

/** The instructions whose formulas would say little. */
const MEANINGS: Partial<Record<string, string>> = {
  ABS: "Sets rd to the absolute value of r1.",
  EXTB: "Sets rd to the low byte of r1, with its sign extended.",
  EXTH: "Sets rd to the low 16 bits of r1, with their sign extended.",
  NOT: "Sets rd to r1 with every bit inverted.",
  MASKHI: "Sets the top r1 bits of rd, and clears the others.",
  MOVF: "Sets rd to a code reference, which JMPR and CALLR can go to.",
  JMP: "Jumps to a label.",
  JMPR: "Jumps to the code reference in rd, which a MOVF must name.",
  CALL: "Calls a function, and keeps the return address on the control stack.",
  CALLR: "Calls the code reference in rd, which a MOVF must name.",
  RETURN: "Goes back to the caller's registers, and returns from a call.",
  RETURNL: "Returns from a call that has run no ENTER.",
  ENTER: "Makes r16 to r31 the new r0 to r15, and takes imm words of stack.",
  ENTERC: "Makes r16 to r31 the new r0 to r15, and takes imm words of stack.",
  ENTER0: "Makes r16 to r31 the new r0 to r15, and takes no stack.",
  LEAVE: "Goes back to the registers from before the last ENTER.",
  SWITCH: "Skips r1 of the CASEs that follow, unsigned, but at most imm.",
  CASE: "Jumps to a label, as one entry of the table after a SWITCH.",
  COPY: "Copies s bytes from the address r1 to the address r2 + o. They may overlap.",
  SYSCALL: "Makes a system call, which takes its arguments from r1 up and answers in r1.",
};

/** What stands for an operand in an instruction's usage and meaning. */
export function nameOf({ name }: Opcode, { field, kind }: Operand): string {
  if (name === "SYSCALL") return "call";
  if (kind === "offset" || kind === "code") return "label";
  return kind !== "register" && field.startsWith("r") ? "n" : field;
}

/** What an instruction does, and the range of each of its short numbers. */
export function meaningOf(opcode: Opcode): string {
  const ranges = opcode.operands
    .filter(({ kind }) => (kind === "signed" || kind === "unsigned") && opcode.name !== "SYSCALL")
    .map((operand) => `${nameOf(opcode, operand)} is ${describeRange(operand)}.`);
  return [MEANINGS[opcode.name] ?? describeEffect(opcode), ...ranges].join(" ");
}

function describeEffect(opcode: Opcode): string {
  const [head, expression] = opcode.effect.split(": ");
  const [action, register] = head.split(" ");
  const words = expression.split(" ");
  const formula = formulaOf(opcode, words);
  const sign = words.some((word) => /^[^\w]+u$/.test(word)) ? ", unsigned" : "";
  if (action === "branch") return `Jumps if ${formula}${sign}.`;
  const stored = STORES[action];
  if (stored) return `Stores ${stored} ${register} at the address ${formula}.`;
  const isTest = words.some((word) => COMPARISON.test(word));
  if (isTest) return `Sets ${register} to 1 if ${formula}${sign}, and else to 0.`;
  return `Sets ${register} to ${formula}${sign}.`;
}

/** An effect is worked out from left to right, so each step but the last gets brackets. */
function formulaOf(opcode: Opcode, words: string[]): string {
  const show = (word: string): string => {
    const operand = opcode.operands.find(({ field }) => field === word);
    return operand ? nameOf(opcode, operand) : word;
  };
  let formula = show(words[0]);
  let isCompound = false;
  for (let at = 1; at < words.length; at++) {
    const load = LOADS[words[at]];
    const left: string = isCompound ? `(${formula})` : formula;
    if (load) formula = `${load} at the address ${formula}`;
    else formula = `${left} ${words[at].replace("u", "")} ${show(words[++at])}`;
    isCompound = !load;
  }
  return formula;
}
