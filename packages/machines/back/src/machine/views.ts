import { cells, type Cell, type RegisterCell } from "@vm/machine";
import { toCell } from "../opcodes.js";
import { UNBOUND, type Cells } from "./cells.js";
import type { Thread } from "./thread.js";

const CELL_BITS = 64;
const ADDRESS_BITS = 32;
const SHOWN_CELLS = 16;

/** `pc`, and the top of the stack as `s0`, `s1` and so on. `onSet` follows each change. */
export function registersOf(thread: Thread, onSet: () => void): RegisterCell[] {
  const { stack } = thread;
  const jump = (pc: number): void => {
    thread.pc = pc;
    onSet();
  };
  const isOwn = (pc: number): boolean => pc >= thread.start && pc < thread.end;
  const top = Array.from({ length: Math.min(stack.depth, SHOWN_CELLS) }, (_, index) =>
    cellAt(stack, stack.depth - 1 - index, `s${index}`, onSet),
  );
  return [cells.counter("pc", thread.pc, ADDRESS_BITS, jump, isOwn), ...top];
}

/** The variables that have been given a value. All threads share them. */
export function variablesOf(variables: Cells, names: string[]): Cell[] {
  const all = names.map((name, slot) => cellAt(variables, slot, name));
  return all.filter(({ value }) => value !== UNBOUND).reverse();
}

function cellAt(store: Cells, index: number, name: string, onSet?: () => void): RegisterCell {
  return cells.bits(name, store.get(index), CELL_BITS, (bits) => {
    store.set(index, toCell(bits));
    onSet?.();
  });
}
