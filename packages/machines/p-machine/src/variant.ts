import { OptionError } from "@vm/machine";
import { VARIANT_KEYS, VARIANTS, type Variant } from "./model.js";

/** The variant that options ask for, with the default for each part that they leave out. */
export function variantOf(options: Partial<Variant>): Variant {
  const entries = VARIANT_KEYS.map((key) => {
    const allowed: readonly (string | number)[] = VARIANTS[key];
    const value = options[key] ?? allowed[0];
    if (allowed.includes(value)) return [key, value];
    throw new OptionError(`${key} must be ${allowed.join(" or ")}, but is ${value}`);
  });
  return Object.fromEntries(entries) as Variant;
}
