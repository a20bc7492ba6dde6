import { isWasmAvailable, ModuleBuilder, type LinearMemory } from "@vm/wasm";
import { OPERATIONS, waitOf } from "../../operations.js";
import { MEMORY_SIZE } from "../rules.js";
import type { State } from "../state.js";
import { defineKernel } from "./cycle.js";
import { addressOf, Region, SCALARS, type Scalar } from "./layout.js";

/** An engine: the interpreter's `play`, or what does the same. */
export type Play = (state: State, budget: number, lastCycle: number) => number;

/**
 * The rules as a WebAssembly kernel over a game's processes, unless the runtime forbids that.
 * Champions rewrite themselves, so it is the arena that is compiled, and not their code.
 */
export function compile(storage: LinearMemory): Play | undefined {
  if (!isWasmAvailable()) return undefined;
  const builder = new ModuleBuilder();
  defineKernel(builder);
  const play = builder.instantiate(storage).play as (lastCycle: number) => void;
  writeTables(storage.buffer);

  return (state, budget, lastCycle) => {
    const { memory, owners, processes } = state;
    const bytes = new Uint8Array(storage.buffer);
    const view = new DataView(storage.buffer);
    const put = (name: Scalar, value: number): void => view.setInt32(addressOf(name), value, true);
    const take = (name: Scalar): number => view.getInt32(addressOf(name), true);
    bytes.set(memory, Region.Memory);
    bytes.copyWithin(Region.Mirror, Region.Memory, Region.Memory + 4);
    bytes.set(owners, Region.Owners);
    for (const name of SCALARS) put(name, state[name]);
    put("playerCount", state.playerCount);
    put("lldSize", state.lldSize);
    put("count", processes.count);
    put("capacity", processes.capacity);
    put("sets", processes.sets.byteOffset);
    put("setSize", 4 * processes.words);
    put("budget", budget);

    play(lastCycle);

    memory.set(bytes.subarray(Region.Memory, Region.Memory + MEMORY_SIZE));
    owners.set(bytes.subarray(Region.Owners, Region.Owners + MEMORY_SIZE));
    for (const name of SCALARS) state[name] = take(name);
    processes.count = take("count");
    return budget - take("budget");
  };
}

function writeTables(buffer: ArrayBuffer): void {
  const view = new DataView(buffer);
  for (const { opcode, operands, directSize } of OPERATIONS) {
    const [first, second = 0, third = 0] = operands;
    view.setUint16(Region.Waits + 2 * opcode, waitOf(opcode), true);
    new Uint8Array(buffer).set([first, second, third, directSize], Region.Operations + 4 * opcode);
  }
}
