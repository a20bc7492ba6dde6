// The memory below the heap, through which the interpreter and compiled code pass variables.
//
// Each compiled call owns a record there, which it fills only when the run leaves compiled code.
// The outermost call's record is at ROOT, and each callee's lies just below its caller's.
import { Access, ValueType } from "@vm/wasm";
import type { Routine } from "../machine/image.js";
import { Tag, TAG_MASK, type Kinds, type Slots } from "../machine/values.js";
import { MAX_SLOTS } from "./limits.js";

/** A piece of a value. A variable has a local for each piece that it ever needs. */
export interface Part {
  type: ValueType;
  load: Access;
  store: Access;
  /** Where it lies in an entry of a record. */
  offset: number;
}

export const LONG: Part = {
  type: ValueType.I64,
  load: Access.I64Load,
  store: Access.I64Store,
  offset: 0,
};
export const FLOAT: Part = {
  type: ValueType.F64,
  load: Access.F64Load,
  store: Access.F64Store,
  offset: 8,
};
export const WORD: Part = {
  type: ValueType.I32,
  load: Access.I32Load,
  store: Access.I32Store,
  offset: 16,
};
export const META: Part = {
  type: ValueType.I32,
  load: Access.I32Load,
  store: Access.I32Store,
  offset: 20,
};

/** The pieces that a value of these kinds can need. One known tag needs no meta, unless a pointer's. */
export function partsOf(kinds: Kinds): Part[] {
  const parts: Part[] = [];
  if (kinds & ((1 << Tag.Int) | (1 << Tag.Pointer))) parts.push(LONG);
  if (kinds & (1 << Tag.Float)) parts.push(FLOAT);
  if (kinds & ((1 << Tag.Bool) | (1 << Tag.Char) | (1 << Tag.Pointer))) parts.push(WORD);
  if (onlyTag(kinds) === undefined || kinds === 1 << Tag.Pointer) parts.push(META);
  return parts;
}

export function onlyTag(kinds: Kinds): Tag | undefined {
  return kinds !== 0 && (kinds & (kinds - 1)) === 0 ? Math.log2(kinds) : undefined;
}

/** A record is an entry that names its {@link Site}, then an entry for each slot. */
export const ENTRY_SIZE = 24;
/** How many entries the records of the calls below the outermost may take. It bounds the native stack. */
export const MAX_ROOM = 8192;
/** Where the innermost call leaves its fuel. The heap's counters follow. */
export const FUEL_ADDRESS = 0;
/** A call whose record would start below this leaves compiled code at once. That record still fits. */
export const FLOOR = (2 + MAX_SLOTS) * ENTRY_SIZE;
export const ROOT = FLOOR + MAX_ROOM * ENTRY_SIZE;

export function sizeOfRecord(routine: Routine): number {
  return (1 + routine.names.length) * ENTRY_SIZE;
}

export function offsetOfSlot(slot: number): number {
  return (1 + slot) * ENTRY_SIZE;
}

/** A place at which a call can leave compiled code. */
export interface Site {
  pc: number;
  /** The slots that its record holds. */
  slots: number[];
  /** The fuel that the call had set aside and not used. */
  refund: number;
  /** If the step is a call that has begun, the size of the callee's record, which says the rest. */
  calleeSize: number | undefined;
}

export function writeEntry(view: DataView, address: number, slots: Slots, slot: number): void {
  const isFloat = slots.metas[slot] === Tag.Float;
  view.setBigInt64(address + (isFloat ? FLOAT : LONG).offset, slots.longs[slot], true);
  view.setInt32(address + WORD.offset, slots.words[slot], true);
  view.setInt32(address + META.offset, slots.metas[slot], true);
}

export function readEntry(view: DataView, address: number, slots: Slots, slot: number): void {
  const meta = view.getInt32(address + META.offset, true);
  const isFloat = (meta & TAG_MASK) === Tag.Float;
  slots.longs[slot] = view.getBigInt64(address + (isFloat ? FLOAT : LONG).offset, true);
  slots.words[slot] = view.getInt32(address + WORD.offset, true);
  slots.metas[slot] = meta;
}
