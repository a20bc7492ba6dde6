// The interpreter's loads and stores. Each returns false, and changes nothing, where Bril faults.
import { Descriptor, type Heap } from "./heap.js";
import { Tag, TAG_MASK, type Slots } from "./values.js";

const NO_CELL = -1;

/** The index of the cell that a slot points to, if it points to one. */
export function findCell(heap: Heap, slots: Slots, pointer: number): number {
  const meta = slots.metas[pointer];
  if ((meta & TAG_MASK) !== Tag.Pointer) return NO_CELL;
  const at = slots.words[pointer] >> 2;
  // Reading the offset as two halves is several times quicker than converting a bigint.
  const low = slots.halves[2 * pointer];
  const isInside =
    slots.halves[2 * pointer + 1] === 0 && low >>> 0 < heap.words[at + Descriptor.Length];
  return isInside && heap.words[at + Descriptor.Stamp] === meta ? low : NO_CELL;
}

export function load(heap: Heap, slots: Slots, dest: number, pointer: number): boolean {
  const cell = findCell(heap, slots, pointer);
  if (cell === NO_CELL) return false;
  const { words } = heap;
  const at = slots.words[pointer] >> 2;
  const tag = heap.bytes[words[at + Descriptor.Tags] + cell];
  if (tag === Tag.Unset) return false;
  if (tag >= Tag.Bool) {
    slots.words[dest] = tag - Tag.Bool;
    slots.metas[dest] = Tag.Bool;
    return true;
  }
  const payload = (words[at + Descriptor.Payloads] >> 3) + cell;
  slots.longs[dest] = heap.longs[payload];
  slots.metas[dest] = tag;
  if (tag === Tag.Char) slots.words[dest] = words[2 * payload];
  if (tag === Tag.Pointer) {
    const extra = (words[at + Descriptor.Extras] >> 2) + 2 * cell;
    slots.words[dest] = words[extra];
    slots.metas[dest] = words[extra + 1];
  }
  return true;
}

export function store(heap: Heap, slots: Slots, pointer: number, value: number): boolean {
  const cell = findCell(heap, slots, pointer);
  if (cell === NO_CELL) return false;
  const { words } = heap;
  const at = slots.words[pointer] >> 2;
  const tag = slots.metas[value] & TAG_MASK;
  if ((words[at + Descriptor.Accepts] & (1 << tag)) === 0) return false;
  heap.bytes[words[at + Descriptor.Tags] + cell] =
    tag === Tag.Bool ? tag + slots.words[value] : tag;
  if (tag === Tag.Bool || tag === Tag.Undef) return true;
  const payload = (words[at + Descriptor.Payloads] >> 3) + cell;
  if (tag === Tag.Char) words[2 * payload] = slots.words[value];
  else heap.longs[payload] = slots.longs[value];
  if (tag === Tag.Pointer) {
    const extra = (words[at + Descriptor.Extras] >> 2) + 2 * cell;
    words[extra] = slots.words[value];
    words[extra + 1] = slots.metas[value];
  }
  return true;
}

export function free(heap: Heap, slots: Slots, pointer: number): boolean {
  if (findCell(heap, slots, pointer) !== 0) return false;
  heap.free(slots.words[pointer]);
  return true;
}
