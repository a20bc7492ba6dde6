import { MARK_SIZE } from "../machine/processor.js";
import type { Instruction } from "../model.js";
import { shapeOf, Type } from "../opcodes.js";
import type { Flow, Place, Step } from "./flow.js";
import * as limits from "./limits.js";

/** An instruction of a block. */
export interface Placed extends Instruction {
  /** The blocks that it may jump to. */
  targets: number[];
  /** The region that it calls. */
  callee?: number;
}

/** Instructions that run in a row, unless one of them jumps. */
export interface Block {
  start: Place;
  body: Placed[];
  /** The block that follows, or the place at which compiled code stops. None after a jump. */
  next?: number | Place;
}

/** What becomes one WebAssembly function: a procedure, or a part of a long one. */
export interface Region {
  /** The first is where it is called. */
  blocks: Block[];
  /** The blocks that follow a call or an interpreted instruction, or that another region stops at. */
  resumptions: number[];
  /** The highest offset in its frame that has to exist. */
  reach: number;
  /** Whether it returns with a result. */
  hasResult: boolean;
}

/** The regions that the roots lead to, as far as the limits allow. None runs a breakpoint. */
export function findRegions(
  flow: Flow,
  roots: Place[],
  breakpoints: ReadonlySet<number>,
): Region[] {
  return new RegionFinder(flow, breakpoints).find(roots);
}

class RegionFinder {
  readonly #regions: Region[] = [];
  readonly #regionIndexes = new Map<string, number>();
  /** The blocks that have been filled from each instruction on. */
  readonly #versions = new Map<number, { region: Region; block: number }[]>();
  #totalSize = 0;
  // These three are of the region that is being filled.
  #region!: Region;
  #blockIndexes = new Map<string, number>();
  #size = 0;

  constructor(
    private readonly flow: Flow,
    private readonly breakpoints: ReadonlySet<number>,
  ) {}

  find(roots: Place[]): Region[] {
    for (const root of roots) this.#regionAt(root);
    for (const region of this.#regions) {
      this.#region = region;
      this.#blockIndexes = new Map([[keyOf(region.blocks[0].start), 0]]);
      this.#size = 0;
      for (const block of region.blocks) block.next = this.#fill(block);
      this.#totalSize += this.#size;
    }
    return this.#regions;
  }

  #regionAt(start: Place): number {
    if (!this.#regionIndexes.has(keyOf(start))) this.#totalSize += limits.FUNCTION_SIZE;
    return intern(this.#regionIndexes, start, this.#regions, {
      blocks: [{ start, body: [] }],
      resumptions: [],
      reach: Math.max(start.top, MARK_SIZE - 1),
      hasResult: this.flow.hasResult(start.pc),
    });
  }

  #blockAt(start: Place): number {
    return intern(this.#blockIndexes, start, this.#region.blocks, { start, body: [] });
  }

  /** Returns what follows the block. */
  #fill({ start, body }: Block): Block["next"] {
    if (!this.#admit(start)) return start;
    const region = this.#region;
    const maxSize = this.#size + limits.MAX_BLOCK_SIZE;
    let place = start;
    do {
      const step = this.flow.stepAt(place);
      if (!this.#canCompile(place.pc, step)) {
        this.#resumeAfter(step);
        return place;
      }
      const { op, p, q } = this.flow.instructions[place.pc];
      const targets = step.targets.map((target) => this.#blockAt(target));
      const callee = step.callee && this.#regionAt(step.callee);
      body.push({ op, p, q, targets, callee });
      this.#size += 1 + targets.length + (shapeOf(op).p === "level" ? limits.LINK_SIZE * p : 0);
      if (!step.next) return undefined;
      region.reach = Math.max(region.reach, step.next.top, op === "ent" ? q : 0);
      if (step.callee) return this.#resumeAt(step.next);
      place = step.next;
    } while (!this.flow.leaders.has(place.pc) && this.#size < maxSize);
    return this.#blockAt(place);
  }

  /** Whether the limits let the current region have code for a place. */
  #admit(start: Place): boolean {
    const versions = this.#versions.get(start.pc) ?? [];
    if (versions.length === limits.MAX_VERSIONS) {
      versions[0].region.resumptions.push(versions[0].block);
      return false;
    }
    if (this.#totalSize + this.#size >= limits.MAX_TOTAL_SIZE) return false;
    if (this.#size >= limits.MAX_REGION_SIZE) {
      this.#regionAt(start);
      return false;
    }
    this.#versions.set(start.pc, [
      ...versions,
      { region: this.#region, block: this.#blockAt(start) },
    ]);
    return true;
  }

  #canCompile(pc: number, { isInterpreted }: Step): boolean {
    if (isInterpreted || this.breakpoints.has(pc)) return false;
    const { op, p } = this.flow.instructions[pc];
    return op !== "rtn" || (p !== Type.Procedure) === this.#region.hasResult;
  }

  #resumeAfter({ next, targets, callee }: Step): void {
    for (const place of next ? [next, ...targets] : targets) this.#resumeAt(place);
    if (callee) this.#regionAt(callee);
    this.#size += 1 + targets.length;
  }

  #resumeAt(place: Place): number {
    const block = this.#blockAt(place);
    this.#region.resumptions.push(block);
    this.#region.reach = Math.max(this.#region.reach, place.top);
    return block;
  }
}

function keyOf({ pc, top, floor }: Place): string {
  return `${pc} ${top} ${floor}`;
}

/** The index of the item for a place. If there is none yet, `item` becomes it. */
function intern<Item>(
  indexes: Map<string, number>,
  place: Place,
  items: Item[],
  item: Item,
): number {
  const key = keyOf(place);
  const index = indexes.get(key) ?? items.push(item) - 1;
  indexes.set(key, index);
  return index;
}
