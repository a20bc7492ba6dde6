import { Action } from "./actions.js";
import type { Operation } from "./link.js";
import { Where } from "./places.js";
import type { State } from "./state.js";
import { conforms } from "./values.js";

// Meld's compiler puts an axiom that has to be computed behind a test for its node:
//
//   move host, r0
//   move @7, r1
//   node.eq r0, r1, r1
//   if r1, next
//
// Each node runs the tests of all the others, so a run of tests that fail is passed in one go.

const TEST_LENGTH = 4;

/** Links each test, from an index on, to a test with the same registers that it jumps to. */
export function chainNodeTests(operations: Operation[], from: number): void {
  for (let index = from; index < operations.length; index++) {
    if (!isTest(operations, index)) continue;
    const { target } = operations[index + TEST_LENGTH - 1];
    if (target <= index || !isTest(operations, target)) continue;
    const [mine, theirs] = [operations[index + 2], operations[target + 2]];
    if (mine.a === theirs.a && mine.b === theirs.b) {
      operations[index].nextTest = operations[target];
      operations[index].number = operations[index + 1].a.literal as number;
    }
  }
}

function isTest(operations: Operation[], index: number): boolean {
  const { action, a, b } = operations[index];
  if (action !== Action.Move || a.where !== Where.Host || b.where !== Where.Register) return false;
  if (index + TEST_LENGTH > operations.length) return false;
  const [load, compare, branch] = operations.slice(index + 1, index + TEST_LENGTH);
  const loadsId =
    load.action === Action.Move &&
    load.a.where === Where.Literal &&
    conforms(load.a.literal, "int");
  const compares = compare.action === Action.Equal && compare.a === b && compare.b === load.b;
  const branches = branch.action === Action.If && branch.a === load.b && compare.c === load.b;
  return loadsId && compares && branches && load.b !== b;
}

/** Runs the tests from `first` on that fail, within a budget, and returns their steps. */
export function skipNodeTests(state: State, first: Operation, budget: number): number {
  const { node, image, registers } = state;
  if (!node) return 0;
  let test = first;
  let steps = 0;
  while (test.nextTest && test.number !== node.id && steps + TEST_LENGTH <= budget) {
    test = test.nextTest;
    steps += TEST_LENGTH;
  }
  if (steps === 0) return 0;
  registers[first.b.index] = node.id;
  registers[image.operations[first.index + 1].b.index] = 0;
  state.next = test.index;
  return steps;
}
