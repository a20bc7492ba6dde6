import { Handover } from "@vm/machine";
import { ModuleBuilder, ValueType } from "@vm/wasm";
import { HEAP_START } from "../machine/heap.js";
import type { State } from "../machine/state.js";
import { Slots, Tag } from "../machine/values.js";
import { defineAllocate, defineFree } from "./allocator.js";
import type { Imports } from "./context.js";
import { directSignature, entryBlocks, RESUME_SIGNATURE, type Linkage } from "./forms.js";
import { chooseInlining } from "./inlining.js";
import { MAX_SLOTS } from "./limits.js";
import type { Plan, Plans } from "./plan.js";
import { RoutineEmitter } from "./routine.js";
import {
  ENTRY_SIZE,
  FLOOR,
  FUEL_ADDRESS,
  MAX_ROOM,
  offsetOfSlot,
  readEntry,
  ROOT,
  writeEntry,
  type Site,
} from "./transfer.js";

/** A place at which the interpreter can hand over. */
interface Entry {
  /** The export to call, and which of its entry blocks this is. */
  name: string;
  start: number;
  /** The slots to pass, and what the code assumes each slot to hold. */
  slots: number[];
  kinds: Uint8Array;
  plan: Plan;
}

type Resume = (fuel: number, room: number, start: number) => void;

/** Handing over and back costs about as much as interpreting this many steps. */
const SHORT_RUN = 50;
const MAX_COOL_DOWN = 1024;

/** A program as WebAssembly, bound to one state. */
export class CompiledEngine {
  /** Nonzero at each address where {@link run} can start. */
  readonly entries: Uint8Array;
  readonly handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
  readonly #state: State;
  readonly #entries = new Map<number, Entry>();
  readonly #sites: Site[] = [];
  readonly #exports: Record<string, Resume>;
  #cachedView: DataView | undefined;

  /** Throws a `RangeError` if the runtime has no memory to give it. */
  constructor(state: State, allPlans: Plans, breakpoints: ReadonlySet<number>) {
    const { image, heap } = state;
    this.#state = state;
    // The memory is the likeliest thing to be refused, so it is asked for before any work is done.
    heap.memory.share();
    heap.memory.reserve(HEAP_START);
    this.entries = new Uint8Array(image.steps.length);
    const builder = new ModuleBuilder();
    const linkage: Linkage = {
      imports: this.#addImports(builder),
      callees: new Map(),
      sites: this.#sites,
      breakpoints,
    };

    const plans = image.routines.flatMap((routine) => allPlans.of(routine) ?? []);
    const called = new Set(image.steps.map(({ callee }) => callee));
    const emitters = plans
      .filter(({ routine }) => called.has(routine))
      .map((plan) => {
        const { index, code } = builder.define(directSignature(plan.routine));
        const body = chooseInlining(allPlans, plan, allPlans.isRecursive(plan.routine));
        linkage.callees.set(plan.routine, { index, recordSize: body.recordSize });
        return new RoutineEmitter(code, body, linkage, "direct");
      });
    for (const plan of plans.filter(isWorthEntering)) {
      const name = String(plan.routine.start);
      const { code } = builder.define(RESUME_SIGNATURE, name);
      emitters.push(
        new RoutineEmitter(code, chooseInlining(allPlans, plan, false), linkage, "resume"),
      );
      entryBlocks(plan).forEach((block, start) => {
        const pc = plan.routine.start + plan.blocks[block].start;
        const kinds = plan.kindsAtEntry[block] ?? new Uint8Array(0);
        this.#entries.set(pc, { name, start, slots: plan.kept.before(pc), kinds, plan });
        this.entries[pc] = 1;
      });
    }
    for (const emitter of emitters) emitter.emit();
    this.#exports = builder.instantiate(heap.memory);
  }

