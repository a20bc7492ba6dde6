// A crowded game is nearly all copies of a few processes, which march in step. What a turn reads
// from memory, and where it leads, depends only on a process's head: its pc, opcode and carry. So
// that is worked out once for a run of processes with the same head, until one of them forks or
// changes the memory.
import type { ModuleBuilder } from "@vm/wasm";
import { Opcode } from "../../operations.js";
import { JUMP_SIZE } from "../execute.js";
import { BLOCK_LENGTH, IDLE } from "../record.js";
import { NBR_LIVE } from "../rules.js";
import { CYCLE_OVER } from "../state.js";
import { defineDecode, defineFork, definePerform, live, wrap, zjmp } from "./execute.js";
import { add, choose, countOnes, define, equal, i32, increase, isZero } from "./language.js";
import { leadingZeros, leave, less, loop, match, or, repeat, set, shiftLeft } from "./language.js";
import { subtract, u16, u8, unequal, when, xor } from "./language.js";
import type { Fragment, Place, Procedure, Value } from "./language.js";
import { blockOf, columnsOf, game, headOf, nearSetOf, Region } from "./layout.js";
import { setAt, setFor, wordOf } from "./layout.js";
import type { Table } from "./processes.js";

/** The processes of one word of this cycle's set, and those of them that are marching. */
class Run {
  /** The word's offset in a set, its block, and the bits of those that have yet to have a turn. */
  readonly word: Place;
  readonly block: Place;
  readonly waiting: Place;
  /** The process that is having its turn, the address of its head, and what that held. */
  readonly bit: Place;
  readonly at: Place;
  readonly head: Place;
  /** The bits of those that have yet to march, after this one. */
  readonly rest: Place;

  constructor(variables: Iterable<Place>) {
    [this.word, this.block, this.waiting, this.bit, this.at, this.head, this.rest] = variables;
  }

  get slot(): Fragment {
    return add(shiftLeft(this.word, 3), this.bit);
  }

  /** The address of this word in a set. */
  in(start: Value): Place {
    return i32(add(start, this.word));
  }

  /** Starts a run with the newest process that is waiting. */
  begin(): Fragment[] {
    return [
      ...this.#find(this.waiting),
      set(this.head, i32(this.at)),
      set(this.rest, this.waiting),
    ];
  }

  /** Gives the turn to each process of the run, for as long as it may go on. */
  march(turn: Fragment[], isAlone: Value): Fragment {
    const { rest } = this;
    return loop((stopIf) => [
      ...turn,
      set(rest, xor(rest, shiftLeft(1, this.bit))),
      stopIf(isZero(rest)),
      stopIf(isAlone),
      ...this.#find(rest),
      stopIf(unequal(i32(this.at), this.head)),
    ]);
  }

  get marched(): Fragment {
    return xor(this.waiting, this.rest);
  }

  /** Has those that have marched wait in a set. */
  finish(start: Value, scratch: Place): Fragment[] {
    return [
      set(scratch, add(start, this.word)),
      set(i32(scratch), or(i32(scratch), this.marched)),
      set(this.waiting, this.rest),
    ];
  }

  #find(bits: Place): Fragment[] {
    return [
      set(this.bit, xor(leadingZeros(bits), BLOCK_LENGTH - 1)),
      set(this.at, add(this.block, shiftLeft(this.bit, 2))),
    ];
  }
}

