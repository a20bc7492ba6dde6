// The kernel's side of ../processes.ts.
import type { ModuleBuilder } from "@vm/wasm";
import { SET_COUNT } from "../processes.js";
import { COLUMNS, REST_SIZE } from "../record.js";
import {
  add,
  choose,
  count,
  define,
  i32,
  i64,
  increase,
  leadingZeros,
  less,
  or,
} from "./language.js";
import { repeat, set, shiftLeft, shiftRight, subtract, unequal, when, xor } from "./language.js";
import type { Fragment, Procedure, Value } from "./language.js";
import { columnsOf, farSetOf, game, headAt, restAt, setAt, setFor, wordOf } from "./layout.js";

export interface Table {
  /** Copies a process from one slot to another. */
  copy: Procedure;
  /** A slot, for a cycle. */
  schedule: Procedure;
  wake: Procedure;
  removeDead: Procedure;
}

/** The newest process among the bits of the word at an offset in a set. */
export function highestSlot(word: Value, bits: Value): Fragment {
  return add(shiftLeft(word, 3), xor(leadingZeros(bits), 31));
}

export function defineTable(builder: ModuleBuilder): Table {
  const cycle = game("cycle");
  /** The bytes of each set that are in use. */
  const used = shiftLeft(shiftRight(add(game("count"), 31), 5), 2);

  const copy = define(builder, 2, ([from, to, source, target]) => [
    set(source, headAt(from)),
    set(target, headAt(to)),
    ...COLUMNS.map((column) => set(i32(target, column), i32(source, column))),
    set(source, restAt(from)),
    set(target, restAt(to)),
    ...Array.from({ length: REST_SIZE / 8 }, (_, at) =>
      set(i64(target, 8 * at), i64(source, 8 * at)),
    ),
  ]);

  const schedule = define(builder, 2, ([slot, due, at]) => [
    set(at, add(setFor(due), wordOf(slot))),
    set(i32(at), or(i32(at), shiftLeft(1, slot))),
  ]);

  const wake = define(builder, 0, ([word, at, slot]) => [
    count(word, used, 4, [
      set(at, add(setAt(farSetOf(cycle)), word)),
      repeat(i32(at), [
        set(slot, highestSlot(word, i32(at))),
        set(i32(at), xor(i32(at), shiftLeft(1, slot))),
        schedule(slot, columnsOf(headAt(slot)).due),
      ]),
    ]),
  ]);

  const removeDead = define(builder, 0, ([index, word, slot, head, kept]) => {
    const { lastLive, opcode, due } = columnsOf(head);
    return [
      count(index, SET_COUNT, 1, [count(word, used, 4, [set(i32(add(setAt(index), word)), 0)])]),
      count(slot, game("count"), 1, [
        set(head, headAt(slot)),
        when(less(subtract(cycle, lastLive), game("cycleToDie")), [
          when(unequal(kept, slot), [copy(slot, kept)]),
          schedule(kept, choose(opcode, due, add(cycle, 1))),
          increase(kept),
        ]),
      ]),
      set(game("count"), kept),
    ];
  });

  return { copy, schedule, wake, removeDead };
}
