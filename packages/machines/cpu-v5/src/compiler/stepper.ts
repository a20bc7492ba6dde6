import { Op, ValueType, type Code, type Label, type Signature } from "@vm/wasm";
import { INSTRUCTION_SIZE } from "../architecture.js";
import { Cell } from "../machine/layout.js";
import { Vector } from "../machine/traps.js";
import { withConstants } from "./constants.js";
import { cellsInMemory, type Unit } from "./context.js";
import { emitInstruction } from "./instructions.js";
import type { Loops } from "./loops.js";
import type { Step } from "./plan.js";
import { emitSystem, emitTrap, isSystem, type SystemContext } from "./system.js";

// The stepper can start and stop at any instruction, so it is what makes budgets and the timer
// exact. It leaves the registers in memory, takes traps, and calls the sprinter for each loop.
//
// It counts the budget down. `tick` is the budget that will be left when the timer is next due, and
// `floor` is the budget at which it must next look up. `fuel` is the steps until then.

const { I32, I64 } = ValueType;

/** From an address, a budget and a tick, to the same three. */
export const STEPPER: Signature = { parameters: [I32, I32, I32], results: [I32, I32, I32] };
const PC = 0;
const FUEL = 1;
const TICK = 2;

/** The places that an instruction's code can branch to. */
interface Labels {
  exit: Label;
  refuel: Label;
  dispatch: Label;
  sprint: Label;
  /** The start of each instruction's code, by its address. Only later ones are in reach. */
  steps: Map<number, Label>;
}

/** `sprinter` is the index of that function, if the region has any loop. */
export function emitStepper(
  code: Code,
  unit: Unit,
  region: Step[],
  loops: Loops,
  sprinter?: number,
): void {
  const floor = code.local(I32);
  const scratch = code.local(I64);
  code.block((exit) => {
    code.loop((refuel) => {
      const steps = new Map<number, Label>();
      const labels: Labels = { exit, refuel, dispatch: refuel, sprint: exit, steps };
      const contextAt = (address: number): SystemContext =>
        makeContext(code, unit, loops, labels, scratch, address);
      emitRefuel(contextAt(0), floor);

      code.loop((dispatch) => {
        labels.dispatch = dispatch;
        code.block((sprint) => {
          labels.sprint = sprint;
          for (const { address } of region.toReversed()) steps.set(address, code.open());
          emitDispatch(code, labels);
          for (const step of region) {
            const { address } = step;
            code.end().i32(address).set(PC);
            code.get(FUEL).op(Op.I32Eqz).brIf(refuel);
            (isSystem(step) ? emitSystem : emitInstruction)(contextAt(address), step);
          }
        });
        if (sprinter === undefined) return;
        // Each tick that the sprinter takes lowers the floor by a period, and `tick` with it.
        code.get(TICK).get(floor).op(Op.I32Sub).set(TICK);
        code.get(PC).get(FUEL).get(floor).call(sprinter).set(floor).set(FUEL).set(PC);
        code.get(TICK).get(floor).op(Op.I32Add).set(TICK).br(dispatch);
      });
    });
  });
  code.get(PC).get(FUEL).get(floor).op(Op.I32Add).get(TICK);
}

function emitDispatch(code: Code, { steps, exit }: Labels): void {
  const first = Math.min(...steps.keys());
  const length = (Math.max(...steps.keys()) - first) / INSTRUCTION_SIZE + 1;
  const table = Array.from({ length }, (_, at) => steps.get(first + at * INSTRUCTION_SIZE) ?? exit);
  code.get(PC).i32(first).op(Op.I32Sub).i32(Math.log2(INSTRUCTION_SIZE)).op(Op.I32ShrU);
  code.brTable(table, exit);
}

/** Ends the run if the budget is spent, takes the timer if it is due, and sets the fuel. */
function emitRefuel(context: SystemContext, floor: number): void {
  const { code, cells, timerPeriod } = context;
  code.get(FUEL).get(floor).op(Op.I32Add).set(FUEL).i32(0).set(floor);
  code.get(FUEL).op(Op.I32Eqz);
  context.giveUpIf();
  if (timerPeriod === 0) return;

  code.get(TICK).get(FUEL).op(Op.I32GtS);
  code.if(() => {
    // The ticks that came while the timer was masked are lost.
    code.get(TICK).get(FUEL).op(Op.I32Sub).i32(1).op(Op.I32Sub).i32(timerPeriod).op(Op.I32RemU);
    code
      .get(FUEL)
      .op(Op.I32Add)
      .i32(timerPeriod - 1)
      .op(Op.I32Sub)
      .set(TICK);
  });
  cells.get(Cell.InterruptsEnabled);
  code.op(Op.I32WrapI64).if(() => {
    code.get(TICK).get(FUEL).op(Op.I32Eq);
    code.if(() => {
      emitTrap(context, Vector.Timer, "TIMER", () => code.get(PC).op(Op.I64ExtendI32U));
      code.get(TICK).i32(timerPeriod).op(Op.I32Sub).set(TICK);
    });
    code.get(TICK).i32(0).get(TICK).i32(0).op(Op.I32GtS).op(Op.Select).set(floor);
    code.get(FUEL).get(floor).op(Op.I32Sub).set(FUEL);
  });
}

function makeContext(
  code: Code,
  unit: Unit,
  { trees }: Loops,
  labels: Labels,
  scratch: number,
  address: number,
): SystemContext {
  const count = (): Code => code.get(FUEL).i32(1).op(Op.I32Sub).set(FUEL);
  return {
    ...unit,
    code,
    cells: withConstants(code, cellsInMemory(code), unit.constants),
    scratch,
    pc: PC,
    giveUp: () => code.br(labels.exit),
    giveUpIf: () => code.brIf(labels.exit),
    dispatch: () => count().br(labels.dispatch),
    refuel: () => count().br(labels.refuel),
    goTo(target) {
      count();
      // Only a finished step starts the sprinter, so the two cannot pass one back and forth.
      const tree = trees.get(target);
      if (tree) {
        code.i32(tree.node).set(PC).get(FUEL).i32(tree.depth).op(Op.I32GtS).brIf(labels.sprint);
      }
      const label = target > address ? labels.steps.get(target) : undefined;
      if (label) code.br(label);
      else code.i32(target).set(PC).br(labels.dispatch);
    },
  };
}
