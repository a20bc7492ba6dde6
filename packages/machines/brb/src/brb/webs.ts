import { findBlocks, type Block } from "../blocks.js";
import type { BrbFunction } from "./model.js";

/**
 * A temp may hold an int here and a bool there. A web is the definitions and uses of one temp that
 * a value can flow between, so in a well-typed program each web has one type.
 */
export interface Webs {
  /** The web of each parameter. */
  parameters: number[];
  /** The web that each instruction defines, where it has a destination. */
  dests: number[];
  /** The web of each argument of each instruction. A `phi` may keep its old value, which comes last. */
  args: number[][];
}

/** What one temp does in each block that mentions it. */
interface Mentions {
  /** The last definition in a block. */
  atExit: Map<number, number>;
  /** The value that a block starts with, where it is read. */
  atEntry: Map<number, number>;
}

const NO_WEB = -1;

class DisjointSets {
  readonly #parents: number[] = [];

  create(): number {
    return this.#parents.push(this.#parents.length) - 1;
  }

  find(member: number): number {
    const parents = this.#parents;
    let at = member;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }

  join(left: number, right: number): void {
    this.#parents[this.find(left)] = this.find(right);
  }
}

export function findWebs({ parameters, instructions }: BrbFunction): Webs {
  const { blocks, blockOf } = findBlocks(
    instructions.map(({ op, targets = [] }) => ({
      jumps: op === "phi" ? [] : targets,
      continues: op !== "jmp" && op !== "br" && op !== "ret",
    })),
  );
  const sets = new DisjointSets();
  // The sets of the parameters have the numbers of their temps.
  const initial = parameters.map(() => sets.create());
  const temps = new Map<number, Mentions>();
  const mentionsOf = (temp: number): Mentions => {
    const mentions = temps.get(temp) ?? { atExit: new Map(), atEntry: new Map() };
    temps.set(temp, mentions);
    return mentions;
  };

  const dests: number[] = [];
  const args = instructions.map(({ op, dest, args: operands = [] }, index) => {
    const reads = op === "phi" && dest !== undefined ? [...operands, dest] : operands;
    const block = blockOf[index];
    const webs = reads.map((temp) => {
      const { atExit, atEntry } = mentionsOf(temp);
      if (!atExit.has(block) && !atEntry.has(block)) atEntry.set(block, sets.create());
      return atExit.get(block) ?? atEntry.get(block) ?? 0;
    });
    dests.push(sets.create());
    if (dest !== undefined) mentionsOf(dest).atExit.set(block, dests[index]);
    return webs;
  });
  const reaching = new Int32Array(blocks.length).fill(NO_WEB);
  for (const [temp, mentions] of temps) connect(mentions, initial.at(temp), blocks, sets, reaching);

  const find = (member: number): number => sets.find(member);
  return {
    parameters: initial.map(find),
    dests: dests.map(find),
    args: args.map((webs) => webs.map(find)),
  };
}

/**
 * Joins each read at a block's start with the definitions that reach it. `reaching` is room for the
 * web that leaves each block. Each temp may visit every block, so this is no place for a map.
 */
function connect(
  mentions: Mentions,
  parameter: number | undefined,
  blocks: Block[],
  sets: DisjointSets,
  reaching: Int32Array,
): void {
  const { atExit, atEntry } = mentions;
  const definitions = [...atExit.values(), ...(parameter === undefined ? [] : [parameter])];
  if (definitions.length === 1) {
    for (const web of atEntry.values()) sets.join(web, definitions[0]);
    return;
  }
  for (const [block, web] of [...atEntry, ...atExit]) reaching[block] = web;
  const visited = [...atExit.keys()];
  for (const [start, web] of atEntry) {
    for (let at = visited.push(start) - 1; at < visited.length; at++) {
      const block = visited[at];
      if (block === 0 && parameter !== undefined) sets.join(web, parameter);
      for (const before of blocks[block].predecessors) {
        if (reaching[before] === NO_WEB) {
          reaching[before] = web;
          visited.push(before);
        } else if (reaching[before] !== web) {
          sets.join(web, reaching[before]);
        }
      }
    }
  }
  for (const block of visited) reaching[block] = NO_WEB;
}
