import { readFileSync } from "node:fs";
import { assemble, createMachine, memoryHost } from "../src/index.js";

export function example(name) {
  return readFileSync(new URL(`../examples/${name}`, import.meta.url));
}

/** Memory with some stretches filled, by their addresses. */
export function imageOf(parts) {
  const image = new Uint8Array(0x10000);
  for (const [address, bytes] of Object.entries(parts)) image.set(bytes, Number(address));
  return image;
}

/** Runs a source or an image, and returns all that can be seen of the run. */
export function run(program, { budget = 100_000, input = "", ...options } = {}) {
  const host = memoryHost(input);
  const loaded = typeof program === "string" ? assemble(program, options) : program;
  const machine = createMachine(loaded, host, options);
  const stop = machine.run(budget);
  const state = machine.state();
  return {
    machine,
    ...stop,
    ...machine.registers(),
    ...state,
    ...state.flags,
    steps: machine.steps,
    output: host.text(),
    read: (address, length = 1) => [...machine.readMemory(address, length)],
  };
}
