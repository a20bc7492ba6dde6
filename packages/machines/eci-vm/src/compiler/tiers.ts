import { Tiers, type Engine } from "@vm/machine";
import { tryCompiling } from "@vm/wasm";
import type { State } from "../machine/state.js";
import { CompiledEngine } from "./engine.js";

/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const COST = 50_000;
const COST_PER_INSTRUCTION = 200;

export function createTiers(state: State, engine: Engine | undefined): Tiers<CompiledEngine> {
  return new Tiers(engine, {
    cost: COST + COST_PER_INSTRUCTION * state.image.count,
    compile: (breakpoints) => tryCompiling(() => new CompiledEngine(state, breakpoints)),
  });
}
