import type { LookupSwitch, TableSwitch } from "../model/index.js";
import { clause, hex, join, type Printing, type Reading } from "./forms.js";
import type { Line, Word } from "./line.js";
import { partOf } from "./names.js";
import { INT_RANGE, integerIn, isNumber } from "./numbers.js";

type Switch = TableSwitch | LookupSwitch;
type Case = LookupSwitch["cases"][number];

const padding = clause("padding", hex, undefined);

const isRising = (cases: Case[]): boolean =>
  cases.every(({ key }, at) => at === 0 || key > cases[at - 1].key);

/** The line of the mnemonic, and then one for each case. */
export function printSwitch(instruction: Switch, printing: Printing): string[] {
  const cases =
    instruction.op === "lookupswitch"
      ? instruction.cases
      : instruction.targets.map((target, at) => ({ key: instruction.low + at, target }));
  const order = isRising(cases) ? "" : "unsorted";
  return [
    join(instruction.op, order, padding.print(instruction.padding, printing)),
    ...cases.map(({ key, target }) => `  ${key}: ${printing.label(target, false)}`),
    `  default: ${printing.label(instruction.default, false)}`,
  ];
}

/** Whether a line can be a case: `1: one`, `default: other`, or for a table a label alone. */
export function isCase(line: Line, op: Switch["op"]): boolean {
  if (isDefault(line) || /^[-+]?\d/.test(line.peek())) return true;
  return op === "tableswitch" && line.remaining === 1 && !/^\.|:$/.test(line.peek());
}

export function isDefault(line: Line): boolean {
  return /^default(:|$)/.test(line.peek());
}

/** Reads the rest of the mnemonic's line, and the lines of the cases. */
export function readSwitch(op: Switch["op"], head: Line, rows: Line[], reading: Reading): Switch {
  const readKey = (): number | undefined =>
    op === "tableswitch" && isNumber(head.peek())
      ? integerIn(head, head.next("a key"), ...INT_RANGE)
      : undefined;
  const [low, high] = [readKey(), readKey()];
  const isUnsorted = op === "lookupswitch" && head.accept("unsorted");
  const common = { padding: padding.read(head, reading) };
  head.end();
  const last = rows.at(-1);
  if (!last || !isDefault(last)) return head.fail(head.range, "the switch has no default");

  const cases: Case[] = [];
  const keys = new Set<number>();
  for (const row of rows.slice(0, -1)) {
    const next = cases.length > 0 ? cases[cases.length - 1].key + 1 : low;
    const key = row.remaining > 1 ? integerIn(row, takeKey(row), ...INT_RANGE) : next;
    if (key === undefined || (op === "lookupswitch" && row.words.length === 1)) {
      return row.expected('a key and a label, as in "1: one"');
    }
    if (op === "tableswitch" && key !== (next ?? key)) {
      row.fail(row.words[0], `expected the key ${String(next)}, since a table has no gaps`);
    }
    if (keys.has(key) && !isUnsorted) row.fail(row.words[0], `the key ${key} has a case already`);
    keys.add(key);
    cases.push({ key, target: reading.label(row, false) });
    row.end();
  }
  takeKey(last);
  const otherwise = reading.label(last, false);
  last.end();

  if (op === "lookupswitch") {
    if (!isUnsorted) cases.sort((one, other) => one.key - other.key);
    return { op, cases, default: otherwise, ...common };
  }
  if (cases.length === 0) head.fail(head.range, "a tableswitch needs a case");
  if (high !== undefined && high !== cases[cases.length - 1].key) {
    head.fail(head.range, `the keys end at ${cases[cases.length - 1].key}, not at ${high}`);
  }
  const targets = cases.map(({ target }) => target);
  return { op, low: cases[0].key, targets, default: otherwise, ...common };
}

/** The colon may be a word of its own. */
function takeKey(row: Line): Word {
  const word = row.next("a key");
  if (!word.isQuoted && word.text.endsWith(":")) return partOf(word, 0, word.length - 1);
  row.expect(":");
  return word;
}
