import type { Code, Constant, Instruction } from "../model/index.js";
import { newLabel } from "./labels.js";

/**
 * Copies instructions for one place in a method. Their own labels become new ones, so that no two
 * copies share any. `locate` gives the target for a branch that leaves them.
 */
export function copyInto(
  code: Code,
  instructions: readonly Instruction[],
  locate: (pc: number) => number = (pc) => pc,
  firstLabel?: number,
): Instruction[] {
  const own = new Map<number, number>();
  const labels = instructions.map(({ pc }, index) => {
    const given = index === 0 ? firstLabel : undefined;
    if (pc === undefined) return given;
    const label = given ?? newLabel(code);
    own.set(pc, label);
    return label;
  });
  return instructions.map((original, index) => {
    const copy = { ...original };
    if (labels[index] !== undefined) copy.pc = labels[index];
    if ("constant" in copy) Object.assign(copy, { constant: copyConstant(copy.constant) });
    retarget(copy, (pc) => own.get(pc) ?? locate(pc));
    return copy;
  });
}

function copyConstant(constant: Constant): Constant {
  if (constant.kind !== "MethodHandle") return { ...constant };
  return { ...constant, reference: { ...constant.reference } };
}

function retarget(instruction: Instruction, locate: (pc: number) => number): void {
  if ("target" in instruction) instruction.target = locate(instruction.target);
  if ("default" in instruction) instruction.default = locate(instruction.default);
  if ("targets" in instruction) instruction.targets = instruction.targets.map((pc) => locate(pc));
  if ("cases" in instruction) {
    instruction.cases = instruction.cases.map(({ key, target }) => ({
      key,
      target: locate(target),
    }));
  }
}
