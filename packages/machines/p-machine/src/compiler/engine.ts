import { Handover } from "@vm/machine";
import { findLoopHeaders, ModuleBuilder, ValueType, type LinearMemory } from "@vm/wasm";
import { CALL_SIZE } from "../machine/layout.js";
import type { Processor } from "../machine/processor.js";
import { emitDispatcher } from "./dispatcher.js";
import { RegionEmitter, successorsOf, type Linkage } from "./emit.js";
import { Flow, frameOf, type Place } from "./flow.js";
import * as limits from "./limits.js";
import { findRegions, type Region } from "./regions.js";
import { addressOf, Column, rowOf, SIGNATURE, STOPPED, Word, type Site } from "./transfer.js";

type Compiled = (fuel: number, mp: number, record: number, pc: number) => number;

/** Handing over and back costs about as much as interpreting this many steps. */
const SHORT_RUN = 4;
const MAX_COOL_DOWN = 256;
/** Fuel is a 32-bit integer. */
const MAX_FUEL = 2 ** 30;
const RUNNING_CALLS = 8;

/** A program as WebAssembly, bound to one processor, whose cells and calls are in `memory`. */
export class CompiledEngine {
  readonly #handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
  readonly #cpu: Processor;
  readonly #words: Int32Array;
  readonly #sites: Site[] = [];
  readonly #dispatch: Compiled;

  /** The code stops in front of each of the breakpoints. */
  constructor(cpu: Processor, memory: LinearMemory, breakpoints: ReadonlySet<number>) {
    const { constants, behaviour, layout } = cpu;
    const wordCount = rowOf(constants.file.instructions.length);
    this.#cpu = cpu;
    this.#words = new Int32Array(memory.buffer, addressOf(0, layout), wordCount).fill(0);
    const regions = findRegions(new Flow(constants, behaviour), rootsOf(cpu), breakpoints);

    const builder = new ModuleBuilder();
    const onReal = { parameters: [ValueType.F64], results: [ValueType.F64] };
    const imports = { ln: builder.import(onReal, Math.log), exp: builder.import(onReal, Math.exp) };
    const dispatcher = builder.define(SIGNATURE, "dispatch");
    const callees = regions.map(({ hasResult }) => ({ ...builder.define(SIGNATURE), hasResult }));
    const linkage: Linkage = { cpu, imports, callees, sites: this.#sites };
    let frameSize = 0;
    regions.forEach((region, index) => {
      const entries = findEntries(region);
      const emitter = new RegionEmitter(callees[index].code, region, linkage);
      emitter.emit(entries);
      frameSize = Math.max(frameSize, emitter.frameSize);
      for (const block of entries) this.#addEntry(region, index, block);
    });
    emitDispatcher(
      dispatcher.code,
      callees,
      layout,
      Math.floor(limits.MAX_NATIVE_STACK / frameSize),
    );
    this.#dispatch = builder.instantiate(memory).dispatch as Compiled;
  }

  /** How many steps the interpreter should run before it hands over again. */
  get coolDown(): number {
    return this.#handover.coolDown;
  }

  /** Whether there is code for an instruction. It runs only if the stack is as it expects. */
  startsAt(pc: number): boolean {
    return pc >= 0 && this.#words[rowOf(pc) + Column.Region] > 0;
  }

  /** Runs as far as compiled code can within a budget, and returns the steps that it ran. */
  run(budget: number): number {
    const allowed = Math.min(this.#handover.allow(budget), MAX_FUEL);
    let fuel = allowed;
    while (this.startsAt(this.#cpu.pc)) {
      const left = this.#enter(fuel);
      // Code that got somewhere may have stopped only for its depth, or where another region starts.
      if (left === fuel) break;
      fuel = left;
    }
    this.#handover.count(allowed - fuel);
    return allowed - fuel;
  }

  #addEntry({ blocks }: Region, index: number, block: number): void {
    const { start, body } = blocks[block];
    if (body.length === 0 || this.startsAt(start.pc)) return;
    this.#words.set([index + 1, block, start.top, start.floor], rowOf(start.pc));
  }

  /** Passes the registers to the code and takes them back. Returns the fuel that is left. */
  #enter(fuel: number): number {
    const cpu = this.#cpu;
    const words = this.#words;
    words[Word.Top] = cpu.sp - cpu.mp;
    words[Word.Floor] = cpu.floor - cpu.mp;
    words[Word.Ep] = cpu.ep;
    const result = this.#dispatch(fuel, cpu.mp, CALL_SIZE * cpu.calls.length, cpu.pc);
    const site = result === STOPPED ? this.#sites[words[Word.Selector]] : undefined;
    cpu.pc = site?.pc ?? words[Word.Selector];
    cpu.mp = words[Word.Mp];
    cpu.sp = cpu.mp + (site?.top ?? words[Word.Top]);
    cpu.floor = cpu.mp + (site?.floor ?? words[Word.Floor]);
    cpu.ep = words[Word.Ep];
    cpu.calls.length = words[Word.Record] / CALL_SIZE;
    return words[Word.Fuel] - (site?.unpaid ?? 0);
  }
}

/** The limits may leave out part of a large program, so the procedures that are running come first. */
function rootsOf({ constants: { file }, calls }: Processor): Place[] {
  const running = Array.from({ length: Math.min(calls.length, RUNNING_CALLS) }, (_, index) =>
    frameOf(file.instructions[calls.at(calls.length - 1 - index).site]),
  );
  return [...running, { pc: file.start, top: -1, floor: -1 }];
}

/** The blocks at which a region's function can start: its first, its resumptions, and its loops. */
function findEntries({ blocks, resumptions }: Region): number[] {
  const entries = [0, ...resumptions];
  const headers = findLoopHeaders({ successors: blocks.map(successorsOf), entries });
  return [...new Set([...entries, ...headers])];
}
