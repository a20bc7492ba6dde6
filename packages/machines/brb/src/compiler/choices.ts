// A branch that only skips a step or two, as in counting or in taking a maximum, often depends on
// data, and the processor then guesses it wrongly. It is cheaper to run the steps either way, and to
// choose between each result and the old value.
import { Op, type Code } from "@vm/wasm";
import { isCounted, Opcode, type Step } from "../machine/image.js";
import { PLAIN_OPERATORS } from "./arithmetic.js";
import type { Plan } from "./plan.js";
import { onlyTag, partsOf } from "./transfer.js";
import type { Variables } from "./variables.js";

const MAX_SKIPPED_STEPS = 2;

/** A block that a branch may skip, and whose steps can run whether it does or not. */
export interface Choice {
  block: number;
  /** The branch's condition on the way into that block. */
  when: boolean;
  steps: Step[];
  /** How many steps the block counts for, and where both ways go on. */
  count: number;
  join: number;
}

/** `kinds` are those at the branch that ends the block. */
export function findChoice(plan: Plan, branching: number, kinds: Uint8Array): Choice | undefined {
  const { successors } = plan.blocks[branching];
  for (const [side, block] of successors.entries()) {
    const { start, end, successors: onwards } = plan.blocks[block];
    const join = successors[1 - side];
    if (onwards.length !== 1 || onwards[0] !== join || plan.headers.has(block)) continue;
    const all = plan.steps.slice(start, end);
    const steps = all.filter(({ op }) => op !== Opcode.Jump);
    if (steps.length > MAX_SKIPPED_STEPS || !steps.every((step) => isHarmless(step, kinds)))
      continue;
    const count = all.filter(({ op }) => isCounted(op)).length;
    return { block, when: side === 0, steps, count, join };
  }
  return undefined;
}

/** `isTaken` is the `i32` local that is 1 if the steps are to have their effect, and otherwise 0. */
export function emitChoice(code: Code, variables: Variables, steps: Step[], isTaken: number): void {
  for (const { op, args, dest } of steps) {
    const [part] = partsOf(variables.kinds[dest]);
    const plain = PLAIN_OPERATORS[op];
    for (const slot of args) variables.push(slot, plain?.[0] ?? part);
    if (plain) code.op(plain[1]);
    variables.push(dest, part).get(isTaken).op(Op.Select);
    variables.pop(dest, part);
  }
}

/** Whether a step cannot fail, and replaces a value of one part by another of the same kind. */
function isHarmless({ op, args, accepts, dest, result }: Step, kinds: Uint8Array): boolean {
  if (op !== Opcode.Copy && !PLAIN_OPERATORS[op]) return false;
  const kind = op === Opcode.Copy ? kinds[args[0]] : result;
  const isSimple = onlyTag(kind) !== undefined && partsOf(kind).length === 1;
  return (
    isSimple && kinds[dest] === kind && args.every((slot, at) => !(kinds[slot] & ~accepts[at]))
  );
}
