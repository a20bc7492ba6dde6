// The kernel's side of ../cycle.ts, without the events.
import type { ModuleBuilder } from "@vm/wasm";
import { CYCLE_DELTA, MAX_CHECKS, NBR_LIVE } from "../rules.js";
import { CYCLE_OVER } from "../state.js";
import { atLeast, define, equal, increase, isZero, or } from "./language.js";
import { loop, set, subtract, unequal, when } from "./language.js";
import type { Fragment, Place } from "./language.js";
import { game, nearSetOf } from "./layout.js";
import { defineTable } from "./processes.js";
import { defineTakeTurns } from "./turns.js";

/**
 * Exports `play`, which takes the last cycle. It calls a function for each cycle, so V8 can put
 * optimised code in that one's place without a return to the host.
 */
export function defineKernel(builder: ModuleBuilder, hasBreakpoints: boolean): void {
  const table = defineTable(builder);
  const takeTurns = defineTakeTurns(builder, table, hasBreakpoints);
  const [cycle, cursor] = [game("cycle"), game("cursor")];
  const check = [
    table.removeDead(),
    set(game("lastCheck"), cycle),
    increase(game("checks")),
    when(or(atLeast(game("lives"), NBR_LIVE), equal(game("checks"), MAX_CHECKS)), [
      increase(game("cycleToDie"), -CYCLE_DELTA),
      set(game("checks"), 0),
    ]),
    set(game("lives"), 0),
  ];
  const play = ([lastCycle]: Iterable<Place>): Fragment[] => [
    loop((stopIf) => [
      when(equal(cursor, CYCLE_OVER), [
        stopIf(or(isZero(game("count")), atLeast(cycle, lastCycle))),
        increase(cycle),
        set(cursor, subtract(game("count"), 1)),
        when(isZero(nearSetOf(cycle)), [table.wake()]),
      ]),
      takeTurns(),
      stopIf(unequal(cursor, CYCLE_OVER)),
      when(atLeast(subtract(cycle, game("lastCheck")), game("cycleToDie")), check),
    ]),
  ];
  define(builder, 1, play, "play");
}
