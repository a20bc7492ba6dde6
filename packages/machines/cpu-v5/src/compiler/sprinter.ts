import {
  emitControlFlow,
  Op,
  reversePostorder,
  ValueType,
  type Code,
  type Jump,
  type Label,
  type Signature,
} from "@vm/wasm";
import { Cell } from "../machine/layout.js";
import { withConstants } from "./constants.js";
import { cellsInMemory, type Cells, type Context, type Unit } from "./context.js";
import { emitInstruction } from "./instructions.js";
import type { Loops } from "./loops.js";
import type { Step } from "./plan.js";

// The sprinter runs loops at full speed. It keeps the registers in locals, and checks its fuel
// only at checkpoints. Where it cannot go on, it writes the registers back and says where it is.

const { I32, I64 } = ValueType;

/** From a checkpoint's node and the fuel, to an address and the fuel that is left. */
export const SPRINTER: Signature = { parameters: [I32, I32], results: [I32, I32] };
const SELECTOR = 0;
const FUEL = 1;

/** The cells that instructions use without naming them. */
const IMPLICIT = [Cell.Sp, Cell.FlagRule, Cell.FlagResult, Cell.FlagOperand];

export function emitSprinter(code: Code, unit: Unit, loops: Loops): void {
  const entries = [...loops.checkpoints.keys()];
  const reached = reversePostorder({ successors: loops.successors, entries });
  const steps = reached.map((node) => loops.steps[node]);
  const written = new Set([...IMPLICIT, ...steps.flatMap(writtenBy)]);
  const used = new Set([...written, ...steps.flatMap(({ ra, rb }) => [ra, rb])]);
  for (const register of unit.constants.keys()) {
    written.delete(register);
    used.delete(register);
  }
  const locals: number[] = [];
  const memory = cellsInMemory(code);
  for (const cell of used) {
    memory.get(cell);
    code.set((locals[cell] = code.local(I64)));
  }
  const cells: Cells = {
    get: (cell) => code.get(locals[cell]),
    set(cell, push) {
      push();
      code.set(locals[cell]);
    },
  };

  const pc = code.local(I32);
  code.block((exit) => {
    const scratch = code.local(I64);
    const base = { ...unit, code, cells: withConstants(code, cells, unit.constants), scratch };
    new TreeEmitter(base, loops, findRoots(loops, reached), pc, exit).emit();
  });
  for (const cell of written) memory.set(cell, () => cells.get(cell));
  code.get(pc).get(FUEL);
}

function writtenBy({ operation, rd }: Step): number[] {
  return operation.uses.rd ? [rd] : [];
}

/** The checkpoints, and the nodes at which paths join. */
function findRoots({ successors, checkpoints }: Loops, reached: number[]): Set<number> {
  const roots = new Set(checkpoints.keys());
  const entered = new Set<number>();
  for (const next of reached.flatMap((node) => successors[node])) {
    if (entered.has(next)) roots.add(next);
    entered.add(next);
  }
  return roots;
}

/** Emits each root with the tree of instructions that only it leads to. A path is paid for at its end. */
class TreeEmitter {
  constructor(
    private readonly base: Omit<Context, "goTo" | "giveUp" | "giveUpIf">,
    private readonly loops: Loops,
    private readonly roots: Set<number>,
    private readonly pc: number,
    private readonly exit: Label,
  ) {}

  emit(): void {
    const { code } = this.base;
    const { steps, checkpoints } = this.loops;
    const successors = steps.map((_, node) => (this.roots.has(node) ? this.#rootsAfter(node) : []));
    const graph = { successors, entries: [...checkpoints.keys()] };
    emitControlFlow(code, graph, SELECTOR, (node, jump) => {
      const reserve = checkpoints.get(node);
      if (reserve !== undefined) {
        code.get(FUEL).i32(reserve).op(Op.I32LtS);
        code.if(() => this.#leave(steps[node].address, 0));
      }
      this.#emitTree(node, 0, jump);
    });
  }

  #rootsAfter(node: number): number[] {
    return this.loops.successors[node].flatMap((next) =>
      this.roots.has(next) ? [next] : this.#rootsAfter(next),
    );
  }

  /** `debt` is how many steps have run since the root. */
  #emitTree(node: number, debt: number, jump: Jump): void {
    const step = this.loops.steps[node];
    const giveUp = (): void => this.#leave(step.address, debt);
    const goTo = (address: number): void => {
      const next = this.loops.nodes.get(address);
      if (next === undefined) return this.#leave(address, debt + 1);
      if (!this.roots.has(next)) return this.#emitTree(next, debt + 1, jump);
      this.#pay(debt + 1);
      jump(next);
    };
    const giveUpIf = (): unknown => this.base.code.if(giveUp);
    emitInstruction({ ...this.base, goTo, giveUp, giveUpIf }, step);
  }

  #pay(debt: number): void {
    if (debt > 0) this.base.code.get(FUEL).i32(debt).op(Op.I32Sub).set(FUEL);
  }

  #leave(address: number, debt: number): void {
    this.#pay(debt);
    this.base.code.i32(address).set(this.pc).br(this.exit);
  }
}
