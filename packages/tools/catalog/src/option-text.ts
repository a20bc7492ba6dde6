import type { SystemOption } from "@vm/binary";
import { InputError } from "./errors.js";

/** A whole number such as `1000000`, `1_000_000`, `1e6` or `0xff`. Undefined for any other text. */
export function toCount(text: string): number | undefined {
  const digits = text.replaceAll("_", "");
  const value = /^(\d+(e\d+)?|0x[\da-f]+)$/i.test(digits) ? Number(digits) : NaN;
  return Number.isSafeInteger(value) ? value : undefined;
}

/** An option's name as the command line has it, such as `--max-call-depth`. */
export function longFlag(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/**
 * The text that a person gave for an option, as a number if it takes one. Throws an `InputError`
 * for a text that the option does not take.
 */
export function readOptionText(
  { name, kind, choices }: SystemOption,
  text: string,
): number | string {
  const refuse = (expected: string): never => {
    throw new InputError(`${longFlag(name)} takes ${expected}, not "${text}"`);
  };
  if (choices && !choices.includes(text)) refuse(`one of ${choices.join(", ")}`);
  return kind === "integer" ? (toCount(text) ?? refuse("a whole number from 0")) : text;
}
