import { ModuleBuilder } from "@vm/wasm";
import type { State } from "../machine/state.js";
import { findLoops } from "./loops.js";
import type { Plan } from "./plan.js";
import { emitSprinter, SPRINTER } from "./sprinter.js";
import { emitStepper, STEPPER } from "./stepper.js";

/** The stepper, as the host calls it. */
export type Compiled = (
  pc: number,
  budget: number,
  tick: number,
) => [pc: number, budget: number, tick: number];

/** Turns a plan into WebAssembly that works on the state's memory. */
export function compile(state: State, plan: Plan): Compiled {
  const unit = { plan, version: state.version, timerPeriod: state.timerPeriod };
  const loops = findLoops(plan);
  const builder = new ModuleBuilder();
  const sprinter = loops.checkpoints.size > 0 ? builder.define(SPRINTER) : undefined;
  if (sprinter) emitSprinter(sprinter.code, unit, loops);
  emitStepper(builder.define(STEPPER, "run").code, unit, loops, sprinter?.index);
  return builder.instantiate(state.memory).run as Compiled;
}
