// The heap's part of a snapshot: each descriptor's generation, the allocations, the free handles.
import type { Reader, Writer } from "@vm/binary";
import { isScalarValue } from "../bril/literals.js";
import {
  Descriptor,
  DESCRIPTOR_SIZE,
  handleAt,
  indexOfHandle,
  LAST_GENERATION,
  offsetOfPayloads,
  sizeOfCells,
  type Heap,
} from "./heap.js";
import { Opcode, type Image } from "./image.js";
import type { State } from "./state.js";
import { Tag, TAG_MASK, type Kinds } from "./values.js";

/** An allocation, with its cells left where they are in the snapshot. */
interface StoredAllocation {
  handle: number;
  site: number;
  length: number;
  accepts: Kinds;
  /** The offset of its cells. */
  start: number;
}

/** Every count, handle and generation takes this many bytes. */
export const FIELD_SIZE = 4;
const LIST_COUNT = 3;
/** A handle, a site and a length. */
const ALLOCATION_SIZE = 3 * FIELD_SIZE;

/** How many bytes {@link writeHeap} writes. */
export function sizeOfHeap(heap: Heap): number {
  const fields = LIST_COUNT + heap.handleCount + heap.freeHandles().length;
  const live = countLive(heap);
  return fields * FIELD_SIZE + live * (ALLOCATION_SIZE - DESCRIPTOR_SIZE) + heap.liveBytes;
}

export function writeHeap(writer: Writer, heap: Heap): void {
  writer.u32(heap.handleCount);
  for (let index = 0; index < heap.handleCount; index++) {
    writer.u32(heap.field(handleAt(index), Descriptor.Generation));
  }
  writer.u32(countLive(heap));
  heap.forEachLive((handle) => {
    writer.u32(handle);
    writer.u32(heap.field(handle, Descriptor.Site));
    writer.u32(heap.field(handle, Descriptor.Length));
    writer.bytes(heap.cells(handle));
  });
  const free = heap.freeHandles();
  writer.u32(free.length);
  for (const handle of free) writer.u32(handle);
}

/** Checks a stored heap and makes room for it, but loads nothing. Returns how many handles it has. */
export function checkHeap(reader: Reader, { heap, image }: State): number {
  const handleCount = reader.checkCount(reader.u32(), FIELD_SIZE, "generations");
  const isUnclaimed = new Uint8Array(handleCount).map(() =>
    Number(readGeneration(reader) < LAST_GENERATION),
  );
  const claim = (handle: number): void => {
    const index = indexOfHandle(handle);
    if (!isUnclaimed[index]) reader.fail("invalid", `${handle} is not an unused handle`);
    isUnclaimed[index] = 0;
  };

  let cellsSize = 0;
  const liveCount = checkEach(reader, "allocations", ALLOCATION_SIZE, () => {
    const allocation = readAllocation(reader, image);
    claim(allocation.handle);
    cellsSize += reader.offset - allocation.start;
    if (hasValidCells(reader, allocation, handleCount)) return;
    reader.fail("invalid", "a cell holds no value of its type", allocation.start);
  });
  if (cellsSize + liveCount * DESCRIPTOR_SIZE > heap.limit) {
    reader.fail("limit", "the heap is larger than maxHeapBytes");
  }
  checkEach(reader, "free", FIELD_SIZE, () => claim(reader.u32()));
  if (!heap.prepare(handleCount, cellsSize))
    reader.fail("limit", "there is no memory for the heap");
  return handleCount;
}

/** Replaces the heap, in its own memory, by one that {@link checkHeap} has passed. */
export function loadHeap(reader: Reader, { heap, image }: State): void {
  const handleCount = reader.u32();
  heap.reset(handleCount);
  for (let left = handleCount; left > 0; left--) heap.addDescriptor(reader.u32());
  for (let left = reader.u32(); left > 0; left--) {
    const { handle, site, length, accepts, start } = readAllocation(reader, image);
    // The free list holds only this handle, so the allocation gets it.
    heap.addFreeHandle(handle);
    heap.allocate(length, accepts, site);
    heap.cells(handle).set(reader.source.subarray(start, reader.offset));
  }
  for (let left = reader.u32(); left > 0; left--) heap.addFreeHandle(reader.u32());
}

/** Checks each item of a list that follows its count, and returns the count. It keeps no item. */
export function checkEach(
  reader: Reader,
  name: string,
  minSize: number,
  check: () => void,
): number {
  const count = reader.checkCount(reader.u32(), minSize, name);
  reader.field(name, () => {
    for (let index = 0; index < count; index++) reader.field(index, check);
  });
  return count;
}

/** Whether a value of a tag can have this word, with so many handles in the heap. */
export function isValue(tag: Tag, word: number, handleCount: number): boolean {
  if (tag === Tag.Bool) return word === 0 || word === 1;
  if (tag === Tag.Char) return isScalarValue(word);
  if (tag !== Tag.Pointer) return tag < Tag.Bool;
  const index = indexOfHandle(word);
  return Number.isInteger(index) && index >= 0 && index < handleCount;
}

export function readGeneration(reader: Reader): number {
  const generation = reader.u32();
  if (generation > LAST_GENERATION) reader.fail("invalid", "the generation is too high");
  return generation;
}

function countLive(heap: Heap): number {
  let count = 0;
  heap.forEachLive(() => count++);
  return count;
}

function readAllocation(reader: Reader, { steps }: Image): StoredAllocation {
  const handle = reader.u32();
  const site = reader.u32("site");
  const length = reader.u32("length");
  const step = steps.at(site);
  if (step?.op !== Opcode.Alloc || length === 0) {
    return reader.fail("invalid", "no alloc makes this allocation");
  }
  const start = reader.take(sizeOfCells(length, step.cells), "cells");
  return { handle, site, length, accepts: step.cells, start };
}

function hasValidCells(
  { source, view }: Reader,
  { length, accepts, start }: StoredAllocation,
  handleCount: number,
): boolean {
  const allowed = accepts | (1 << Tag.Unset);
  const payloads = start + offsetOfPayloads(length);
  const extras = payloads + 8 * length;
  for (let cell = 0; cell < length; cell++) {
    const stored = source[start + cell];
    const tag: Tag = Math.min(stored, Tag.Bool);
    if (stored > Tag.Bool + 1 || (allowed & (1 << tag)) === 0) return false;
    if (tag !== Tag.Char && tag !== Tag.Pointer) continue;
    const at = (tag === Tag.Char ? payloads : extras) + 8 * cell;
    if (!isValue(tag, view.getInt32(at, true), handleCount)) return false;
    const meta = view.getInt32(at + 4, true);
    if (tag === Tag.Pointer && (meta < 0 || (meta & TAG_MASK) !== tag)) return false;
  }
  return true;
}
