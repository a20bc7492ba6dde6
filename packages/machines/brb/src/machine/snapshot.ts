import { crc32, type Reader, type Writer } from "@vm/binary";
import type { SnapshotIdentity } from "@vm/machine";
import type { Frames } from "./frames.js";
import { Opcode, type Image } from "./image.js";
import type { State } from "./state.js";
import {
  checkEach,
  checkHeap,
  FIELD_SIZE,
  isValue,
  loadHeap,
  readGeneration,
  sizeOfHeap,
  writeHeap,
} from "./stored-heap.js";
import { Slots, Tag, TAG_BITS } from "./values.js";

const VERSION = 1;
/** The depth, the address and the count of speculations. */
const FIXED_FIELDS = 3;
/** The bytes of a stored slot, by its tag. */
const SLOT_SIZES = [1, 1, 9, 9, 5, 17, 5];

export function identify({ steps, main }: Image): SnapshotIdentity {
  const facts = steps.map(({ source, dest, args, targets, marks, value, callee }) =>
    [source?.op, source?.type, dest, args, targets, marks, value, callee?.start].join(" "),
  );
  const fingerprint = crc32(new TextEncoder().encode(`${main.start}\n${facts.join("\n")}`));
  return { system: "brb", version: VERSION, fingerprint };
}

/** How many bytes {@link writeState} writes. */
export function sizeOfState({ heap, calls, slots }: State, frames: Frames): number {
  let size = sizeOfHeap(heap) + (FIXED_FIELDS + calls.length) * FIELD_SIZE;
  frames.forEachSlot((slot, isKept) => (size += SLOT_SIZES[isKept ? slots.tag(slot) : Tag.Unset]));
  return size;
}

/** The heap comes first, so that each pointer can be checked as it is read. */
export function writeState(writer: Writer, state: State, frames: Frames): void {
  writeHeap(writer, state.heap);
  writer.u32(state.calls.length);
  for (const pc of state.calls) writer.u32(pc);
  writer.u32(state.pc);
  writer.u32(state.speculations);
  frames.forEachSlot((slot, isKept) => {
    if (isKept) writeSlot(writer, state.slots, slot);
    else writer.u8(Tag.Unset);
  });
}

/**
 * Checks a stored state, and returns a function that reads it again into the machine's own memory.
 * So no second heap or stack is built, and compiled code, which is bound to that memory, stays good.
 */
export function readState(reader: Reader, state: State): () => void {
  const start = reader.offset;
  const handleCount = reader.field("heap", () => checkHeap(reader, state));
  checkStack(reader, state, handleCount);
  const end = reader.offset;
  return () => {
    reader.offset = start;
    reader.region(end - start, () => {
      loadHeap(reader, state);
      loadStack(reader, state);
    });
  };
}

function checkStack(reader: Reader, state: State, handleCount: number): void {
  const { image, limits } = state;
  let routine = image.main;
  let base = 0;
  const readAddress = (): number => {
    const pc = reader.u32();
    if (pc >= routine.start && pc < routine.end) return pc;
    return reader.fail("invalid", `address ${pc} is in the wrong function`);
  };
  const depth = checkEach(reader, "calls", FIELD_SIZE, () => {
    const pc = readAddress();
    const { op, callee } = image.steps[pc];
    if (op !== Opcode.Call || !callee) reader.fail("invalid", `address ${pc} is not a call`);
    base += routine.names.length;
    routine = callee;
  });
  if (depth > limits.maxCallDepth) reader.fail("limit", "the calls are deeper than maxCallDepth");
  reader.field("pc", readAddress);

  const top = base + routine.names.length * (1 + reader.u32("speculations"));
  reader.checkCount(top, 1, "slots");
  if (!state.reserve(top)) reader.fail("limit", "the stack is larger than maxStackBytes");
  const scratch = new Slots(1);
  for (let slot = 0; slot < top; slot++) {
    const tag = readSlot(reader, scratch, 0);
    if (isValue(tag, scratch.words[0], handleCount)) continue;
    reader.fail("invalid", `slot ${slot} holds no value of Bril`);
  }
}

function loadStack(reader: Reader, state: State): void {
  state.calls.length = 0;
  state.base = 0;
  for (let left = reader.u32(); left > 0; left--) {
    const pc = reader.u32();
    state.calls.push(pc);
    state.base += state.image.steps[pc].routine.names.length;
  }
  state.pc = reader.u32();
  state.speculations = reader.u32();
  for (let slot = 0, { top } = state; slot < top; slot++) readSlot(reader, state.slots, slot);
}

function writeSlot(writer: Writer, slots: Slots, slot: number): void {
  const tag = slots.tag(slot);
  writer.u8(tag);
  if (tag === Tag.Int || tag === Tag.Float || tag === Tag.Pointer) writer.i64(slots.longs[slot]);
  if (tag >= Tag.Char) writer.u32(slots.words[slot]);
  if (tag === Tag.Pointer) writer.u32(slots.metas[slot] >> TAG_BITS);
}

function readSlot(reader: Reader, slots: Slots, slot: number): Tag {
  const tag: Tag = reader.u8();
  slots.clear(slot);
  slots.metas[slot] = tag;
  if (tag === Tag.Int || tag === Tag.Float || tag === Tag.Pointer) slots.longs[slot] = reader.i64();
  if (tag >= Tag.Char) slots.words[slot] = reader.u32();
  if (tag === Tag.Pointer) slots.metas[slot] |= readGeneration(reader) << TAG_BITS;
  return tag;
}
