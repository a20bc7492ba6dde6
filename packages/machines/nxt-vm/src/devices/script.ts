import { Diagnostics, parseJson, parseJsonTree, Source, suggest, type SourceInput } from "@vm/asm";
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

const NOT_A_LIST = "the script must be a list of changes";
const KEYS = ["button", "pressed", .../* @__PURE__ */ Object.keys(RANGES)];

/** What is wrong with a change, and the key whose value is to blame, if one is. */
type Problem = [reason: string, key?: string];

function problemWith(key: string, value: unknown): string | undefined {
  if (key === "button") {
    const isButton = BUTTONS.includes(value as Button);
    return isButton ? undefined : `the button must be one of ${BUTTONS.join(", ")}`;
  }
  if (key === "pressed") {
    return typeof value === "boolean" ? undefined : "pressed must be true or false";
  }
  const range = RANGES[key];
  if (!Array.isArray(range)) {
    const guess = suggest(key, KEYS);
    return `unknown key "${key}"${guess ? `; did you mean "${guess}"?` : ""}`;
  }
  const [min, max, isWhole] = range;
  const isInRange = typeof value === "number" && value >= min && value <= max;
  if (isInRange && (!isWhole || Number.isInteger(value))) return undefined;
  return `${key} must be ${isWhole ? "an integer" : "a number"} from ${min} to ${max}`;
}

/** A script may come from a file, so nothing about it is taken on trust. */
function problemsOf(change: unknown, needsTime: boolean): Problem[] {
  if (typeof change !== "object" || change === null || Array.isArray(change)) {
    return [["expected an object"]];
  }
  const problems = Object.entries(change).flatMap(([key, value]): Problem[] => {
    const reason = value === undefined ? undefined : problemWith(key, value);
    return reason ? [[reason, key]] : [];
  });
  if (problems.length > 0) return problems;
  const { sensor, button, pressed, time } = change as Partial<ScriptedChange>;
  if ((sensor === undefined) === (button === undefined)) {
    return [['give either "sensor" or "button"']];
  }
  if (button && pressed === undefined) return [['a button needs "pressed"']];
  return needsTime && time === undefined ? [['"time" is missing']] : [];
}

export function checkChange(change: unknown, place: string, needsTime = false): Change {
  const problem = problemsOf(change, needsTime).at(0);
  if (problem) throw new OptionError(`${place}: ${problem[0]}`);
  return change as Change;
}

/**
 * Reads the JSON of a script, which is a list of changes that each have a `time`. Throws one
 * `SourceError` with the line of every error.
 */
export function parseScript(input: SourceInput): ScriptedChange[] {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const root = parseJsonTree(source);
  if (root.kind !== "array") return diagnostics.fatal(root, NOT_A_LIST);
  const changes = parseJson(source) as ScriptedChange[];
  root.items.forEach((item, index) => {
    for (const [reason, key] of problemsOf(changes[index], true)) {
      const value = item.kind === "object" && key !== undefined ? item.members.get(key) : undefined;
      diagnostics.error(value ?? item, reason);
    }
  });
  diagnostics.finish();
  return changes;
}

/** The changes in the order of their times. */
export function checkScript(script: unknown): ScriptedChange[] {
  if (!Array.isArray(script)) throw new OptionError(NOT_A_LIST);
  const changes = script.map((change: unknown, index) => {
    return { ...checkChange(change, `script[${index}]`, true) } as ScriptedChange;
  });
  return changes.sort((a, b) => a.time - b.time);
}
