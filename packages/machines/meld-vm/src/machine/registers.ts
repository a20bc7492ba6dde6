import { cells, OptionError, type RegisterCell, type Scalar } from "@vm/machine";
import { Action } from "./actions.js";
import { showCell } from "./show.js";
import { IDLE, type State } from "./state.js";

const CELL_BITS = 64;
const ADDRESS_BITS = 32;

/** The address of the next instruction, or -1 while no code runs. */
export function addressOfNext({ next, image }: State): number {
  return next === IDLE ? IDLE : image.operations[next].address;
}

/** A register may hold anything, and can be set to a number or a boolean. `pc` stays in its code. */
export function registersOf(state: State): RegisterCell[] {
  const { registers, image, next } = state;
  const numbered = registers.map((cell, index): RegisterCell => {
    const name = `r${index}`;
    const set = (value: Scalar): void => {
      if (typeof value === "string")
        throw new OptionError(`${name} takes a number, but not "${value}"`);
      registers[index] = Number(value);
    };
    return { name, value: showCell(cell), width: CELL_BITS, role: "general", set };
  });
  const indexOf = (pc: number): number =>
    image.operations.findIndex(
      ({ address, scope, action }) =>
        address === pc && action !== Action.End && scope === image.operations[next].scope,
    );
  const jump = (pc: number): void => void (state.next = indexOf(pc));
  const canReach = (pc: number): boolean => next !== IDLE && indexOf(pc) >= 0;
  return [...numbered, cells.counter("pc", addressOfNext(state), ADDRESS_BITS, jump, canReach)];
}
