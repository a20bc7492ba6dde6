// The instructions that are too long or too rare for the interpreter's loop.
import { isScalarValue } from "../bril/literals.js";
import { free } from "./cells.js";
import { Descriptor, NO_HANDLE } from "./heap.js";
import { Opcode, type Step } from "./image.js";
import type { State } from "./state.js";
import { NAN_BITS, Tag } from "./values.js";

/** The index of the first argument that holds what its step does not accept, or -1. */
export function findBadArgument({ slots, base }: State, { args, accepts }: Step): number {
  for (let index = 0; index < args.length; index++) {
    if ((accepts[index] & (1 << slots.tag(base + args[index]))) === 0) return index;
  }
  return -1;
}

/** Runs the next step. Returns false, and changes nothing, if it faults. */
export function runEffect(state: State): boolean {
  const { step } = state;
  if (findBadArgument(state, step) >= 0) return false;
  if (step.op === Opcode.Guard && state.slots.words[state.base + step.args[0]] === 0)
    return abort(state, step);
  if (!apply(state, step)) return false;
  state.pc++;
  return true;
}

function apply(state: State, step: Step): boolean {
  const { slots, base, heap } = state;
  const dest = base + step.dest;
  const first = base + (step.args.at(0) ?? 0);
  switch (step.op) {
    case Opcode.Print:
      state.output.print(slots, base, step.args);
      return true;
    case Opcode.Alloc: {
      const handle = heap.allocate(Number(slots.longs[first]), step.cells, state.pc);
      if (handle === NO_HANDLE) return false;
      slots.longs[dest] = 0n;
      slots.words[dest] = handle;
      slots.metas[dest] = heap.field(handle, Descriptor.Stamp);
      return true;
    }
    case Opcode.Free:
      return free(heap, slots, first);
    case Opcode.Phi: {
      const mark = Number(slots.longs[base + step.args[step.marks.length]]);
      step.marks.forEach((choice, index) => {
        if (choice === mark) slots.copy(dest, base + step.args[index], 1);
      });
      return true;
    }
    case Opcode.FloatToBits:
      slots.write(dest, Number.isNaN(slots.floats[first]) ? NAN_BITS : slots.longs[first]);
      return true;
    case Opcode.BitsToFloat:
      slots.write(dest, slots.floats[first]);
      return true;
    case Opcode.CharToInt:
      slots.write(dest, BigInt(slots.words[first]));
      return true;
    case Opcode.IntToChar:
      if (!isScalarValue(slots.longs[first])) return false;
      slots.words[dest] = Number(slots.longs[first]);
      slots.metas[dest] = Tag.Char;
      return true;
    case Opcode.Speculate:
      if (!state.reserve(state.top + step.routine.names.length)) return false;
      state.slots.copy(state.top, base, step.routine.names.length);
      state.speculations++;
      return true;
    case Opcode.Commit:
      if (state.speculations === 0) return false;
      // brili commits all the open speculations at once.
      state.speculations = 0;
      return true;
    default:
      return step.op === Opcode.Guard;
  }
}

/** Only variables are rolled back. As in brili, the heap and the values of `set` stay. */
function abort(state: State, { routine, targets }: Step): boolean {
  if (state.speculations === 0) return false;
  state.speculations--;
  state.slots.copy(state.base, state.top, routine.variableCount);
  state.pc = targets[0];
  return true;
}
