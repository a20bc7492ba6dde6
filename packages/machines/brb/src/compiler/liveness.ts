import { findBlocks, type Block } from "../blocks.js";
import { NO_SLOT, Opcode, type Image, type Routine, type Step } from "../machine/image.js";
import { MAX_LIVE_ENTRIES, MAX_SLOTS, MAX_STEPS } from "./limits.js";

/** Which slots may still be read, at each step of a function. */
export interface Liveness {
  /** The function's steps. Blocks index these. */
  steps: Step[];
  blocks: Block[];
  blockOf: Int32Array;
  /** What is needed to run the step at an address and all that follows. */
  before(pc: number): number[];
  /** What the step at an address must leave untouched. */
  across(pc: number): number[];
}

const ENDS_BLOCK = [
  Opcode.Jump,
  Opcode.Branch,
  Opcode.Return,
  Opcode.ReturnValue,
  Opcode.End,
  Opcode.NoMain,
];
const SPECULATION = [Opcode.Speculate, Opcode.Guard, Opcode.Commit];

/** A `phi` that chooses nothing keeps its destination, which makes that an input. */
function readsOf({ op, args, dest }: Step): number[] {
  return op === Opcode.Phi ? [...args, dest] : args;
}

/** Undefined for a function that speculates or is very large. Those are never compiled. */
export function findLiveness(image: Image, { start, end, names }: Routine): Liveness | undefined {
  const steps = image.steps.slice(start, end);
  if (steps.length > MAX_STEPS || names.length > MAX_SLOTS) return undefined;
  if (steps.some(({ op }) => SPECULATION.includes(op))) return undefined;
  const { blocks, blockOf } = findBlocks(
    steps.map(({ op, targets }) => ({
      jumps: targets.map((pc) => pc - start),
      continues: !ENDS_BLOCK.includes(op),
    })),
  );
  const atExit = findLiveAtExit(steps, blocks, names.length);
  if (!atExit) return undefined;

  const across = new Array<number[]>(steps.length);
  let entryCount = 0;
  for (const [index, block] of blocks.entries()) {
    const live = new Set(atExit[index]);
    for (let at = block.end - 1; at >= block.start; at--) {
      live.delete(steps[at].dest);
      across[at] = [...live];
      entryCount += live.size;
      if (entryCount > MAX_LIVE_ENTRIES) return undefined;
      for (const slot of readsOf(steps[at])) live.add(slot);
    }
  }
  return {
    steps,
    blocks,
    blockOf,
    before: (pc) => [...new Set([...across[pc - start], ...readsOf(steps[pc - start])])],
    across: (pc) => across[pc - start],
  };
}

/** Follows each slot backwards, from the blocks that read it to the blocks that write it. */
function findLiveAtExit(steps: Step[], blocks: Block[], slotCount: number): number[][] | undefined {
  const readers = Array.from({ length: slotCount }, () => new Set<number>());
  const writers = Array.from({ length: slotCount }, () => new Set<number>());
  blocks.forEach(({ start, end }, block) => {
    for (const step of steps.slice(start, end)) {
      for (const slot of readsOf(step)) if (!writers[slot].has(block)) readers[slot].add(block);
      if (step.dest !== NO_SLOT) writers[step.dest].add(block);
    }
  });

  const atExit = blocks.map((): number[] => []);
  let entryCount = 0;
  for (const [slot, liveAtEntry] of readers.entries()) {
    // A set's iterator also visits the members that are added on the way.
    for (const block of liveAtEntry) {
      for (const before of blocks[block].predecessors) {
        if (atExit[before].at(-1) === slot) continue;
        atExit[before].push(slot);
        entryCount++;
        if (!writers[slot].has(before)) liveAtEntry.add(before);
      }
    }
    if (entryCount > MAX_LIVE_ENTRIES) return undefined;
    liveAtEntry.clear();
  }
  return atExit;
}
