import type { Reader, Writer } from "@vm/binary";
import { GuestError } from "@vm/machine";
import { Action } from "./actions.js";
import { enqueue } from "./derive.js";
import { matches, type Cell, type Fact } from "./facts.js";
import { HeapReader, HeapWriter } from "./heap.js";
import { Frame, IDLE, Shelf, State, type Node } from "./state.js";

// A snapshot is the heap, which has every value and fact once, then the places that refer to it.

/** Version 1 lacks the last two places: the script's progress, and the open calls. */
export const SNAPSHOT_VERSION = 2;

const LAST_SHELF = Shelf.Doubted;

export function writeState(writer: Writer, state: State): void {
  const heap = new HeapWriter();
  const places = writer.nested((inner) => writePlaces(inner, state, heap));
  heap.write(writer);
  writer.bytes(places);
}

function writePlaces(writer: Writer, state: State, heap: HeapWriter): void {
  function each<Item>(items: readonly Item[], write: (item: Item) => void): void {
    writer.u32(items.length);
    for (const item of items) write(item);
  }
  const cells = (items: readonly Cell[]): void => heap.writeCells(writer, items);
  const numbers = (items: readonly number[]): void => each(items, (item) => writer.u32(item));
  const nodes = (items: readonly Node[]): void => numbers(items.map(({ id }) => id));

  each([...state.nodes.values()], (node) => {
    writer.u32(node.id);
    cells(node.inbox ?? []);
    const slots = Object.keys(node.tables).map(Number);
    each(
      slots.filter((slot) => node.tables[slot]?.size),
      (slot) => {
        writer.u8(Math.floor(slot / state.image.relations.length));
        cells(node.tables[slot]?.all() ?? []);
      },
    );
  });
  nodes(state.queue.toArray());
  nodes([...state.doubting]);
  nodes(state.node ? [state.node] : []);
  each(state.delayed.toArray(), ({ due, node, fact }) => {
    writer.u64(due);
    writer.u32(node);
    cells([fact]);
  });
  cells(state.pending.toArray().filter((fact) => fact.count > 0 || fact.table));
  cells(state.derived);
  numbers(state.fresh);
  numbers(state.agenda);

  cells(state.constants);
  cells(state.registers);
  cells(state.stack);
  cells(state.leaving ? [state.leaving] : []);
  each(state.frames, ({ operation, wasConsuming, candidates, position, wanted, held }) => {
    writer.u32(operation.index);
    writer.u8(Number(wasConsuming));
    // Which other facts are among the candidates depends on the indexes, which are not state.
    cells(
      candidates
        .slice(position)
        .filter((fact) => fact.table && matches(fact, operation.key, wanted)),
    );
    cells(wanted);
    cells(held ? [held] : []);
  });
  writer.i32(state.next);
  for (const flag of [state.sign < 0, state.isInRule, state.isConsuming]) writer.u8(Number(flag));
  writer.u64(state.time);
  writer.u32(state.randomState);
  writer.u64(state.scratchCount);
  writer.u32(state.played);
  numbers(state.calls);
}

/** A new state, with the program, host and limits of an old one. */
export function readState(
  reader: Reader,
  version: number,
  { image, outside, limits }: State,
): State {
  const state = new State(image, outside, limits);
  try {
    const heap = new HeapReader(reader, image.relations);
    readNodes(reader, heap, state);
    readCode(reader, heap, state);
    if (version > 1) {
      state.played = reader.u32("played");
      each(reader, "calls", () => state.calls.push(readIndex(reader, image.operations.length)));
    }
  } catch (error) {
    if (!(error instanceof GuestError)) throw error;
    reader.fail(error.code.endsWith("limit") ? "limit" : "invalid", error.message);
  }
  return state;
}

function each<Item>(reader: Reader, name: string, read: () => Item): Item[] {
  return reader.list(name, reader.u32(), 4, read);
}

function readIndex(reader: Reader, count: number): number {
  const index = reader.u32();
  return index < count
    ? index
    : reader.fail("invalid", `${index} is out of range`, reader.offset - 4);
}

function readNodes(reader: Reader, heap: HeapReader, state: State): void {
  const placed = new Set<Fact>();
  /** Facts that count against the limits, each of which has one place. */
  const owned = (name: string): Fact[] =>
    heap.facts(name).map((fact) => {
      if (fact.isDraft || placed.has(fact)) reader.fail("invalid", "a fact is out of place");
      placed.add(fact);
      return state.admit(fact);
    });
  const nodes = (name: string): Node[] => each(reader, name, () => state.nodeAt(reader.u32()));

  each(reader, "nodes", () => {
    const node = state.addNode(reader.u32());
    const inbox = owned("inbox");
    if (inbox.length > 0) node.inbox = inbox;
    each(reader, "tables", () => {
      const shelf = reader.u8();
      if (shelf > LAST_SHELF) reader.fail("invalid", `there is no shelf ${shelf}`);
      for (const fact of owned("facts")) state.openTable(node, shelf, fact.relation).add(fact);
    });
  });
  for (const node of nodes("queue")) {
    node.isActive = true;
    state.queue.push(node);
  }
  for (const node of nodes("doubting")) state.doubting.add(node);
  state.node = nodes("running").at(0);
  if (state.node) state.node.isActive = true;
  each(reader, "delayed", () => {
    const due = Number(reader.u64());
    const { id } = state.nodeAt(reader.u32());
    for (const fact of owned("fact")) state.delayed.push({ due, node: id, fact });
  });
  for (const fact of owned("pending")) enqueue(state, fact);
  for (const fact of owned("derived")) state.derived.push(fact);
  each(reader, "fresh", () => {
    const id = readIndex(reader, state.isFresh.length);
    state.isFresh[id] = 1;
    state.fresh.push(id);
  });
  each(reader, "agenda", () => state.agenda.push(readIndex(reader, state.image.rules.length)));
}

function readCode(reader: Reader, heap: HeapReader, state: State): void {
  const { operations } = state.image;
  function fill<Item>(target: Item[], items: Item[]): void {
    if (items.length !== target.length) reader.fail("invalid", `expected ${target.length} values`);
    items.forEach((item, index) => (target[index] = item));
  }

  fill(state.constants, heap.data("constants"));
  fill(state.registers, heap.cells("registers"));
  for (const cell of heap.cells("stack")) state.stack.push(cell);
  state.leaving = heap.facts("leaving").at(0);
  each(reader, "frames", () => {
    const operation = operations[readIndex(reader, operations.length)];
    const frame = new Frame(
      operation,
      reader.u8() > 0,
      heap.facts("candidates"),
      0,
      heap.data("wanted"),
    );
    const isIter = operation.action === Action.Iter;
    const fits = frame.candidates.every(
      ({ relation }) => isIter && relation === operation.relation,
    );
    if (!fits || frame.wanted.length !== operation.key.length)
      reader.fail("invalid", "the block does not fit its instruction");
    frame.held = heap.facts("held").at(0);
    if (frame.held) frame.held.isHeld = true;
    state.frames.push(frame);
  });
  state.next = reader.i32();
  if (state.next < IDLE || state.next >= operations.length)
    reader.fail("invalid", "no instruction is next");
  state.sign = reader.u8() > 0 ? -1 : 1;
  state.isInRule = reader.u8() > 0;
  state.isConsuming = reader.u8() > 0;
  state.time = Number(reader.u64());
  state.randomState = reader.u32();
  state.scratchCount = Number(reader.u64());
}
