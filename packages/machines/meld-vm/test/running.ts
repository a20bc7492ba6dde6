import { readFileSync } from "node:fs";
import { memoryHost } from "@vm/machine";
import { expect } from "vitest";
import { assemble, createMachine } from "../src/index.js";

export const example = (name) =>
  readFileSync(new URL(`../examples/${name}.melds`, import.meta.url), "utf8");

export function start(source, options = {}, extras = {}) {
  const host = { ...memoryHost(), ...extras };
  return { host, machine: createMachine(assemble(source).bytes, host, options) };
}

/** Runs to quiescence, and returns the dump on one line. */
export function settle(machine) {
  expect(machine.run(5e6)).toEqual({ status: "halted" });
  return machine.dump().trim().replaceAll("\n", " ");
}

export const dumpOf = (source, options = {}, extras = {}) =>
  settle(start(source, options, extras).machine);

export function faultOf(source, options = {}, extras = {}) {
  const stop = start(source, options, extras).machine.run(5e6);
  expect(stop.status).toBe("fault");
  return stop.fault;
}

/** Takes a snapshot after every step, and goes on in a new machine each time. */
export function expectRestoresEverywhere(bytes, options = {}, stride = 1) {
  const whole = createMachine(bytes, {}, options);
  const stop = whole.run(200 * stride);
  let machine = createMachine(bytes, {}, options);
  while (machine.steps < whole.steps && machine.run(stride).status === "budget") {
    const snapshot = machine.snapshot();
    machine = createMachine(bytes, {}, options);
    machine.restore(snapshot);
  }
  expect([machine.run(0), machine.steps, machine.state()]).toEqual([
    stop,
    whole.steps,
    whole.state(),
  ]);
  expect(machine.registers()).toEqual(whole.registers());
}
