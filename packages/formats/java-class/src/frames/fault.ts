import { formatPath, type PathStep } from "@vm/binary";
import { formatInstruction, formatName, formatNameAndType } from "../format.js";
import type { Instruction, MemberOutline } from "../model/index.js";

/** What is wrong with a method's code. Each part that it passes through adds what it knows. */
export class Fault extends Error {
  constructor(
    public reason: string,
    /** Where it is in the `Code` attribute. */
    public path: PathStep[] = [],
  ) {
    super(reason);
  }

  /** The place in the class, and a reason that names the method and the instruction. */
  explain(
    owner: string,
    method: MemberOutline,
    instructions: readonly Instruction[],
    codePath: PathStep[],
  ): { path: string; reason: string } {
    const [field, index] = this.path;
    const instruction = field === "code" && typeof index === "number" && instructions.at(index);
    const where = instruction ? `, at ${describe(instruction)}` : "";
    return {
      path: formatPath([...codePath, ...this.path]),
      reason: `${formatName(owner)}.${formatNameAndType(method)}${where}: ${this.reason}`,
    };
  }
}

function describe(instruction: Instruction): string {
  const { op, pc = -1 } = instruction;
  const text = op.endsWith("switch") ? op : formatInstruction(instruction);
  // The labels that editing gives out are negative, and would mean nothing to the reader.
  return pc >= 0 ? `pc ${pc} (${text})` : text;
}

export function refuse(reason: string, ...path: PathStep[]): never {
  throw new Fault(reason, path);
}

/** Gives a fault that has no place yet that of an instruction. */
export function placeAt(error: unknown, index: number): unknown {
  if (error instanceof Fault && error.path.length === 0) error.path = ["code", index];
  return error;
}
