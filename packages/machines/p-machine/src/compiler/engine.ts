import { Handover } from "@vm/machine";
import { findLoopHeaders, ModuleBuilder, ValueType, type LinearMemory } from "@vm/wasm";
import { CALL_SIZE } from "../machine/layout.js";
import type { Processor } from "../machine/processor.js";
import { RegionEmitter, successorsOf, type Linkage } from "./emit.js";
import { Flow, type Place } from "./flow.js";
import * as limits from "./limits.js";
import { findRegions, type Region } from "./regions.js";
import { addressOf, SIGNATURE, STOPPED, Word, type Site } from "./transfer.js";

type Compiled = (fuel: number, mp: number, record: number, selector: number) => number;

/** A place at which the interpreter can hand over. */
interface Entry {
  place: Place;
  region: Region;
  run: Compiled;
  selector: number;
}

/** Handing over and back costs about as much as interpreting this many steps. */
const SHORT_RUN = 4;
const MAX_COOL_DOWN = 256;
/** Fuel is a 32-bit integer. */
const MAX_FUEL = 2 ** 30;

/** A program as WebAssembly, bound to one processor, whose cells and calls are in `memory`. */
export class CompiledEngine {
  readonly #handover = new Handover(SHORT_RUN, MAX_COOL_DOWN);
  readonly #cpu: Processor;
  readonly #words: Int32Array;
  readonly #sites: Site[] = [];
  readonly #entries: (Entry | undefined)[];

  /** The code stops in front of each of the breakpoints. */
  constructor(cpu: Processor, memory: LinearMemory, breakpoints: ReadonlySet<number>) {
    const { constants, behaviour, layout } = cpu;
    const { instructions, start } = constants.file;
    const regions = findRegions(new Flow(constants, behaviour), start, breakpoints);

    const builder = new ModuleBuilder();
    const onReal = { parameters: [ValueType.F64], results: [ValueType.F64] };
    const imports = { ln: builder.import(onReal, Math.log), exp: builder.import(onReal, Math.exp) };
    const functions = regions.map((_, index) => builder.define(SIGNATURE, String(index)));
    const callees = functions.map(({ index }) => index);
    const linkage: Linkage = { cpu, imports, callees, sites: this.#sites };
    const selectors = regions.map(findEntries);
    regions.forEach((region, index) => {
      new RegionEmitter(functions[index].code, region, linkage).emit(selectors[index]);
    });
    const exports = builder.instantiate(memory) as Record<number, Compiled>;

    this.#cpu = cpu;
    this.#words = new Int32Array(memory.buffer, addressOf(Word.Ep, layout), Word.End);
    this.#entries = new Array<Entry | undefined>(instructions.length).fill(undefined);
    regions.forEach((region, index) => {
      for (const selector of selectors[index]) {
        const { start: place, body } = region.blocks[selector];
        if (body.length > 0)
          this.#entries[place.pc] ??= { place, region, run: exports[index], selector };
      }
    });
  }

  /** How many steps the interpreter should run before it hands over again. */
  get coolDown(): number {
    return this.#handover.coolDown;
  }

  /** Whether {@link run} may be able to start at an instruction. */
  startsAt(pc: number): boolean {
    return this.#entries[pc] !== undefined;
  }

  /** Runs as far as compiled code can within a budget, and returns the steps that it ran. */
  run(budget: number): number {
    const cpu = this.#cpu;
    const words = this.#words;
    const allowed = Math.min(this.#handover.allow(budget), MAX_FUEL);
    let fuel = allowed;
    words[Word.Ep] = cpu.ep;
    for (let entry = this.#findEntry(); entry; entry = this.#findEntry()) {
      const depth = cpu.calls.length;
      words[Word.LastRecord] = CALL_SIZE * Math.min(depth + limits.MAX_DEPTH, cpu.layout.size - 1);
      const result = entry.run(fuel, cpu.mp, CALL_SIZE * depth, entry.selector);
      const left = result === STOPPED ? this.#takeBack() : result;
      if (result !== STOPPED) this.#return(entry.region);
      // Code that got somewhere may have stopped only for its depth, or where another region starts.
      if (left === fuel) break;
      fuel = left;
    }
    cpu.ep = words[Word.Ep];
    this.#handover.count(allowed - fuel);
    return allowed - fuel;
  }

  /** The entry at the pc, if the machine is as its code takes it to be. */
  #findEntry(): Entry | undefined {
    const { pc, sp, mp, floor, calls, layout } = this.#cpu;
    const entry = this.#entries[pc];
    if (entry?.place.top !== sp - mp || entry.place.floor !== floor - mp) return undefined;
    if (mp + entry.region.reach >= layout.size || calls.length === layout.size) return undefined;
    const canReturn = (calls.last?.site ?? Infinity) + 1 < this.#entries.length;
    return canReturn || !entry.region.returns ? entry : undefined;
  }

  /** Ends a call whose `rtn` has run, but whose caller is not on WebAssembly's stack. */
  #return({ hasResult }: Region): void {
    const cpu = this.#cpu;
    const { site, mp, floor } = cpu.calls.at(--cpu.calls.length);
    cpu.pc = site + 1;
    cpu.sp = hasResult ? cpu.mp : cpu.mp - 1;
    cpu.mp = mp;
    cpu.floor = floor;
  }

  /** Sets the registers to where the code stopped, and returns the fuel that is left. */
  #takeBack(): number {
    const cpu = this.#cpu;
    const words = this.#words;
    const { pc, top, floor, unpaid } = this.#sites[words[Word.Site]];
    cpu.pc = pc;
    cpu.mp = words[Word.Mp];
    cpu.sp = cpu.mp + top;
    cpu.floor = cpu.mp + floor;
    cpu.calls.length = words[Word.Record] / CALL_SIZE;
    return words[Word.Fuel] - unpaid;
  }
}

/** The blocks at which a region's function can start: its first, its resumptions, and its loops. */
function findEntries({ blocks, resumptions }: Region): number[] {
  const entries = [0, ...resumptions];
  const headers = findLoopHeaders({ successors: blocks.map(successorsOf), entries });
  return [...new Set([...entries, ...headers])];
}
