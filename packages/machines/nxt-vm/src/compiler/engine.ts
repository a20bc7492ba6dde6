import type { Item, Linked, LinkedInstruction } from "@vm/nxt-rxe";
import type { Action, Context } from "../code/context.js";
import type { Loaded } from "../code/load.js";
import { hasArray } from "../data/memory.js";
import { ClumpLoans, sizeOfRecords } from "./calls.js";
import { layOut } from "./layout.js";
import { Loans } from "./loans.js";
import { buildModule } from "./module.js";
import { findRegions } from "./survey.js";

/**
 * A program as WebAssembly, for as long as one clump runs alone. Numbers, branches, calls and the
 * elements of arrays are compiled. For other data and free mutexes, the code calls the interpreter's
 * own actions. It returns before anything that needs the clock or a device.
 */
export class CompiledEngine {
  /** If the last run ended in a fault, this raises it. The clump is still at that instruction. */
  failure: Action | undefined;
  readonly #context: Context;
  readonly #actions: Action[];
  readonly #run: (index: number) => unknown;
  readonly #loans: Loans;
  readonly #clumps: ClumpLoans;
  readonly #fuel: Int32Array;
  readonly #entries: Int32Array;
  /** By an instruction's index, the steps to the end of its block. */
  readonly #distances: Uint8Array;
  /** By an instruction's index, the operands that are arrays or have some. */
  readonly #arrays: Item[][];
  /** The last action that the code called, and the fuel before it. */
  #actionIndex = 0;
  #actionFuel = 0;

  constructor(loaded: Loaded, context: Context) {
    const { memory, scheduler, program } = context;
    const { code } = loaded;
    const layout = layOut(program.all.length + 1, code.length);
    const regions = findRegions(loaded, context);
    const builder = buildModule(
      regions,
      { context, instructions: code, layout },
      {
        perform: (index, fuel) => this.#perform(index, fuel),
        fetch: (id, position) => Number(this.#loans.fetch(id, position)),
        commit: (id, position) => this.#loans.commit(id, position),
        lendClump: (clump) => this.#clumps.lend(clump),
        claimsOn: (mutex) => scheduler.claimsOn(mutex),
        lengthOf: (id) => memory.arrays[id].length,
      },
    );
    memory.linear.reserve(layout.clumps + sizeOfRecords(program.clumps.length));
    this.#run = builder.instantiate(memory.linear).run;

    const { buffer } = memory.linear;
    this.#context = context;
    this.#actions = loaded.actions;
    this.#loans = new Loans(memory, program.all, layout);
    this.#clumps = new ClumpLoans(scheduler, buffer, layout);
    this.#fuel = new Int32Array(buffer, layout.fuel, 1);
    this.#entries = new Int32Array(buffer, layout.entries, code.length + 1);
    this.#distances = new Uint8Array(code.length + 1).fill(1);
    this.#arrays = arraysOf(code, program);
    for (const [number, blocks] of regions.entries()) {
      for (const { start, end } of blocks) {
        this.#entries[start] = number + 1;
        for (let index = start; index < end; index++) this.#distances[index] = end - index;
      }
    }
  }

  canStartAt(index: number): boolean {
    return this.#entries[index] !== 0;
  }

  /** How many steps the interpreter takes from an instruction to the next block. */
  stepsToNextBlock(index: number): number {
    return this.#distances[index];
  }

  /** Runs up to `budget` steps, in which no other clump may wake, and returns how many it ran. */
  run(budget: number): number {
    const { scheduler } = this.#context;
    let next: number;
    this.failure = undefined;
    this.#fuel[0] = budget;
    this.#clumps.open(budget);
    try {
      next = this.#run(scheduler.running.next) as number;
    } catch (error) {
      next = this.#actionIndex;
      this.#fuel[0] = this.#actionFuel;
      this.failure = (): never => {
        throw error;
      };
    }
    this.#loans.recallAll();
    const turnFuel = this.#clumps.close();
    scheduler.running.next = next;
    const left = this.#fuel[0];
    scheduler.spendAlone(budget - turnFuel, turnFuel - left);
    return budget - left;
  }

  #perform(index: number, fuel: number): number {
    for (const item of this.#arrays[index]) this.#loans.recall(item);
    // A claim on a mutex names its clump.
    this.#clumps.updateQueue();
    this.#actionIndex = index;
    this.#actionFuel = fuel;
    const next = this.#actions[index]();
    return typeof next === "number" ? next : index + 1;
  }
}

/** An immediate may pass for an id here, which at worst ends a loan early. */
function arraysOf(code: LinkedInstruction[], { all }: Linked): Item[][] {
  const holdsArrays = all.map(hasArray);
  return code.map(({ args }) => args.filter((id) => holdsArrays[id]).map((id) => all[id]));
}
