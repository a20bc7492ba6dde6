import { OptionError, type Engine } from "./contract.js";

/** Returns an option's value if it is a whole number in range, and otherwise refuses it by name. */
export function integerOption(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new OptionError(`${name} must be an integer from ${min} to ${max}, but is ${value}`);
}

/** Refuses an engine that does not exist. */
export function checkEngine(engine: Engine | undefined): void {
  if ([undefined, "compiled", "interpreter"].includes(engine)) return;
  throw new OptionError(`engine must be "compiled" or "interpreter", but is "${String(engine)}"`);
}

/** Refuses a number of steps that is negative, a fraction or no number. It may be infinite. */
export function checkCount(what: string, count: number): void {
  if (count >= 0 && Math.floor(count) === count) return;
  throw new RangeError(`${what} must be a whole number of steps, but is ${count}`);
}
