import { ModuleBuilder, tryCompiling, type LinearMemory } from "@vm/wasm";
import { OPERATIONS, waitOf } from "../../operations.js";
import { MEMORY_SIZE } from "../rules.js";
import { SCALARS, type State } from "../state.js";
import { defineKernel } from "./cycle.js";
import { addressOf, Region, type Scalar } from "./layout.js";

/** Does what the interpreter's `play` does. Only one that is compiled for them takes breakpoints. */
export type Kernel = (
  state: State,
  budget: number,
  lastCycle: number,
  breakpoints?: ReadonlySet<number>,
) => number;

/**
 * The rules as a WebAssembly kernel over a game's processes, unless the runtime cannot run one.
 * Champions rewrite themselves, so it is the arena that is compiled, and not their code.
 */
export function compile(storage: LinearMemory, hasBreakpoints: boolean): Kernel | undefined {
  const play = tryCompiling(() => {
    const builder = new ModuleBuilder();
    defineKernel(builder, hasBreakpoints);
    return builder.instantiate(storage).play as (lastCycle: number) => void;
  });
  if (!play) return undefined;
  writeTables(storage.buffer);

  return (state, budget, lastCycle, breakpoints) => {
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
    if (breakpoints) writeBreakpoints(storage.buffer, breakpoints);

    play(lastCycle);

    memory.set(bytes.subarray(Region.Memory, Region.Memory + MEMORY_SIZE));
    owners.set(bytes.subarray(Region.Owners, Region.Owners + MEMORY_SIZE));
    for (const name of SCALARS) state[name] = take(name);
    processes.count = take("count");
    return budget - take("budget");
  };
}

function writeBreakpoints(buffer: ArrayBuffer, breakpoints: ReadonlySet<number>): void {
  const table = new Uint8Array(buffer, Region.Breakpoints, MEMORY_SIZE).fill(0);
  for (const address of breakpoints) if (Number.isInteger(address)) table[address] = 1;
}

function writeTables(buffer: ArrayBuffer): void {
  const view = new DataView(buffer);
  for (const { opcode, operands, directSize } of OPERATIONS) {
    const [first, second = 0, third = 0] = operands;
    view.setUint16(Region.Waits + 2 * opcode, waitOf(opcode), true);
    new Uint8Array(buffer).set([first, second, third, directSize], Region.Operations + 4 * opcode);
  }
}
