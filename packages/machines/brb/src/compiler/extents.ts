// Every load and store needs to know where its allocation is and how long. Only an `alloc`, a `free`
// or a call can change that, so between those it is read from the descriptor once, into locals that
// a `ptradd` passes on. A loop that has none of the three reads it before its first round.
import { Access, findCycles, Op, ValueType, type Code } from "@vm/wasm";
import { Descriptor } from "../machine/heap.js";
import { NO_SLOT, Opcode, type Step } from "../machine/image.js";
import { Tag } from "../machine/values.js";
import type { Plan } from "./plan.js";
import { META, WORD } from "./transfer.js";
import type { Variables } from "./variables.js";

/** The locals of one pointer. `length` is an `i64`, and is zero once the allocation is freed. */
export interface Extent {
  length: number;
  tags: number;
  payloads: number;
}

const MAY_CHANGE_HEAP = [Opcode.Alloc, Opcode.Free, Opcode.Call];
/** How many pointers of a function have locals of their own. The others share one set. */
const MAX_POINTERS = 8;

export class Extents {
  /** The slots whose locals are up to date at the step that is being emitted. */
  #known = new Set<number>();
  readonly #locals = new Map<number, Extent>();
  /** The blocks of the loops that cannot change the heap, and the pointers that they use. */
  readonly #quiet: Set<number>;
  readonly #followed: number[];

  constructor(
    private readonly code: Code,
    private readonly variables: Variables,
    private readonly plan: Plan,
  ) {
    const stepsOf = (block: number): Step[] =>
      plan.steps.slice(plan.blocks[block].start, plan.blocks[block].end);
    const isQuiet = (block: number): boolean =>
      stepsOf(block).every(({ op }) => !MAY_CHANGE_HEAP.includes(op));
    this.#quiet =
      plan.headers.size > 0
        ? findCycles(plan.successors.map((next, block) => (isQuiet(block) ? next : [])))
        : new Set();
    const used = [...this.#quiet].flatMap(stepsOf).flatMap(({ op, args }) => {
      return op === Opcode.PointerAdd || op === Opcode.Load || op === Opcode.Store ? args[0] : [];
    });
    this.#followed = [...new Set(used)].slice(0, MAX_POINTERS);
  }

  /** The extent of a slot that is known to hold a pointer. */
  of(slot: number): Extent {
    if (!this.#known.has(slot)) this.#read(slot);
    if (this.#followed.includes(slot)) this.#known.add(slot);
    return this.#localsOf(slot);
  }

  /** Is told of each step once it has been emitted, and before the variables' kinds change. */
  follow({ op, args: [source], dest }: Step): void {
    if (MAY_CHANGE_HEAP.includes(op)) this.#known.clear();
    if (op !== Opcode.PointerAdd || !this.#known.has(source) || !this.#followed.includes(dest)) {
      this.#known.delete(dest);
      return;
    }
    const [from, to] = [this.#localsOf(source), this.#localsOf(dest)];
    this.code.get(from.length).set(to.length).get(from.tags).set(to.tags);
    this.code.get(from.payloads).set(to.payloads);
    this.#known.add(dest);
  }

  /** Starts a block. With no block, nothing is known. */
  begin(block?: number): void {
    this.#known = new Set(block === undefined ? [] : this.#knownAt(block));
  }

  /** Reads what a block takes to be known, on the way into it. */
  prepare(block: number): void {
    for (const slot of this.#knownAt(block)) if (!this.#known.has(slot)) this.#read(slot);
  }

  #knownAt(block: number): number[] {
    if (!this.#quiet.has(block) || this.#followed.length === 0) return [];
    const { routine, blocks, kindsAtEntry } = this.plan;
    const live = this.plan.before(routine.start + blocks[block].start);
    return this.#followed.filter(
      (slot) => kindsAtEntry[block]?.[slot] === 1 << Tag.Pointer && live.includes(slot),
    );
  }

  #read(slot: number): void {
    const { variables } = this;
    const { length, tags, payloads } = this.#localsOf(slot);
    const push = (field: Descriptor, access: Access = Access.I32Load): Code =>
      variables.push(slot, WORD).access(access, 4 * field);
    push(Descriptor.Length, Access.I64Load32U).i64(0n);
    push(Descriptor.Stamp);
    variables.push(slot, META).op(Op.I32Eq).op(Op.Select).set(length);
    push(Descriptor.Tags).set(tags);
    push(Descriptor.Payloads).set(payloads);
  }

  #localsOf(slot: number): Extent {
    const { I32, I64 } = ValueType;
    const key = this.#followed.includes(slot) ? slot : NO_SLOT;
    const extent = this.#locals.get(key) ?? {
      length: this.code.local(I64),
      tags: this.code.local(I32),
      payloads: this.code.local(I32),
    };
    this.#locals.set(key, extent);
    return extent;
  }
}
