import { findLoopHeaders, reversePostorder } from "@vm/wasm";
import { FRAME_POINTER, STACK_POINTER, WINDOW_STEP } from "../machine/resources.js";
import { Action } from "../machine/step.js";
import { markRepeatedEnters } from "./enters.js";
import { canStop } from "./expression.js";
import { planFuel, type FuelPlan } from "./fuel.js";
import { levelAfter, type Block, type Placed, type Region } from "./region.js";

/** A set of slots, one bit each. A slot is a register, counted from the region's first window. */
export type Slots = bigint;

/**
 * What is known at the start of each block of a region. A slot's value is kept in a local, and is
 * "dirty" while the register file may not have it yet.
 */
export interface Flow extends FuelPlan {
  /** The blocks at which the interpreter can hand over. The first is the root. */
  entries: number[];
  dirty: Slots[];
  /** The slots whose locals must hold their values. */
  live: Slots[];
  /** The slots that are set again before anything can look at the register file. */
  overwritten: Slots[];
  /** The slots that are left to the register file: they are neither dirty nor live. */
  parked: Slots[];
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

export function writesOf({ step, level, isRepeated }: Placed): Slots {
  if (isRepeated) return 0n;
  if (step.action === Action.Enter) return bitOf(slotOf(level + 1, STACK_POINTER));
  return step.action === Action.Set ? bitOf(slotOf(level, step.register)) : 0n;
}

function readsOf({ step, level, isRepeated }: Placed): Slots {
  if (isRepeated) return 0n;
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
  const checks = new Set([...graph.entries, ...headers]);
  markRepeatedEnters(blocks, order, checks);
  const written = blocks.map(({ body }) => body.reduce((all, each) => all | writesOf(each), 0n));
  const predecessors = blocks.map((): number[] => []);
  for (const index of order) {
    for (const next of blocks[index].successors) predecessors[next].push(index);
  }
  const parked = chooseParked(blocks, predecessors);
  const dirty = chooseDirty(blocks, order, predecessors, headers, written, parked);

  const outside = [...headers].filter((index) => blocks[index].returns.length === 0);
  return {
    entries: [...new Set([...graph.entries, ...outside])],
    dirty,
    live: findLive(blocks, order, checks, dirty, written, parked),
    overwritten: findOverwritten(blocks, order, checks, parked),
    parked,
    ...planFuel(blocks, order, checks),
  };
}

/**
 * A native call puts every slot in the register file. On the way to and from one, the windows of
 * the inlined callers stay there, but for the nearest: there are too few machine registers for all.
 */
function chooseParked(blocks: Block[], predecessors: number[][]): Slots[] {
  /** How many windows each block could park: what a neighbour offers, short of those it uses. */
  const counts = blocks.map(() => 0);
  const waiting = blocks.flatMap(({ call }, index) => (call ? [[index, Infinity]] : []));
  for (const [index, offered] of waiting) {
    const { level, body, successors } = blocks[index];
    const count = Math.min(offered, level, ...body.map(levelAfter));
    if (count <= counts[index]) continue;
    counts[index] = count;
    for (const other of [...successors, ...predecessors[index]]) waiting.push([other, count]);
  }
  return counts.map((count) => bitOf(slotOf(Math.max(0, count - 1), 0)) - 1n);
}

/**
 * Any choice is right, since a jump writes back what its target takes to be clean. This one keeps
 * stores out of loops, and elsewhere keeps a slot dirty only if it is on every path.
 */
function chooseDirty(
  blocks: Block[],
  order: number[],
  predecessors: number[][],
  headers: Set<number>,
  written: Slots[],
  parked: Slots[],
): Slots[] {
  const positions: number[] = [];
  order.forEach((index, position) => (positions[index] = position));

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
    dirty[index] = others.reduce((common, slots) => common & slots, first) & ~parked[index];
  }
  return dirty;
}

function findOverwritten(
  blocks: Block[],
  order: number[],
  checks: Set<number>,
  parked: Slots[],
): Slots[] {
  const overwritten = blocks.map(() => 0n);
  for (const index of order.toReversed()) {
    if (checks.has(index)) continue;
    const block = blocks[index];
    const onwards = staysInside(block) ? block.successors.map((next) => overwritten[next]) : [0n];
    const unseen = block.body.reduceRight(
      (slots, placed) => (mayStop(placed) ? 0n : slots | writesOf(placed)),
      onwards.reduce((common, slots) => common & slots),
    );
    // A parked slot may be loaded from the file before it is set again.
    overwritten[index] = unseen & ~parked[index];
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
  parked: Slots[],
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
      const before = live[index] | (after & ~written[index] & ~parked[index]);
      hasChanged ||= before !== live[index];
      live[index] = before;
    }
  }
  return live;
}
