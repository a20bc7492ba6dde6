import { Diagnostics, Source, type SourceInput } from "@vm/asm";
import { statementsOf, type Statement, type Word } from "../assembler/statement.js";
import { releasedTime, type ReleasedTime } from "../deprecated.js";
import type { TimedStimulus } from "./activity.js";
import { FIELDS, MAX_TIME } from "./stimulus.js";

const TIME = /^(\d+(?:\.\d+)?)(ms|s)?:?$/i;

/** Reads inputs, one a line, such as `1.5s button round`. Throws a `SourceError`. */
export function parseScript(input: SourceInput): (TimedStimulus & ReleasedTime)[] {
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const inputs = Array.from(statementsOf(source, diagnostics)).flatMap(
    (statement) => diagnostics.recover(() => readInput(statement)) ?? [],
  );
  diagnostics.finish();
  return inputs.map((each) => ({ ...releasedTime(each.time), ...each }));
}

function readInput(statement: Statement): TimedStimulus {
  const { head } = statement;
  const parts: (string | undefined)[] =
    TIME.exec(head.text) ??
    statement.fail(head, "expected a time, such as 500 (milliseconds) or 1.5s");
  const milliseconds = Math.round(Number(parts[1]) * (parts[2]?.toLowerCase() === "s" ? 1000 : 1));
  const time = statement.within(head, milliseconds, 0, MAX_TIME, "the time");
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
  return { time, type, ...Object.fromEntries(values) } as TimedStimulus;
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
