import { OPERATIONS } from "../bril/operations.js";
import type { BrilFunction, Instruction, Label, Literal, Program } from "../bril/program.js";
import { pointee, type Type } from "../bril/types.js";
import { inferTypes } from "./infer.js";
import type { BrbFile, BrbFunction, BrbInstruction, BrbType } from "./model.js";

/**
 * Translates BRB back to typed Bril. Temps become `v0`, `v1` and so on, labels `L0`, `L1`, and the
 * types that BRB drops are inferred. One that nothing depends on becomes `int` or `ptr<int>`.
 */
export function fromBrb(file: BrbFile): Program {
  return { functions: file.functions.map((func) => liftFunction(file, func)) };
}

function liftFunction(file: BrbFile, func: BrbFunction): BrilFunction {
  const { name, parameters, returns, instructions } = func;
  const labels = nameLabels(instructions);
  const types = inferTypes(file, func);
  const instrs: (Label | Instruction)[] = [];
  for (let index = 0; index <= instructions.length; index++) {
    const label = labels.get(index);
    if (label) instrs.push({ label });
    const instruction = instructions.at(index);
    if (instruction) instrs.push(liftInstruction(file, instruction, types[index], labels));
  }
  const temps = describeNumbering(func);
  return {
    name,
    args: parameters.map((type, temp) => ({ name: nameTemp(temp), type: liftType(type) })),
    ...(returns !== "void" && { type: liftType(returns) }),
    instrs,
    ...(temps && { temps }),
  };
}

function liftInstruction(
  file: BrbFile,
  instruction: BrbInstruction,
  inferred: Type,
  labels: Map<number, string>,
): Instruction {
  const { dest, args = [], targets = [], unused } = instruction;
  const op = instruction.op === "lconst" ? "const" : instruction.op;
  const callee = op === "call" ? file.functions[instruction.function ?? 0] : undefined;
  const lifted: Instruction = {
    op,
    args: args.map(nameTemp),
    funcs: callee ? [callee.name] : [],
    labels: targets.map((target) => labels.get(target) ?? ""),
  };
  if (dest !== undefined) {
    const stated = instruction.type ?? callee?.returns ?? OPERATIONS[op].result;
    lifted.dest = nameTemp(dest);
    lifted.type = stated === undefined || /any|void/.test(stated) ? inferred : liftType(stated);
    if (op === "const") [lifted.type, lifted.value] = liftConstant(instruction, lifted.type);
  }
  return unused ? { ...lifted, unused } : lifted;
}

function liftConstant({ type: stated, value = 0 }: BrbInstruction, type: Type): [Type, Literal] {
  if (stated === "float") {
    const fromBits = (bits: bigint): number => new Float64Array(BigInt64Array.of(bits).buffer)[0];
    return ["float", typeof value === "number" ? value : fromBits(value)];
  }
  const integer = BigInt(value);
  if (type === "bool" && (integer === 0n || integer === 1n)) return ["bool", integer === 1n];
  return [pointee(type) ? type : "int", integer];
}

function liftType(type: BrbType | Type): Type {
  return type.replace("void", "any") as Type;
}

function nameTemp(temp: number): string {
  return `v${temp}`;
}

function nameLabels(instructions: BrbInstruction[]): Map<number, string> {
  const places = instructions.flatMap(({ labelled, targets = [] }, index) =>
    labelled ? [index, ...targets] : targets,
  );
  const sorted = [...new Set(places)].sort((a, b) => a - b);
  return new Map(sorted.map((place, number) => [place, `L${number}`]));
}

/** Undefined if the temps are numbered by first mention, as the assembler would number them. */
function describeNumbering(func: BrbFunction): BrilFunction["temps"] {
  const first = func.parameters.length;
  const mentions = func.instructions.flatMap(({ args = [], dest }) => [...args, dest ?? -1]);
  const temps = [...new Set(mentions)].filter((temp) => temp >= first);
  const isInOrder = temps.every((temp, index) => temp === first + index);
  if (isInOrder && first + temps.length === func.tempCount) return undefined;

  const entries: (string | number)[] = [];
  let next = first;
  for (const temp of [...temps.sort((a, b) => a - b), func.tempCount]) {
    if (temp > next) entries.push(temp - next);
    if (temp < func.tempCount) entries.push(nameTemp(temp));
    next = temp + 1;
  }
  return entries;
}
