import { cells, OptionError, type RegisterCell } from "@vm/machine";
import { ADDRESS_MASK, FP, isFetchable, REGISTER_NAMES, Since, SP } from "../architecture.js";
import { readFlags, writeFlags, type Flags } from "./flags.js";
import { Cell } from "./layout.js";
import type { State } from "./state.js";
import { beginStep, CAUSES, type Trap } from "./traps.js";

/** Makes a store take the trap that is due first. */
type InHandler = <Value>(store: (value: Value) => void) => (value: Value) => void;

const WORD_BITS = 64;
const ADDRESS_BITS = 16;
/** The largest ICOUNT that can be set. It leaves a run room to go on counting exactly. */
const MAX_COUNT = 2 ** 48 - 1;

/**
 * The registers and flags of the CPU's version. `due` is the trap into whose handler the next step
 * goes. A debugger is in that handler already, so it is shown the registers as the trap will leave
 * them, and the trap is taken before PC, I, K or a control register is set.
 */
export function registerCells(
  state: State,
  due: Trap | undefined,
  isInCallback: boolean,
): RegisterCell[] {
  const inHandler: InHandler = (store) => (value) => {
    if (due) state.pc = beginStep(state);
    store(value);
  };
  const general = REGISTER_NAMES.slice(0, SP).map((name, cell) =>
    cells.bits(name, state.cells[cell], WORD_BITS, (bits) => (state.cells[cell] = bits)),
  );
  const pointers = [SP, FP].map((cell) =>
    cells.range(REGISTER_NAMES[cell], state.get(cell), [0, ADDRESS_MASK], setterOf(state, cell)),
  );
  const jump = inHandler((address: number) => (state.pc = address));
  return [
    ...general,
    cells.counter("PC", due?.handler ?? state.pc, ADDRESS_BITS, jump, isFetchable),
    ...pointers,
    ...flagCells(state, due, inHandler),
    ...(state.version >= Since.Traps ? trapCells(state, due, inHandler, isInCallback) : []),
    ...(state.version >= Since.Protection ? causeCells(state, due, inHandler) : []),
  ];
}

function flagCells(state: State, due: Trap | undefined, inHandler: InHandler): RegisterCell[] {
  const flags = Object.entries(readFlags(state)) as [keyof Flags, boolean][];
  return flags.map(([name, isSet]) => {
    const store = (value: boolean): void =>
      writeFlags(state, { ...readFlags(state), [name]: value });
    if (name === "K") return cells.flag(name, isSet || due !== undefined, inHandler(store));
    return cells.flag(name, isSet, name === "I" ? inHandler(store) : store);
  });
}

function trapCells(
  state: State,
  due: Trap | undefined,
  inHandler: InHandler,
  isInCallback: boolean,
): RegisterCell[] {
  const epc = due?.epc ?? state.get(Cell.Epc);
  const setCount = (count: number): void => {
    // The run that is under way measures its budget by ICOUNT.
    if (isInCallback) throw new OptionError("ICOUNT cannot be set from inside a callback");
    const isTickDue = count > 0 && count % state.timerPeriod === 0 && !due;
    inHandler(() => state.setCount(count, isTickDue))(count);
  };
  return [
    cells.range("EPC", epc, [0, ADDRESS_MASK], inHandler(setterOf(state, Cell.Epc))),
    { ...cells.range("ICOUNT", state.count, [0, MAX_COUNT], setCount), width: WORD_BITS },
  ];
}

function causeCells(state: State, due: Trap | undefined, inHandler: InHandler): RegisterCell[] {
  const cause = due ? CAUSES.indexOf(due.cause) : state.get(Cell.Cause);
  const badAddress = due?.badAddress ?? state.cells[Cell.BadAddress];
  const blame = inHandler((bits: bigint) => (state.cells[Cell.BadAddress] = bits));
  return [
    cells.range("CAUSE", cause, [0, CAUSES.length - 1], inHandler(setterOf(state, Cell.Cause))),
    cells.bits("BADADDR", badAddress, WORD_BITS, blame),
  ];
}

function setterOf(state: State, cell: number): (value: number) => void {
  return (value) => state.set(cell, value);
}
