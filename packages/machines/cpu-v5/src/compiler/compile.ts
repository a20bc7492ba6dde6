import { ModuleBuilder, Op, type Code } from "@vm/wasm";
import { MEMORY_SIZE } from "../architecture.js";
import type { State } from "../machine/state.js";
import { handlerOf, Vector } from "../machine/traps.js";
import { Opcode } from "../opcodes.js";
import type { Constants } from "./constants.js";
import { isCopyableHandler } from "./handler.js";
import { findLoops } from "./loops.js";
import { codeEndOf, type Plan, type Step } from "./plan.js";
import { emitSprinter, SPRINTER } from "./sprinter.js";
import { emitStepper, STEPPER } from "./stepper.js";

/** Runs compiled code. It takes and returns what a stepper does. */
export type Compiled = (
  pc: number,
  budget: number,
  tick: number,
) => [pc: number, budget: number, tick: number];

/** The stepper of the addresses from `start` up to the next region's. */
interface Region {
  start: number;
  stepper: number;
}

/** V8's optimiser needs many seconds for a function of thousands of instructions. */
const LARGEST_REGION = 512;
/** From this size on, a region ends at the next return, so that no loop is cut in two. */
const FULL_REGION = 384;
const [PC, BUDGET, TICK] = [0, 1, 2];

/** Turns a plan into WebAssembly that works on the state's memory. */
export function compile(state: State, plan: Plan, constants: Constants): Compiled {
  const { version, timerPeriod } = state;
  const address = handlerOf(state, Vector.Timer);
  const handler = isCopyableHandler(plan, address, timerPeriod) ? address : undefined;
  const unit = { plan, constants, codeEnd: codeEndOf(plan), version, timerPeriod, handler };
  const builder = new ModuleBuilder();
  const regions = divide(plan).map((steps): Region => {
    const loops = findLoops(steps);
    const sprinter = loops.trees.size > 0 ? builder.define(SPRINTER) : undefined;
    if (sprinter) emitSprinter(sprinter.code, unit, loops);
    const stepper = builder.define(STEPPER);
    emitStepper(stepper.code, unit, steps, loops, sprinter?.index);
    return { start: steps[0].address, stepper: stepper.index };
  });
  emitDriver(builder.define(STEPPER, "run").code, regions);
  return builder.instantiate(state.memory).run as Compiled;
}

function divide(plan: Plan): Step[][] {
  const regions: Step[][] = [];
  for (const step of plan.values()) {
    const last = regions.at(-1) ?? [];
    const isFull = last.length >= FULL_REGION && last.at(-1)?.opcode === Opcode.RET;
    if (last.length === 0 || last.length === LARGEST_REGION || isFull) regions.push([step]);
    else last.push(step);
  }
  return regions;
}

/** Calls the stepper of the address, for as long as each one stops in another's region. */
function emitDriver(code: Code, regions: Region[]): void {
  code.block((exit) => {
    code.loop((again) => {
      regions.forEach(({ start, stepper }, index) => {
        const size = (regions.at(index + 1)?.start ?? MEMORY_SIZE) - start;
        const pushIsInside = (): Code =>
          code.get(PC).i32(start).op(Op.I32Sub).i32(size).op(Op.I32LtU);
        pushIsInside().if(() => {
          code.get(PC).get(BUDGET).get(TICK).call(stepper).set(TICK).set(BUDGET).set(PC);
          pushIsInside().brIf(exit).br(again);
        });
      });
    });
  });
  code.get(PC).get(BUDGET).get(TICK);
}
