import { integerOption, OptionError } from "@vm/machine";
import type { Stimulus } from "./activity.js";
import { REMOTE_CODES } from "./infrared.js";

/** A field is a number up to a maximum, or one of some words, each with its value. */
type Field = number | Record<string, string | boolean>;

/** The clock's last millisecond: over thirty years, and few enough slots to be counted exactly. */
export const MAX_TIME = 1e12;
const SIDES = { left: "left", right: "right" };

/** The fields of each stimulus, in the order in which a script gives them. */
export const FIELDS: Record<Stimulus["type"], Record<string, Field>> = {
  clap: {},
  button: { button: { triangle: "triangle", round: "round" } },
  line: { isOver: { on: true, off: false } },
  light: { sensor: { ...SIDES, tracker: "tracker" }, level: 1023 },
  obstacle: { where: { ...SIDES, ahead: "ahead", none: "none" } },
  ir: { character: 0xff },
  remote: { code: REMOTE_CODES - 1 },
  strain: { side: SIDES },
};

/** A stimulus as a script has it. */
export function formatStimulus(stimulus: Stimulus): string {
  const words = Object.entries(FIELDS[stimulus.type]).map(([name, field]) => {
    const value = (stimulus as Record<string, unknown>)[name];
    return typeof field === "number"
      ? value
      : Object.keys(field).find((key) => field[key] === value);
  });
  return [stimulus.type, ...words].join(" ");
}

/** A copy with only its own fields. Throws an `OptionError` if one is wrong. */
export function checkStimulus(stimulus: Stimulus): Stimulus {
  const { type } = stimulus;
  checkChoice("an input's type", type, Object.keys(FIELDS));
  const values = Object.entries(FIELDS[type]).map(([name, field]) => {
    const value = (stimulus as Record<string, unknown>)[name];
    if (typeof field === "number") integerOption(`${type}: ${name}`, value as number, 0, field);
    else checkChoice(`${type}: ${name}`, value, Object.values(field));
    return [name, value];
  });
  return { type, ...Object.fromEntries(values) } as Stimulus;
}

function checkChoice(name: string, value: unknown, choices: unknown[]): void {
  if (choices.includes(value)) return;
  throw new OptionError(`${name} must be one of ${choices.join(", ")}, but is ${String(value)}`);
}
