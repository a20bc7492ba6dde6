import { Handover } from "@vm/machine";
import { ModuleBuilder, ValueType } from "@vm/wasm";
import { REGISTERS_AT } from "../machine/memory.js";
import { WINDOW_STEP } from "../machine/resources.js";
import type { State } from "../machine/state.js";
import { DATA_BASE_ADDRESS } from "../program.js";
import { RegionEmitter } from "./emit.js";
import { analyzeFlow } from "./flow.js";
import * as limits from "./limits.js";
import { emitDecline, emitDispatcher, emitRecorder, SIGNATURE, type Linkage } from "./linkage.js";
import { findRegions } from "./survey.js";
import * as transfer from "./transfer.js";

/** A place at which the interpreter can hand over. */
interface Entry {
  /** The export to call, and which of its entries this is. */
  name: string;
  selector: number;
  /** How many windows the code takes to lie below the current one. */
  level: number;
}

type Compiled = (fuel: number, window: number, selector: number) => number;

/** Handing over and back costs about as much as interpreting this many steps. */
const SHORT_RUN = 8;
const MAX_COOL_DOWN = 256;

/** A program as WebAssembly, bound to one state. */
export class CompiledEngine {
  /** 1 at each address where {@link run} can start. */
  readonly entries: Uint8Array;
  readonly #handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
  readonly #state: State;
  readonly #entries = new Map<number, Entry>();
  readonly #sites: transfer.Site[] = [];
  readonly #exports: Record<string, Compiled>;

  /** The code stops in front of each of the breakpoints. */
  constructor(state: State, breakpoints: ReadonlySet<number>) {
    const { image, memory } = state;
    this.#state = state;
    this.entries = new Uint8Array(image.code.length + 1);
    // The limits may leave out part of a large program, so what is running now comes first.
    const isLarge = image.count > limits.MAX_TOTAL_STEPS / 4;
    const running = isLarge ? [state.pc, ...state.controlStack.slice(-8).reverse()] : [];
    const regions = findRegions(image, [...running, state.entry], breakpoints);

    const builder = new ModuleBuilder();
    const { I32 } = ValueType;
    const copy = builder.import(
      { parameters: [I32, I32, I32], results: [I32] },
      (source: number, target: number, size: number) => memory.tryCopy(source, target, size >>> 0),
    );
    const dispatcher = builder.define(SIGNATURE);
    const functions = Array.from(regions, ([root, region]) => {
      const name = String(root);
      return { root, region, name, ...builder.define(SIGNATURE, name) };
    });
    const callees = new Map(functions.map(({ root, index }) => [root, index]));
    const referenced = [...callees].filter(([root]) => image.references.has(root));
    const recorder = builder.define({ parameters: [I32, I32], results: [I32] });
    emitRecorder(recorder.code);
    const { dataAt } = memory;
    const linkage: Linkage = {
      callees,
      dispatcher: dispatcher.index,
      copy,
      recorder: recorder.index,
      sites: this.#sites,
      dataAt,
    };
    emitDispatcher(
      dispatcher.code,
      referenced.sort(([a], [b]) => a - b),
      linkage,
    );
    let size = 0;
    for (const { region, name, code } of functions) {
      if (size > limits.MAX_MODULE_SIZE) {
        emitDecline(code, linkage);
        continue;
      }
      const flow = analyzeFlow(region);
      new RegionEmitter(code, region, flow, linkage).emit();
      size += code.size;
      flow.entries.forEach((block, selector) => {
        const { address, level } = region.blocks[block];
        if (selector > 0 && this.#entries.has(address)) return;
        this.#entries.set(address, { name, selector, level });
        this.entries[address] = 1;
      });
    }
    this.#exports = builder.instantiate(memory.linear) as Record<string, Compiled>;
  }

  /**
   * How many steps the interpreter should run before it hands over again. After a good run that is
   * none, since the code may have stopped where another region starts.
   */
  get coolDown(): number {
    return this.#handover.coolDown - 1;
  }

  /** Runs as far as compiled code can from the state's address, and returns the steps that it ran. */
  run(): number {
    const state = this.#state;
    const entry = this.#entries.get(state.pc);
    if (!entry) return 0;
    const window = state.window - WINDOW_STEP * entry.level;
    // Within this room no ENTER or CALL can overflow, so compiled code need not check them.
    const room = Math.min(
      limits.MAX_ROOM,
      state.controlStackSize - state.controlStack.length - limits.MAX_INLINE_DEPTH,
      (state.lastWindow - window) / WINDOW_STEP - limits.MAX_LEVEL,
    );
    let count = 0;
    if (window >= 0 && room >= 0) {
      const fuel = this.#handover.allow(state.fuel);
      const placeOf = (index: number): number => REGISTERS_AT + 4 * index;
      this.#write(transfer.CEILING_AT, placeOf(window + WINDOW_STEP * room));
      this.#write(transfer.TOP_AT, transfer.RECORDS_AT);
      this.#describeMemory();
      const result = this.#exports[entry.name](fuel, placeOf(window), entry.selector);
      const left = result === transfer.STOPPED ? this.#read(transfer.FUEL_AT) : result;
      state.window = window;
      count = fuel - left + this.#takeBack();
    }
    state.fuel -= count;
    this.#handover.count(count);
    return count;
  }

  /** Only a system call resizes memory, and compiled code makes none. */
  #describeMemory(): void {
    const { heapEnd, upperSize, stackStart, stackAt, dataAt } = this.#state.memory;
    for (let scale = 0; scale <= 2; scale++) {
      this.#write(transfer.HEAP_COUNTS_AT + 4 * scale, heapEnd >> scale);
      this.#write(transfer.STACK_COUNTS_AT + 4 * scale, upperSize >> scale);
    }
    this.#write(transfer.STACK_ADDRESS_AT, DATA_BASE_ADDRESS + stackStart);
    this.#write(transfer.STACK_PLACE_AT, stackAt - dataAt);
  }

  /** Follows the records, from the outermost, to where the code stopped, and returns what that site owes. */
  #takeBack(): number {
    const state = this.#state;
    // A return leaves its record in the first place, and does not move the top.
    const last = this.#read(transfer.TOP_AT) - transfer.RECORD_SIZE;
    for (let record = Math.max(last, transfer.RECORDS_AT); ;) {
      const site = this.#sites[this.#read(record)];
      const { callee } = site;
      if (callee) record -= transfer.RECORD_SIZE;
      const hasStarted = callee && this.#read(record) !== transfer.DECLINED;
      const { level, returns } = hasStarted ? callee : site;
      state.window += WINDOW_STEP * level;
      state.controlStack.push(...returns);
      if (hasStarted) continue;
      state.pc = site.address;
      return site.owed;
    }
  }

  #write(at: number, value: number): void {
    this.#state.memory.view.setInt32(at, value, true);
  }

  #read(at: number): number {
    return this.#state.memory.view.getInt32(at, true);
  }
}
