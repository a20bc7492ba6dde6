import { cells, OptionError, type Cell, type RegisterCell, type Scalar } from "@vm/machine";
import { MAX_CHARACTER, MAX_INTEGER, MIN_INTEGER } from "../constants.js";
import { Mark, MARK_SIZE, type Processor } from "./processor.js";
import { isOrdinal, Kind, type Store } from "./store.js";

/** A debugger sees a cell as a little-endian integer, a double, or the bits of a set. */
export const CELL_BYTES = 8;
const REGISTER_BITS = 32;
const SHOWN_OPERANDS = 16;

export function registersOf(cpu: Processor): RegisterCell[] {
  const last = cpu.store.size - 1;
  const { instructions } = cpu.constants.file;
  const pointers = [
    cells.range("sp", cpu.sp, [cpu.floor, last], (sp) => (cpu.sp = sp)),
    cells.range("ep", cpu.ep, [0, last], (ep) => (cpu.ep = ep)),
    cells.range("mp", cpu.mp, [0, Math.max(0, last + 1 - MARK_SIZE)], (mp) => (cpu.mp = mp)),
  ];
  return [
    ...pointers.map((register) => ({ ...register, width: REGISTER_BITS })),
    cells.counter(
      "pc",
      cpu.pc,
      REGISTER_BITS,
      (pc) => (cpu.pc = pc),
      (pc) => pc in instructions,
    ),
  ];
}

/** A frame's `result`, its cells by offset from `v5` on, and its operands from the top, `s0`, down. */
export function variablesOf(cpu: Processor, frame: number): Cell[] {
  const { calls, store } = cpu;
  // Each call has its caller's registers, so a frame's own are in the call after it.
  const { mp, floor } = frame === 0 ? cpu : calls.at(calls.length - frame);
  const above = frame > 1 ? calls.at(calls.length - frame + 1) : cpu;
  const top = frame === 0 ? cpu.sp : above.mp - 1;
  const result = frame < calls.length ? [cellAt(store, mp + Mark.Result, "result")] : [];
  const fixed = Array.from({ length: floor + 1 - mp - MARK_SIZE }, (_, index) =>
    cellAt(store, mp + MARK_SIZE + index, `v${MARK_SIZE + index}`),
  );
  const operands = Array.from({ length: Math.min(top - floor, SHOWN_OPERANDS) }, (_, index) =>
    cellAt(store, top - index, `s${index}`),
  );
  return [...result, ...fixed, ...operands];
}

export function readCells(store: Store, address: number, length: number): Uint8Array {
  const { kinds, sets, size } = store;
  const count = Math.max(0, Math.min(size - address, Math.ceil(length / CELL_BYTES)));
  const view = new DataView(new ArrayBuffer(count * CELL_BYTES));
  for (let index = 0; index < count; index++) {
    const [cell, offset] = [address + index, index * CELL_BYTES];
    const value = store.valueAt(cell);
    // The bits of a NaN would depend on the engine that made it.
    if (kinds[cell] === Kind.Real) view.setFloat64(offset, Number.isNaN(value) ? NaN : value, true);
    else if (kinds[cell] === Kind.Set) view.setBigUint64(offset, sets[cell], true);
    else view.setBigInt64(offset, BigInt(value), true);
  }
  return new Uint8Array(view.buffer);
}

/** Each cell keeps its kind, and an unset one becomes an integer. If one is refused, none changes. */
export function writeCells(store: Store, address: number, bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const writes = Array.from({ length: bytes.length / CELL_BYTES }, (_, index) => {
    const [cell, offset] = [address + index, index * CELL_BYTES];
    const kind: Kind = store.kinds[cell];
    if (kind === Kind.Set) return () => (store.sets[cell] = view.getBigUint64(offset, true));
    if (kind === Kind.String)
      throw new OptionError(`cell ${cell} holds a string, which has no bytes here`);
    const value =
      kind === Kind.Real ? view.getFloat64(offset, true) : view.getBigInt64(offset, true);
    const content = contentFor(`cell ${cell}`, kind, value);
    return () => store.put(cell, ...content);
  });
  for (const write of writes) write();
}

function cellAt(store: Store, address: number, name: string): Cell {
  const kind: Kind = store.kinds[address];
  const number = store.valueAt(address);
  const isNumber = [Kind.Address, Kind.Integer, Kind.Return, Kind.Real].includes(kind);
  const isLetter = kind === Kind.Character && number >= 0 && number <= MAX_CHARACTER;
  const text = (): string => (isLetter ? String.fromCharCode(number) : store.show(address));
  return {
    name,
    value: isNumber ? number : kind === Kind.Boolean ? number !== 0 : text(),
    set: (value) => store.put(address, ...contentFor(name, kind, value)),
  };
}

/** An integer keeps the kind of the ordinal or real that it replaces. Other values bring their own. */
function contentFor(name: string, old: Kind, value: Scalar): [Kind, number] {
  if (typeof value === "boolean") return [Kind.Boolean, Number(value)];
  if (typeof value === "string") {
    const code = value.charCodeAt(0);
    if (value.length === 1 && code <= MAX_CHARACTER) return [Kind.Character, code];
    throw new OptionError(`${name} takes a number, a boolean or one character, but not "${value}"`);
  }
  const number = Number(value);
  if (old === Kind.Real || !Number.isInteger(number)) return [Kind.Real, number];
  if (number < MIN_INTEGER || number > MAX_INTEGER) {
    throw new OptionError(`${name} takes an integer of 32 bits, but not ${value}`);
  }
  return [old !== Kind.Unset && isOrdinal(old) ? old : Kind.Integer, number | 0];
}