  /** Runs as far as compiled code can from the state's address, and returns the steps that it ran. */
  run(): number {
    const state = this.#state;
    const entry = this.#entries.get(state.pc);
    if (!entry) return 0;
    const fuel = this.handover.allow(state.fuel);
    // One more call than fits in the room may begin, and it has to be within the limits too.
    const room = Math.min(
      MAX_ROOM,
      state.limits.maxCallDepth - state.calls.length - 1,
      state.maxSlots - state.top - MAX_SLOTS,
    );
    let count = 0;
    if (fuel >= entry.plan.reserve && room >= 0 && this.#pass(entry)) {
      const top = FLOOR + room * ENTRY_SIZE;
      state.heap.lend();
      this.#exports[entry.name](fuel, top, entry.start);
      state.heap.reclaim();
      count = fuel - this.#takeBack(top);
    }
    state.fuel -= count;
    this.handover.count(count);
    return count;
  }

  get #view(): DataView {
    const { buffer } = this.#state.heap.memory;
    if (this.#cachedView?.buffer !== buffer) this.#cachedView = new DataView(buffer);
    return this.#cachedView;
  }

  /** Writes the running call's record, unless a variable is not what the code assumes. */
  #pass({ slots: kept, kinds, plan }: Entry): boolean {
    const { slots, base } = this.#state;
    const view = this.#view;
    for (const slot of kept) {
      const tag = slots.tag(base + slot);
      if ((kinds[slot] & (1 << tag)) === 0) return false;
      if (kinds[slot] === 1 << Tag.Unset) continue;
      // The code has a constant's value built in, but a debugger can set the variable.
      const constant = tag === Tag.Unset ? undefined : plan.constants.get(slot)?.value;
      if (constant !== undefined && !Object.is(constant, slots.read(base + slot))) return false;
      writeEntry(view, ROOT + offsetOfSlot(slot), slots, base + slot);
    }
    return true;
  }

  /** Turns the records into the interpreter's frames, and returns the fuel that is left. */
  #takeBack(top: number): number {
    const state = this.#state;
    const view = this.#view;
    let fuel = view.getInt32(FUEL_ADDRESS, true);
    for (let record = ROOT, room = top; ;) {
      const { pc, slots, refund, calleeSize } = this.#sites[view.getInt32(record, true)];
      state.pc = pc;
      const { base, top: end } = state;
      state.reserve(end);
      state.slots.metas.fill(Tag.Unset, base, end);
      for (const slot of slots)
        readEntry(view, record + offsetOfSlot(slot), state.slots, base + slot);
      fuel += refund;
      if (calleeSize === undefined) return fuel;
      state.calls.push(pc);
      state.base = end;
      record = room -= calleeSize;
    }
  }

  #addImports(builder: ModuleBuilder): Imports {
    const { I32, F64 } = ValueType;
    const { heap, image, output } = this.#state;
    const printed = new Slots(MAX_SLOTS);
    const indexes: number[] = [];
    const print = (count: number): boolean => {
      // The interpreter prints instead, and the host gets the output with no WebAssembly running.
      if (output.isFull) return false;
      indexes.length = count;
      for (let index = 0; index < count; index++) {
        indexes[index] = index;
        readEntry(this.#view, ROOT + offsetOfSlot(index), printed, index);
      }
      output.print(printed, 0, indexes);
      return true;
    };
    const allocate = (pc: number, length: number): number => {
      heap.reclaim();
      const handle = heap.allocate(length, image.steps[pc].cells, pc);
      heap.lend();
      return handle;
    };
    const fallback = builder.import({ parameters: [I32, F64], results: [I32] }, allocate);
    return {
      print: builder.import({ parameters: [I32], results: [I32] }, print),
      allocate: defineAllocate(builder, fallback),
      free: defineFree(builder),
    };
  }
}

/** A function with no loop and no call would have to hand back again after a few steps. */
function isWorthEntering({ headers, steps, routine }: Plan): boolean {
  return headers.size > 0 || steps.some(({ callee }) => callee) || routine.source.name === "main";
}
