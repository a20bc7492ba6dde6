import { Handover } from "@vm/machine";
import { LinearMemory, ModuleBuilder, ValueType } from "@vm/wasm";
import { loadCell, storeCell, UNBOUND, type Cell } from "../machine/cells.js";
import type { Shared } from "../machine/shared.js";
import type { Thread } from "../machine/thread.js";
import { CELL_SIZE, Op } from "../opcodes.js";
import { LoopEmitter, SIGNATURE, type Services } from "./emit.js";
import type { Loop } from "./loops.js";
import * as transfer from "./transfer.js";

type Run = (block: number, fuel: number, top: number, limit: number) => number;

/** A loop as WebAssembly. */
export interface CompiledLoop extends Loop {
  run: Run;
  handover: Handover;
  /** How many steps its thread should be interpreted for, before it is handed over again. */
  wait: number;
}

/** Handing over and back costs about as much as interpreting this many steps. */
export const SHORT_RUN = 24;
const MAX_COOL_DOWN = 2 ** 14;
/** How many cells of the stack the code is given. It hands back if it needs a deeper one. */
const CELLS_HANDED_OVER = 96;

/** A program's loops as WebAssembly, bound to one machine. */
export class CompiledEngine {
  /** Each loop, by the address of its body. */
  readonly loops = new Map<number, CompiledLoop>();
  readonly #shared: Shared;
  #view: DataView;
  #thread: Thread;

  /** `thread` is any of the machine's. */
  constructor(shared: Shared, loops: Loop[], thread: Thread) {
    this.#shared = shared;
    this.#thread = thread;
    const most = loops.reduce((count, { variables }) => Math.max(count, variables.length), 0);
    const memory = new LinearMemory(transfer.variableAt(most), (buffer) => {
      this.#view = new DataView(buffer);
    });
    this.#view = new DataView(memory.buffer);

    const builder = new ModuleBuilder();
    const services = this.#importServices(builder);
    for (const loop of loops) {
      const { code } = builder.define(SIGNATURE, String(loop.start));
      new LoopEmitter(code, shared.code, loop, services).emit();
    }
    const exports = builder.instantiate(memory) as Record<string, Run>;
    for (const loop of loops) {
      const handover = new Handover(SHORT_RUN + loop.variables.length, MAX_COOL_DOWN);
      this.loops.set(loop.start, { ...loop, run: exports[loop.start], handover, wait: 0 });
    }
  }

  /** Runs a thread from the start of one of its loop's blocks, and returns the steps that it ran. */
  run(thread: Thread, loop: CompiledLoop, block: number, budget: number): number {
    const view = this.#view;
    const { stack } = thread;
    const base = Math.max(0, stack.depth - CELLS_HANDED_OVER);
    let top = transfer.STACK_AT;
    for (let index = base; index < stack.depth; index++, top += CELL_SIZE) {
      storeCell(view, top, stack.get(index));
    }
    const room = Math.min(transfer.STACK_CELLS, stack.limit - base);
    view.setFloat64(transfer.ROUNDS_AT, thread.rounds, true);
    this.#handVariablesOver(loop);
    this.#thread = thread;

    const fuel = loop.handover.allow(budget);
    const count = fuel - loop.run(block, fuel, top, transfer.STACK_AT + CELL_SIZE * room);

    thread.pc = view.getInt32(transfer.PC_AT, true);
    thread.rounds = view.getFloat64(transfer.ROUNDS_AT, true);
    top = view.getInt32(transfer.TOP_AT, true);
    stack.depth = base;
    for (let at = transfer.STACK_AT; at < top; at += CELL_SIZE) stack.push(loadCell(view, at));
    this.#takeVariablesBack(loop);
    loop.handover.count(count);
    loop.wait = loop.handover.coolDown - 1;
    return count;
  }

  #handVariablesOver({ variables }: Loop): void {
    for (let index = 0; index < variables.length; index++) {
      const [at, value] = [
        transfer.variableAt(index),
        this.#shared.variables.get(variables[index]),
      ];
      this.#view.setUint8(at + transfer.IS_BOUND_OFFSET, Number(value !== UNBOUND));
      if (value !== UNBOUND) storeCell(this.#view, at, value);
    }
  }

  #takeVariablesBack({ variables }: Loop): void {
    for (let index = 0; index < variables.length; index++) {
      const at = transfer.variableAt(index);
      if (this.#view.getUint8(at + transfer.IS_BOUND_OFFSET) === 0) continue;
      this.#shared.variables.set(variables[index], loadCell(this.#view, at));
    }
  }

  #importServices(builder: ModuleBuilder): Services {
    const { heap, post } = this.#shared;
    const below = (top: number, count: number): Cell =>
      loadCell(this.#view, top - CELL_SIZE * count);
    const give = (at: number, cell: Cell | undefined): boolean => {
      if (cell !== undefined) storeCell(this.#view, at, cell);
      return cell !== undefined;
    };
    const receive = (): Cell | undefined =>
      this.#thread.mailbox.size > 0 ? post.receive(this.#thread) : undefined;
    const services: [Op, (top: number) => boolean][] = [
      [Op.Read, (top) => give(top - CELL_SIZE, heap.read(Number(below(top, 1))))],
      [Op.Write, (top) => heap.write(Number(below(top, 1)), below(top, 2))],
      [Op.Send, (top) => post.trySend(Number(below(top, 2)), below(top, 1))],
      [Op.Receive, (top) => give(top, receive())],
    ];
    const signature = { parameters: [ValueType.I32], results: [ValueType.I32] };
    return new Map(services.map(([op, service]) => [op, builder.import(signature, service)]));
  }
}
