import { Diagnostics, Source, type SourceInput } from "@vm/asm";
import { integerOption, OptionError } from "@vm/machine";
import { statementsOf, type Statement, type Word } from "../assembler/statement.js";
import type { ScriptedInput, Stimulus } from "./activity.js";
import { REMOTE_CODES } from "./infrared.js";

/** A field is a number up to a maximum, or one of some words, each with its value. */
type Field = number | Record<string, string | boolean>;

/** In milliseconds: over thirty years, and few enough slots to be counted exactly. */
export const MAX_TIME = 1e12;
const TIME = /^(\d+(?:\.\d+)?)(ms|s)?:?$/i;
const SIDES = { left: "left", right: "right" };

/** The fields of each stimulus, in the order in which a script gives them. */
const FIELDS: Record<Stimulus["type"], Record<string, Field>> = {
  clap: {},
  button: { button: { triangle: "triangle", round: "round" } },
  line: { isOver: { on: true, off: false } },
  light: { sensor: { ...SIDES, tracker: "tracker" }, level: 1023 },
  obstacle: { where: { ...SIDES, ahead: "ahead", none: "none" } },
  ir: { character: 0xff },
  remote: { code: REMOTE_CODES - 1 },
  strain: { side: SIDES },
};

/** Reads inputs, one a line, such as `1.5s button round`. Throws a `SourceError`. */
export function parseScript(input: SourceInput): ScriptedInput[] {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const inputs = Array.from(statementsOf(source, diagnostics)).flatMap(
    (statement) => diagnostics.recover(() => readInput(statement)) ?? [],
  );
  diagnostics.finish();
  return inputs;
}

function readInput(statement: Statement): ScriptedInput {
  const { head } = statement;
  const time: (string | undefined)[] =
    TIME.exec(head.text) ??
    statement.fail(head, "expected a time, such as 500 (milliseconds) or 1.5s");
  const milliseconds = Math.round(Number(time[1]) * (time[2]?.toLowerCase() === "s" ? 1000 : 1));
  const at = statement.within(head, milliseconds, 0, MAX_TIME, "the time");
  const [word] = statement.expect("INPUT […]");
  const type = choose(statement, word, "input", FIELDS);
  const fields = Object.entries(FIELDS[type]);
  const usage = fields.map(([name, field]) =>
    typeof field === "number" ? name.toUpperCase() : Object.keys(field).join("|"),
  );
  const [, ...words] = statement.expect([type, ...usage].join(" "));
  const values = fields.map(([name, field], index) => [
    name,
    typeof field === "number"
      ? statement.integer(words[index], 0, field, `the ${name}`)
      : field[choose(statement, words[index], "word", field)],
  ]);
  return { at, type, ...Object.fromEntries(values) } as ScriptedInput;
}

function choose<Key extends string>(
  statement: Statement,
  word: Word,
  what: string,
  table: Record<Key, unknown>,
): Key {
  const keys = Object.keys(table) as Key[];
  return (
    keys.find((key) => key === word.text.toLowerCase()) ??
    statement.fail(word, `unknown ${what} "${word.text}"; expected one of ${keys.join(", ")}`)
  );
}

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
