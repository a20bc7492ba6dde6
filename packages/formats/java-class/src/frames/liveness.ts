import { Action, Exit } from "./effects.js";
import { Mark, type Flow } from "./flow.js";

/** Tells whether the reference in a local can still be read. */
export class Liveness {
  readonly #flow: Flow;
  /** For each instruction, those that jump to it. */
  readonly #sources: (number[] | undefined)[];
  /** For each local that was asked about, whether it is live before each instruction. */
  readonly #live = new Map<number, Uint8Array>();

  constructor(flow: Flow) {
    this.#flow = flow;
    this.#sources = new Array<number[] | undefined>(flow.length);
    for (const index of flow.jumps) {
      const operand = flow.operands[index];
      const targets = flow.effects[index].exit === Exit.Switch ? flow.switches[operand] : [operand];
      for (const target of targets) (this.#sources[target] ??= []).push(index);
    }
  }

  isLive(local: number, index: number): boolean {
    let live = this.#live.get(local);
    if (!live) this.#live.set(local, (live = this.#trace(local)));
    return live[index] === 1;
  }

  /** Goes back from each load of a local, along every path, as far as a store. */
  #trace(local: number): Uint8Array {
    const flow = this.#flow;
    const { effects, operands, handlers } = flow;
    const live = new Uint8Array(flow.length);
    const pending: number[] = [];
    const add = (index: number): void => {
      if (live[index] === 0) pending.push(index);
      live[index] = 1;
    };
    flow.spend(flow.length);
    for (let index = 0; index < flow.length; index++) {
      if (operands[index] === local && effects[index].action === Action.LoadReference) add(index);
    }

    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      this.#sources[index]?.forEach(add);
      if (index > 0 && effects[index - 1].exit < Exit.Jump && !this.#writes(index - 1, local)) {
        add(index - 1);
      }
      if ((flow.marks[index] & Mark.Target) === 0) continue;
      flow.spend(handlers.length);
      for (const { start, end, handler } of handlers) {
        if (handler !== index) continue;
        flow.spend(end - start);
        for (let covered = start; covered < end; covered++) add(covered);
      }
    }
    return live;
  }

  #writes(index: number, local: number): boolean {
    const { action } = this.#flow.effects[index];
    const isStore = action === Action.Store || action === Action.StoreReference;
    return isStore && this.#flow.operands[index] === local;
  }
}
