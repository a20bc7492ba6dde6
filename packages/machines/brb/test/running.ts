import { createMachine, memoryHost, parse } from "../src/index.js";

export const ENGINES = ["interpreter", "compiled"];

/** Runs a program, or Bril text, and gathers everything that can be seen of the run. */
export function run(program, options = {}, budget = Infinity) {
  const host = memoryHost();
  const machine = createMachine(
    typeof program === "string" ? parse(program) : program,
    host,
    options,
  );
  const stop = machine.run(budget);
  return { machine, stop, output: host.text(), steps: machine.steps };
}
