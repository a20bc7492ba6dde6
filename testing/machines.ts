import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";

/** A run that is cut, stored and restored into a new machine ends as one that is not. */
export function expectResumable(create, cut, budget) {
  const [whole, first, second] = [create(), create(), create()];
  const stop = whole.run(budget);
  for (let step = 0; step < Math.min(cut, budget); step++) first.step();
  second.restore(first.snapshot());
  expect(second.run(budget - second.steps)).toEqual(stop);
  expect(Buffer.compare(second.snapshot(), whole.snapshot())).toBe(0);
}

/**
 * Restores `stored/NAME.snapshot`, which was taken after so many steps. With VM_STORE set, a
 * snapshot that is missing is taken first. One that exists is never written again.
 */
export function expectStoredSnapshot(machine, testUrl, name, steps) {
  const file = new URL(`stored/${name}.snapshot`, testUrl);
  if (process.env.VM_STORE && !existsSync(file)) {
    machine.run(steps);
    mkdirSync(new URL(".", file), { recursive: true });
    writeFileSync(file, machine.snapshot());
  }
  machine.restore(readFileSync(file));
  expect(machine.steps).toBe(steps);
  return machine;
}