/** The function gives each process that is due its turn, from the cursor down, unless it must stop. */
export function defineTakeTurns(
  builder: ModuleBuilder,
  table: Table,
  hasBreakpoints: boolean,
): Procedure {
  const takePlainTurns = definePlainTurns(builder, hasBreakpoints);
  const fork = defineFork(builder, table);
  const decode = defineDecode(builder);
  const perform = definePerform(builder);

  return define(builder, 0, (variables) => {
    const run = new Run(variables);
    const [start, pc, opcode, nextHead, performs, scratch] = variables;
    const isAlone = game("isAlone");
    const [cycle, cursor, budget] = [game("cycle"), game("cursor"), game("budget")];
    const process = columnsOf(run.at);
    const isFork = or(equal(opcode, Opcode.Fork), equal(opcode, Opcode.Lfork));
    const executeFork = [
      when(equal(game("count"), game("capacity")), [leave()]),
      fork(run.slot),
      set(nextHead, add(pc, JUMP_SIZE)),
      set(performs, 0),
      set(isAlone, 1),
    ];
    const decodeOther = [
      decode(pc, opcode),
      set(nextHead, game("end")),
      set(performs, game("isValid")),
      set(isAlone, less(budget, BLOCK_LENGTH)),
    ];
    return [
      set(start, setAt(nearSetOf(cycle))),
      loop((stopIf) => [
        takePlainTurns(start),
        stopIf(or(equal(cursor, CYCLE_OVER), isZero(budget))),
        set(run.word, wordOf(cursor)),
        set(run.block, blockOf(cursor)),
        set(run.waiting, run.in(start)),
        ...run.begin(),
        set(pc, process.pc),
        set(opcode, process.opcode),
        ...(hasBreakpoints ? [stopIf(u8(pc, Region.Breakpoints))] : []),
        when(isFork, executeFork, decodeOther),
        set(nextHead, headOf(wrap(nextHead), IDLE, process.carry)),
        run.march(
          [set(i32(run.at), nextHead), when(performs, [perform(run.slot, pc, opcode)])],
          isAlone,
        ),
        set(budget, subtract(budget, countOnes(run.marched))),
        ...run.finish(setAt(nearSetOf(add(cycle, 1))), scratch),
        set(run.in(start), run.waiting),
      ]),
    ];
  });
}

/**
 * The function takes the address of this cycle's set. It gives the turns that read an opcode, live
 * or jump, which are nearly all, and leaves the cursor on the first that does anything else or must
 * stop. It calls nothing, so V8 can keep its variables in registers.
 */
function definePlainTurns(builder: ModuleBuilder, hasBreakpoints: boolean): Procedure {
  return define(builder, 1, (variables) => {
    const [start] = variables;
    const run = new Run(variables);
    /** What the turn leaves with each process: a head, and a cycle in one more column. */
    const [pc, opcode, nextHead, scratch] = variables;
    const [cycle, cursor, budget, lives] = (["cycle", "cursor", "budget", "lives"] as const).map(
      game,
    );
    const process = columnsOf(run.at);

    const stop = [set(run.in(start), run.waiting), set(cursor, run.slot), leave()];
    const moveTo = (nextOpcode: Value): Fragment =>
      set(nextHead, headOf(wrap(pc), nextOpcode, process.carry));
    const setHead = set(i32(run.at), nextHead);
    const execute = (work: Fragment[], turn: Fragment[], after: Fragment[] = []): Fragment[] => [
      ...(hasBreakpoints ? [when(u8(pc, Region.Breakpoints), stop)] : []),
      when(isZero(budget), stop),
      ...work,
      moveTo(IDLE),
      when(less(budget, BLOCK_LENGTH), [run.march(turn, 1)], [run.march(turn, 0)]),
      set(budget, subtract(budget, countOnes(run.marched))),
      ...after,
      ...run.finish(setAt(nearSetOf(add(cycle, 1))), scratch),
    ];
    const executeLive = execute(
      live(pc, scratch),
      [setHead, set(process.lastLive, cycle)],
      [
        set(scratch, add(lives, countOnes(run.marched))),
        set(lives, choose(less(scratch, NBR_LIVE), scratch, NBR_LIVE)),
      ],
    );
    // A byte that is no opcode has no wait, and is passed over in one cycle.
    const [due] = variables;
    const read = [
      set(opcode, u8(pc, Region.Memory)),
      set(scratch, u16(shiftLeft(opcode, 1), Region.Waits)),
      increase(pc, isZero(scratch)),
      moveTo(choose(scratch, opcode, IDLE)),
      set(due, add(cycle, choose(scratch, scratch, 1))),
      run.march([setHead, set(process.due, due)], 0),
      ...run.finish(setFor(due), scratch),
    ];

    const takeWord = [
      set(run.block, blockOf(shiftLeft(run.word, 3))),
      repeat(run.waiting, [
        ...run.begin(),
        set(pc, wrap(run.head)),
        set(opcode, process.opcode),
        match(
          opcode,
          [
            [IDLE, read],
            [Opcode.Live, executeLive],
            [Opcode.Zjmp, execute([zjmp(pc, process.carry)], [setHead])],
          ],
          stop,
        ),
      ]),
      set(run.in(start), 0),
    ];
    return [
      set(run.word, wordOf(cursor)),
      loop((stopIf) => [
        repeat(isZero(run.in(start)), [increase(run.word, -4), stopIf(less(run.word, 0))]),
        set(run.waiting, run.in(start)),
        ...takeWord,
      ]),
      set(cursor, CYCLE_OVER),
    ];
  });
}
