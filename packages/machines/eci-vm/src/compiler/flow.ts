import { findLoopHeaders, reversePostorder } from "@vm/wasm";
import { FRAME_POINTER, STACK_POINTER, WINDOW_STEP } from "../machine/resources.js";
import { Action } from "../machine/step.js";
import { canStop } from "./expression.js";
import type { Block, Placed, Region } from "./region.js";

/** A set of slots, one bit each. A slot is a register, counted from the region's first window. */
export type Slots = bigint;

/**
 * What is known at the start of each block of a region. A slot's value is kept in a local, and is
 * "dirty" while the register file may not have it yet.
 */
export interface Flow {
  /** The blocks at which the interpreter can hand over. The first is the root. */
  entries: number[];
  dirty: Slots[];
  /** The slots whose locals must hold their values. */
  live: Slots[];
  /** The slots that are set again before anything can look at the register file. */
  overwritten: Slots[];
  /** For a block that checks the fuel, the most steps from it to the next one that does. */
  reserves: Map<number, number>;
}

export function slotOf(level: number, register: number): number {
  return level * WINDOW_STEP + register;
}

export function bitOf(slot: number): Slots {
  return 1n << BigInt(slot);
}

export function listSlots(slots: Slots): number[] {
  const digits = slots.toString(2);
  const list: number[] = [];
  for (let slot = 0; slot < digits.length; slot++) {
    if (digits[digits.length - 1 - slot] === "1") list.push(slot);
  }
  return list;
}

export function writesOf({ step, level }: Placed): Slots {
  if (step.action === Action.Enter) return bitOf(slotOf(level + 1, STACK_POINTER));
  return step.action === Action.Set ? bitOf(slotOf(level, step.register)) : 0n;
}

function readsOf({ step, level }: Placed): Slots {
  const registers = step.terms.filter((term) => term.isRegister).map((term) => term.operand);
  const isStore = step.action >= Action.Store1 && step.action <= Action.Store4;
  if (isStore || step.action === Action.Copy) registers.push(step.register);
  if (step.action === Action.Enter) registers.push(WINDOW_STEP + FRAME_POINTER);
  return registers.reduce((slots, register) => slots | bitOf(slotOf(level, register)), 0n);
}

export function analyzeFlow({ blocks, resumptions }: Region): Flow {
  const graph = {
    successors: blocks.map((block) => block.successors),
    entries: [0, ...resumptions],
  };
  const order = reversePostorder(graph);
  const headers = findLoopHeaders(graph);
  const written = blocks.map(({ body }) => body.reduce((all, each) => all | writesOf(each), 0n));
  const dirty = chooseDirty(blocks, order, headers, written);

  const afterCalls = blocks.flatMap(({ ending, successors }) =>
    ending === "call" ? successors : [],
  );
  const checks = new Set([...graph.entries, ...headers, ...afterCalls]);
  const longest: number[] = [];
  for (const index of order.toReversed()) {
    const { body, successors } = blocks[index];
    const onwards = successors.map((next) => (checks.has(next) ? 0 : longest[next]));
    longest[index] = body.length + Math.max(0, ...onwards);
  }

  const outside = [...headers].filter((index) => blocks[index].returns.length === 0);
  return {
    entries: [...new Set([...graph.entries, ...outside])],
    dirty,
    live: findLive(blocks, order, checks, dirty, written),
    overwritten: findOverwritten(blocks, order, checks),
    reserves: new Map([...checks].map((index) => [index, longest[index]])),
  };
}

/**
 * Any choice is right, since a jump writes back what its target takes to be clean. This one keeps
 * stores out of loops, and elsewhere keeps a slot dirty only if it is on every path.
 */
function chooseDirty(
  blocks: Block[],
  order: number[],
  headers: Set<number>,
  written: Slots[],
): Slots[] {
  const predecessors = blocks.map((): number[] => []);
  const positions: number[] = [];
  order.forEach((index, position) => {
    positions[index] = position;
    for (const next of blocks[index].successors) predecessors[next].push(index);
  });

  function writtenInLoop(header: number): Slots {
    const members = new Set([header]);
    let slots = 0n;
    for (const member of members) {
      // A call writes everything back in any case.
      if (blocks[member].ending === "call") return 0n;
      slots |= written[member];
      for (const before of predecessors[member]) {
        if (positions[before] >= positions[header]) members.add(before);
      }
    }
    return slots;
  }

  const dirty: Slots[] = [];
  const dirtyAfter = (index: number): Slots =>
    blocks[index].ending === "call" ? 0n : dirty[index] | written[index];
  for (const index of order) {
    const [first = 0n, ...others] = headers.has(index)
      ? [writtenInLoop(index)]
      : predecessors[index].map(dirtyAfter);
    dirty[index] = others.reduce((common, slots) => common & slots, first);
  }
  return dirty;
}

function findOverwritten(blocks: Block[], order: number[], checks: Set<number>): Slots[] {
  const overwritten = blocks.map(() => 0n);
  for (const index of order.toReversed()) {
    if (checks.has(index)) continue;
    const block = blocks[index];
    const onwards = staysInside(block) ? block.successors.map((next) => overwritten[next]) : [0n];
    overwritten[index] = block.body.reduceRight(
      (slots, placed) => (mayStop(placed) ? 0n : slots | writesOf(placed)),
      onwards.reduce((common, slots) => common & slots),
    );
  }
  return overwritten;
}

function staysInside({ ending }: Block): boolean {
  return ending === "jump" || ending === "branch" || ending === "switch";
}

function mayStop({ step, isBreakpoint }: Placed): boolean {
  return isBreakpoint || canStop(step);
}

function findLive(
  blocks: Block[],
  order: number[],
  checks: Set<number>,
  dirty: Slots[],
  written: Slots[],
): Slots[] {
  // Writing a slot back is a use of its local.
  const live = blocks.map(({ body, successors }, index) => {
    let used = checks.has(index) ? dirty[index] : 0n;
    let set = 0n;
    for (const placed of body) {
      used |= (readsOf(placed) | (mayStop(placed) ? dirty[index] : 0n)) & ~set;
      set |= writesOf(placed);
    }
    const kept = staysInside(blocks[index])
      ? successors.reduce((all, next) => all & dirty[next], -1n)
      : 0n;
    return used | (dirty[index] & ~kept & ~set);
  });

  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const index of order.toReversed()) {
      // After a call, locals are loaded anew.
      if (blocks[index].ending === "call") continue;
      const after = blocks[index].successors.reduce((all, next) => all | live[next], 0n);
      const before = live[index] | (after & ~written[index]);
      hasChanged ||= before !== live[index];
      live[index] = before;
    }
  }
  return live;
}
