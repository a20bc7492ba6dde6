import { isModel, joinLines, type BytesLike, type Line, type PlaceOptions } from "@vm/binary";
import { decode, encode, type Program } from "./codec.js";
import { sizeOf, type Instruction } from "./opcodes.js";

export function formatInstruction(
  instruction: Instruction,
  nameOf: (address: number) => string | undefined,
): string {
  switch (instruction.op) {
    case "byte":
      return `.byte ${instruction.value}`;
    case "BINE":
      return `BINE ${instruction.expression}`;
    case "SR":
      return `SR ${instruction.register}, ${instruction.value}`;
    case "LD":
      return `LD ${instruction.register}, ${instruction.sensor}`;
    case "CJMP":
      return `CJMP ${nameOf(instruction.target) ?? instruction.target}`;
    default:
      return instruction.op;
  }
}

/** A program as assembly, which {@link assemble} turns back into the same bytes. */
export function disassemble(program: BytesLike | Program, { places }: PlaceOptions = {}): string {
  const { code } = isModel(program, "code") ? program : decode(program);
  let end = 0;
  const placed = new Map(
    code.map((instruction) => [(end += sizeOf(instruction)) - sizeOf(instruction), instruction]),
  );
  const targets = new Set(code.flatMap((each) => (each.op === "CJMP" ? [each.target] : [])));
  const nameOf = (at: number): string | undefined =>
    targets.has(at) && (placed.has(at) || at === end) ? `L${at}` : undefined;
  const labelOf = (at: number): string => (nameOf(at) ? `L${at}:` : "");
  const isJump = (at: number): boolean => {
    const first = placed.get(at);
    const setsA = first?.op === "SR" && first.register === "A" && first.value === 1 && !first.spare;
    return setsA && placed.get(at + 1)?.op === "CJMP" && !targets.has(at + 1);
  };
  const called = calledAddresses(code);
  const lines = Array.from(placed).flatMap(([at, instruction], index): Line | [] => {
    if (isJump(at - 1)) return [];
    const text = isJump(at)
      ? formatInstruction(placed.get(at + 1) ?? instruction, nameOf).slice(1)
      : formatInstruction(instruction, nameOf);
    const raw = instruction.spare ? `.byte ${encode({ code: [instruction] })[0]} ; ` : "";
    return {
      text: labelOf(at).padEnd(8) + raw + text,
      path: `code[${index}]`,
      through: isJump(at) ? `code[${index + 1}]` : undefined,
      opens: called.has(at) ? nameOf(at) : undefined,
    };
  });
  return joinLines([...lines, labelOf(end)].filter(Boolean), places);
}

/** A call is `PUSH`, the `SR` that makes a jump certain, and the jump. */
function calledAddresses(code: Instruction[]): Set<number> {
  const isCall = (index: number): boolean => index >= 2 && code[index - 2].op === "PUSH";
  return new Set(code.flatMap((each, at) => (each.op === "CJMP" && isCall(at) ? each.target : [])));
}
