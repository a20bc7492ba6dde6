import type { Code, Instruction } from "../model/index.js";
import { copyInto } from "./copy.js";
import { instructionsOf, labelOf, newLabel } from "./labels.js";
import { extendToStart, followInstructions } from "./tables.js";

/** One of a method's instructions, or a test that picks any number of them. */
export type Position = Instruction | ((instruction: Instruction, index: number) => boolean);

/** The instructions to insert, or a function that gives them for each instruction that is picked. */
export type Insertion =
  readonly Instruction[] | ((instruction: Instruction, index: number) => readonly Instruction[]);

/** Arguments lie on the stack, so only so many can safely be spread. */
const MAX_SPREAD = 1000;

interface Edit {
  index: number;
  inserted: readonly Instruction[];
}

/**
 * Inserts code that runs whenever an instruction is about to, however control gets there. It takes
 * over the instruction's `pc`, and so shares its handlers, line and variables. Returns the copies
 * that it has inserted.
 */
export function insertBefore(code: Code, position: Position, insertion: Insertion): Instruction[] {
  const instructions = instructionsOf(code);
  const moved = new Map<number, number>();
  let hasMovedNew = false;
  const edits = plan(instructions, position, insertion).map(({ index, inserted }) => {
    const anchor = instructions[index];
    const { pc } = anchor;
    if (pc === undefined) return { index, inserted: copyInto(code, inserted) };

    const label = newLabel(code);
    anchor.pc = label;
    moved.set(pc, label);
    hasMovedNew ||= anchor.op === "new";
    // A branch from the new code to the instruction skips the rest of that code.
    const copies = copyInto(code, inserted, (to) => (to === pc ? label : to), pc);
    return { index, inserted: copies };
  });
  followInstructions(code, moved, hasMovedNew);
  return apply(code, edits, 0);
}

/**
 * Inserts code that runs when an instruction has run and goes on to the next. Branches to the next
 * skip it. It shares the instruction's handlers, line and variables. Returns the copies that it has
 * inserted.
 */
export function insertAfter(code: Code, position: Position, insertion: Insertion): Instruction[] {
  const edits = plan(instructionsOf(code), position, insertion);
  for (const edit of edits) edit.inserted = copyInto(code, edit.inserted);
  return apply(code, edits, 1);
}

/**
 * Inserts code that runs once when the method is entered, outside any loop or handler that starts
 * with the first instruction. Returns the copies that it has inserted.
 */
export function insertAtStart(code: Code, instructions: readonly Instruction[]): Instruction[] {
  const first = instructionsOf(code).at(0)?.pc;
  const inserted = copyInto(code, checkInsertion(instructions));
  if (first !== undefined && inserted.length > 0) {
    extendToStart(code, first, labelOf(code, inserted[0]));
  }
  code.code = inserted.concat(instructionsOf(code));
  return inserted;
}

/** Asks the caller's functions about all of the code before any of it changes. */
function plan(instructions: Instruction[], position: Position, insertion: Insertion): Edit[] {
  const edits: Edit[] = [];
  const add = (instruction: Instruction, index: number): void => {
    const inserted = typeof insertion === "function" ? insertion(instruction, index) : insertion;
    if (checkInsertion(inserted).length > 0) edits.push({ index, inserted });
  };
  if (typeof position === "function") {
    instructions.forEach((item, index) => position(item, index) && add(item, index));
  } else {
    const index = instructions.indexOf(position);
    if (index < 0) throw new RangeError("the position is not one of this code's instructions");
    add(position, index);
  }
  return edits;
}

function checkInsertion(instructions: readonly Instruction[]): readonly Instruction[] {
  const given: unknown = instructions;
  if (!Array.isArray(given)) throw new TypeError("expected an array of instructions to insert");
  const labels = instructions.flatMap(({ pc }) => pc ?? []).sort((one, other) => one - other);
  const repeated = labels.find((pc, at) => pc === labels[at + 1]);
  if (repeated === undefined) return instructions;
  throw new RangeError(`two of the instructions to insert have pc ${repeated}`);
}

/** The code gets a new array, so that a loop over the old one meets each instruction once. */
function apply(code: Code, edits: Edit[], offset: 0 | 1): Instruction[] {
  const old = instructionsOf(code);
  if (edits.length === 1 && edits[0].inserted.length < MAX_SPREAD) {
    code.code = old.toSpliced(edits[0].index + offset, 0, ...edits[0].inserted);
  } else if (edits.length > 0) {
    const merged: Instruction[] = [];
    let next = 0;
    for (const { index, inserted } of edits) {
      while (next < index + offset) merged.push(old[next++]);
      for (const instruction of inserted) merged.push(instruction);
    }
    code.code = merged.concat(old.slice(next));
  }
  return edits.flatMap(({ inserted }) => inserted);
}
