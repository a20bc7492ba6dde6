import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { assemble, createMachine } from "../src/index.js";

export const ENGINES = ["interpreter", "compiled"];
export const TINY = { registerFileSize: 256, vmReservedSize: 64, defaultStackSize: 0 };
export const BASE = 0x1000000;

export const example = (name) => readFileSync(new URL(`../examples/${name}.ecis`, import.meta.url));

/** A machine for source text, in which `|` between spaces also ends a line. */
export function start(source, host = {}, options = {}) {
  return createMachine(assemble(String(source).replaceAll(" | ", "\n")), host, options);
}

/** Runs on both engines, which must agree. */
export function run(source, options = {}) {
  const [first, second] = ENGINES.map((engine) => {
    const machine = start(source, {}, { ...options, engine });
    const stop = machine.run(1_000_000);
    return { stop, machine, registers: machine.registers(), steps: machine.steps };
  });
  expect([second.stop, second.registers, second.steps]).toEqual([
    first.stop,
    first.registers,
    first.steps,
  ]);
  return second;
}
