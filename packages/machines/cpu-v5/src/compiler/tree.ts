import { Access, Op, type Jump, type Label } from "@vm/wasm";
import { INSTRUCTION_SIZE, VECTOR_SIZE } from "../architecture.js";
import { Vector } from "../machine/traps.js";
import { Opcode } from "../opcodes.js";
import type { Context, Surroundings } from "./context.js";
import { emitInstruction, setsFlags } from "./instructions.js";
import { isLoop, isTightLoop, placesOf, type Loops, type Tree } from "./loops.js";
import type { Step } from "./plan.js";
import { emitTrapState } from "./system.js";

// A tree starts with fuel for at least one step, and leaves as much for the next tree. Its fast
// copy runs when there is enough for any path. Otherwise its careful copy, if it has one, asks
// before each instruction whether the timer is due, and then runs a copy of the handler.

/** What a tree needs of the sprinter. */
export interface Frame {
  base: Surroundings;
  loops: Loops;
  /** The `i32` locals that hold the stepper's fuel and floor, and the address to leave at. */
  fuel: number;
  floor: number;
  pc: number;
  /** The `i32` local that says which of its places a careful copy has come to. */
  place: number;
  exit: Label;
}

/** Emits the rest of a path. `debt` is the steps so far, which are taken off the fuel at its end. */
type Path = (address: number, debt: number) => void;

export class TreeEmitter {
  constructor(
    private readonly frame: Frame,
    private readonly tree: Tree,
    private readonly jump: Jump,
  ) {}

  /** The tree has a careful copy if it is given the address of the timer's handler. */
  emit(handler: number | undefined): void {
    const { frame, tree } = this;
    const { code } = frame.base;
    // A root that sets the flags cannot fail. It runs before the fuel is checked, so that no exit
    // needs the flags from before it, and V8 works them out only in the exits that come later.
    const lead = setsFlags(tree.root) ? 1 : 0;
    const start = tree.root.address + lead * INSTRUCTION_SIZE;
    const emitRest = (path: Path): void =>
      lead > 0 ? path(start, lead) : this.#emitStep(tree.root, 0, path);

    code.block((short) => {
      const emitRound = (repeat: () => void): void => {
        if (lead > 0) this.#emitStep(tree.root, 0, () => undefined);
        code.get(frame.fuel).i32(tree.depth).op(Op.I32LeS).brIf(short);
        const jump: Jump = (node) => (node === tree.node ? repeat() : this.jump(node));
        const fast: Path = (address, debt) => this.#follow(address, debt, fast, jump);
        emitRest(fast);
      };
      if (!isLoop(tree)) return emitRound(() => this.jump(tree.node));
      // A loop of its own keeps the careful copy and the graph's selector out of the hottest code.
      code.loop((again) => {
        const repeat = (): unknown => code.br(again);
        emitRound(isTightLoop(tree) ? () => emitRound(repeat) : repeat);
      });
    });

    if (handler === undefined) this.#leave(start, lead);
    else this.#emitCareful(handler, emitRest);
  }

  /** `emitRest` emits the way from the root to its first places. */
  #emitCareful(handler: number, emitRest: (path: Path) => void): void {
    const { base, loops, fuel, pc, place } = this.frame;
    const { code } = base;
    const places = placesOf(loops, this.tree);
    const goOn = (address: number, debt: number, arrive: (index: number) => void): void => {
      const index = places.indexOf(address);
      if (index < 0) return this.#leave(address, debt);
      this.#pay(debt);
      arrive(index);
    };
    code.block((begin) => {
      const arrive = (index: number): unknown => code.i32(index).set(place).br(begin);
      emitRest((address, debt) => goOn(address, debt, arrive));
    });
    code.loop((resume) => {
      code.block((tick) => {
        const labels = places.map(() => code.open()).reverse();
        const careful: Path = (address, debt) =>
          goOn(address, debt, (index) => code.br(labels[index]));
        code.get(place).brTable(labels, labels[0]);
        for (const [index, address] of places.entries()) {
          code.end().i32(index).set(place).i32(address).set(pc);
          code.get(fuel).op(Op.I32Eqz).brIf(tick);
          this.#follow(address, 0, careful, this.jump);
        }
      });
      this.#emitTick(handler, resume);
    });
  }

  /** Only a trap writes EPC, so IRET goes back to where the tick struck. */
  #emitTick(handler: number, resume: Label): void {
    const { base, fuel, floor, pc, exit } = this.frame;
    const { code, plan, timerPeriod } = base;
    // The stepper goes on if the timer is masked, the budget ends soon, or the vector has changed.
    code.get(floor).i32(timerPeriod).op(Op.I32LeS).brIf(exit);
    code.i32(0).access(Access.I32Load16U, VECTOR_SIZE * Vector.Timer);
    code.i32(handler).op(Op.I32Ne).brIf(exit);

    emitTrapState(base, "TIMER", () => code.get(pc).op(Op.I64ExtendI32U));
    code.get(floor).i32(timerPeriod).op(Op.I32Sub).set(floor);
    code.i32(timerPeriod).set(fuel);
    const handle: Path = (address, debt) => {
      const step = plan.get(address);
      if (!step) return this.#leave(address, debt);
      if (step.opcode !== Opcode.IRET) return this.#emitStep(step, debt, handle);
      this.#pay(debt + 1);
      code.br(resume);
    };
    handle(handler, 0);
  }

  /** Goes on in this tree, in another, or outside the sprinter. */
  #follow(address: number, debt: number, path: Path, jump: Jump): void {
    const { steps, trees } = this.frame.loops;
    const step = steps.get(address);
    const next = trees.get(address);
    if (!step) return this.#leave(address, debt);
    if (!next) return this.#emitStep(step, debt, path);
    this.#pay(debt);
    jump(next.node);
  }

  #emitStep(step: Step, debt: number, path: Path): void {
    const { base } = this.frame;
    const giveUp = (): void => this.#leave(step.address, debt);
    const context: Context = {
      ...base,
      goTo: (address) => path(address, debt + 1),
      giveUp,
      giveUpIf: () => base.code.if(giveUp),
    };
    emitInstruction(context, step);
  }

  #pay(debt: number): void {
    const { base, fuel } = this.frame;
    if (debt > 0) base.code.get(fuel).i32(debt).op(Op.I32Sub).set(fuel);
  }

  #leave(address: number, debt: number): void {
    const { base, pc, exit } = this.frame;
    this.#pay(debt);
    base.code.i32(address).set(pc).br(exit);
  }
}
