import { OptionError } from "@vm/machine";
import type { Button, Change, ScriptedChange } from "../contract.js";

/** The buttons, in the order of the firmware's numbers for them. */
export const BUTTONS: readonly Button[] = ["exit", "right", "left", "enter"];

const RANGES: Partial<Record<string, [min: number, max: number, isWhole?: boolean]>> = {
  time: [0, Number.MAX_SAFE_INTEGER, true],
  sensor: [1, 4, true],
  raw: [0, 1023, true],
  percent: [0, 100],
  distance: [0, 255],
  color: [1, 6, true],
  celsius: [-20, 70],
  pins: [0, 3, true],
  turn: [-32768, 32767, true],
};

/** A script may come from a file, so nothing about it is taken on trust. */
export function checkChange(change: unknown, place: string): Change {
  const fail = (reason: string): never => {
    throw new OptionError(`${place}: ${reason}`);
  };
  if (typeof change !== "object" || change === null) return fail("expected an object");
  for (const [key, value] of Object.entries(change) as [string, unknown][]) {
    const range = RANGES[key];
    if (value === undefined) continue;
    if (key === "button") {
      if (!BUTTONS.includes(value as Button))
        fail(`the button must be one of ${BUTTONS.join(", ")}`);
    } else if (key === "pressed") {
      if (typeof value !== "boolean") fail("pressed must be true or false");
    } else if (!Array.isArray(range)) {
      fail(`unknown key "${key}"`);
    } else if (
      typeof value !== "number" ||
      !(value >= range[0] && value <= range[1]) ||
      (range[2] && value % 1)
    ) {
      fail(
        `${key} must be ${range[2] ? "an integer" : "a number"} from ${range[0]} to ${range[1]}`,
      );
    }
  }
  const { sensor, button, pressed } = change as Change;
  if ((sensor === undefined) === (button === undefined)) fail('give either "sensor" or "button"');
  if (button && pressed === undefined) fail('a button needs "pressed"');
  return change;
}

/** The changes in the order of their times. */
export function checkScript(script: unknown): ScriptedChange[] {
  if (!Array.isArray(script)) throw new OptionError("the script must be a list of changes");
  const changes = script.map((change: unknown, index) => {
    const checked: Change & { time?: number } = checkChange(change, `script[${index}]`);
    if (checked.time === undefined) throw new OptionError(`script[${index}]: "time" is missing`);
    return { ...checked, time: checked.time };
  });
  return changes.sort((a, b) => a.time - b.time);
}
