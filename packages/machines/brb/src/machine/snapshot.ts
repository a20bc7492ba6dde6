import { crc32, type Reader, type Writer } from "@vm/binary";
import type { SnapshotIdentity } from "@vm/machine";
import { isScalarValue } from "../bril/literals.js";
import {
  Descriptor,
  DESCRIPTOR_SIZE,
  HEAP_START,
  LAST_GENERATION,
  NO_HANDLE,
  sizeOfCells,
  type Heap,
} from "./heap.js";
import { Opcode, type Image } from "./image.js";
import type { Limits } from "./limits.js";
import { State } from "./state.js";
import { Tag, TAG_BITS, TAG_MASK, type Slots } from "./values.js";

const VERSION = 1;

export function identify({ steps, main }: Image): SnapshotIdentity {
  const facts = steps.map(({ source, dest, args, targets, marks, value, callee }) =>
    [source?.op, source?.type, dest, args, targets, marks, value, callee?.start].join(" "),
  );
  const fingerprint = crc32(new TextEncoder().encode(`${main.start}\n${facts.join("\n")}`));
  return { system: "brb", version: VERSION, fingerprint };
}

/** The heap comes first, so that each pointer can be checked as it is read. */
export function writeState(writer: Writer, state: State): void {
  writeHeap(writer, state.heap);
  writer.u32(state.calls.length);
  for (const pc of state.calls) writer.u32(pc);
  writer.u32(state.pc);
  writer.u32(state.speculations);
  for (let slot = 0, { top } = state; slot < top; slot++) writeSlot(writer, state.slots, slot);
}

export function readState(reader: Reader, image: Image, limits: Limits): State {
  const state = new State(image, limits);
  reader.field("heap", () => readHeap(reader, state));

  let routine = image.main;
  const readAddress = (): number => {
    const pc = reader.u32();
    return pc >= routine.start && pc < routine.end
      ? pc
      : refuse(reader, `address ${pc} is in the wrong function`);
  };
  const depth = reader.u32("depth");
  if (depth > limits.maxCallDepth) reader.fail("limit", "the calls are deeper than maxCallDepth");
  reader.list("calls", depth, 4, () => {
    const pc = readAddress();
    const { op, callee } = image.steps[pc];
    state.calls.push(pc);
    state.base += routine.names.length;
    routine = op === Opcode.Call && callee ? callee : refuse(reader, `address ${pc} is not a call`);
  });
  state.pc = reader.field("pc", readAddress);
  state.speculations = reader.u32("speculations");

  const count = reader.checkCount(state.top, 1, "slots");
  if (!state.reserve(count)) reader.fail("limit", "the stack is larger than maxStackBytes");
  for (let slot = 0; slot < count; slot++) readSlot(reader, state, slot);
  return state;
}

function writeSlot(writer: Writer, slots: Slots, slot: number): void {
  const tag = slots.tag(slot);
  writer.u8(tag);
  if (tag === Tag.Int || tag === Tag.Float || tag === Tag.Pointer) writer.i64(slots.longs[slot]);
  if (tag >= Tag.Char) writer.u32(slots.words[slot]);
  if (tag === Tag.Pointer) writer.u32(slots.metas[slot] >> TAG_BITS);
}

function readSlot(reader: Reader, { slots, heap }: State, slot: number): void {
  const tag: Tag = reader.u8();
  slots.metas[slot] = tag;
  if (tag === Tag.Int || tag === Tag.Float || tag === Tag.Pointer) slots.longs[slot] = reader.i64();
  if (tag >= Tag.Char) slots.words[slot] = reader.u32();
  if (tag === Tag.Pointer) slots.metas[slot] |= reader.u32() << TAG_BITS;
  if (!isValue(heap, tag, slots.words[slot])) refuse(reader, `slot ${slot} holds no value of Bril`);
}

function writeHeap(writer: Writer, heap: Heap): void {
  const handles = heap.handles();
  writer.u32(handles.length);
  for (const handle of handles) writer.u32(heap.field(handle, Descriptor.Generation));
  const live = heap.liveHandles();
  writer.u32(live.length);
  for (const handle of live) {
    writer.u32(handle);
    writer.u32(heap.field(handle, Descriptor.Site));
    writer.u32(heap.field(handle, Descriptor.Length));
    writer.bytes(heap.cells(handle));
  }
  writer.u32(heap.freeHandles.length);
  for (const handle of heap.freeHandles) writer.u32(handle);
}

function readHeap(reader: Reader, { heap, image }: State): void {
  const handles = reader.list("generations", reader.u32(), 4, () => {
    const generation = reader.u32();
    return generation <= LAST_GENERATION
      ? heap.addDescriptor(generation)
      : refuse(reader, "the generation is too high");
  });
  const unclaimed = new Set(
    handles.filter((handle) => heap.field(handle, Descriptor.Generation) < LAST_GENERATION),
  );
  const readHandle = (): number => {
    const handle = reader.u32();
    return unclaimed.delete(handle) ? handle : refuse(reader, `${handle} is not an unused handle`);
  };
  reader.list("allocations", reader.u32(), 12, () => {
    // The free list holds only this handle, so the allocation gets it.
    heap.freeHandles.push(readHandle());
    const site = reader.u32("site");
    const length = reader.u32("length");
    const step = image.steps.at(site);
    if (step?.op !== Opcode.Alloc || length === 0) refuse(reader, "no alloc makes this allocation");
    const start = reader.take(sizeOfCells(length, step.cells), "cells");
    const handle = heap.allocate(length, step.cells, site);
    if (handle === NO_HANDLE) reader.fail("limit", "the heap is larger than maxHeapBytes");
    heap.cells(handle).set(reader.source.subarray(start, reader.offset));
    if (!hasValidCells(heap, handle))
      reader.fail("invalid", "a cell holds no value of its type", start);
  });
  reader.list("free", reader.u32(), 4, () => heap.freeHandles.push(readHandle()));
}

function hasValidCells(heap: Heap, handle: number): boolean {
  const field = (which: Descriptor): number => heap.field(handle, which);
  const tags = heap.cells(handle).subarray(0, field(Descriptor.Length));
  const accepts = field(Descriptor.Accepts) | (1 << Tag.Unset);
  return tags.every((stored, cell) => {
    const tag = Math.min(stored, Tag.Bool);
    if (stored > Tag.Bool + 1 || (accepts & (1 << tag)) === 0) return false;
    if (tag !== Tag.Char && tag !== Tag.Pointer) return true;
    const at = (field(tag === Tag.Char ? Descriptor.Payloads : Descriptor.Extras) >> 2) + 2 * cell;
    return (
      isValue(heap, tag, heap.words[at]) &&
      (tag === Tag.Char || (heap.words[at + 1] & TAG_MASK) === tag)
    );
  });
}

function isValue(heap: Heap, tag: Tag, word: number): boolean {
  if (tag === Tag.Bool) return word === 0 || word === 1;
  if (tag === Tag.Char) return isScalarValue(word);
  if (tag === Tag.Pointer)
    return word >= HEAP_START && word < heap.tableTop && word % DESCRIPTOR_SIZE === 0;
  return tag < Tag.Bool;
}

function refuse(reader: Reader, reason: string): never {
  return reader.fail("invalid", reason);
}
