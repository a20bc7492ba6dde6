import { Tiers, type Engine } from "@vm/machine";
import { LinearMemory, tryCompiling } from "@vm/wasm";
import type { Processor } from "../machine/processor.js";
import { CompiledEngine } from "./engine.js";
import { MAX_TOTAL_SIZE } from "./limits.js";
import { addressOf, rowOf } from "./transfer.js";

/** Compiling takes about as long as interpreting this many steps, plus some for each instruction. */
const COST = 20_000;
const COST_PER_INSTRUCTION = 800;

/** The tiers of a processor's program, which is compiled over the same cells and calls. */
export function createTiers(cpu: Processor, engine: Engine | undefined): Tiers<CompiledEngine> {
  const size = Math.min(cpu.constants.file.instructions.length, MAX_TOTAL_SIZE);
  let memory: LinearMemory | undefined;
  return new Tiers(engine, {
    cost: COST + COST_PER_INSTRUCTION * size,
    compile: (breakpoints) =>
      tryCompiling(() => new CompiledEngine(cpu, (memory ??= moveToWasm(cpu)), breakpoints)),
  });
}

/** The memory starts empty, since sharing a full one would touch every page of a large stack. */
function moveToWasm({ constants, layout, store, calls }: Processor): LinearMemory {
  const memory = new LinearMemory(0, () => undefined);
  memory.share();
  memory.reserve(addressOf(rowOf(constants.file.instructions.length), layout));
  store.moveTo(memory.buffer);
  calls.moveTo(memory.buffer);
  return memory;
}
