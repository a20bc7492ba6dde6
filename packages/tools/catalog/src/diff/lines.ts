import type { PartLine } from "@vm/binary";
import { diffArrays } from "diff";

/** A line of a part that differs, or one near it. */
export interface DiffLine {
  /** Whether both files have it, only the first, or only the second. */
  change: "same" | "removed" | "added";
  /** What it says. */
  text: string;
  /** Its offset or number. For a line that both files have, it is that in the second. */
  at?: number;
}

/**
 * The search for the shortest edit takes time by the square of its length. Past this length, all
 * that lies between the first and the last change counts as replaced.
 */
const LONGEST_EDIT = 1000;
const CONTEXT = 2;

/** A line of the first list and its match in the second. One that has no match stands alone. */
type Pair = [PartLine | undefined, PartLine | undefined];

/** Whether two lists say the same, with their labels in the same places. */
export function areSame(before: PartLine[], after: PartLine[]): boolean {
  if (before.length !== after.length) return false;
  const pairs = before.map((line, index): Pair => [line, after[index]]);
  return toLines(pairs).every(({ change }) => change === "same");
}

/** Each run of changes, with the lines around it. */
export function findHunks(before: PartLine[], after: PartLine[]): DiffLine[][] {
  const lines = toLines(align(before, after));
  const hunks: DiffLine[][] = [];
  let lastShown = -Infinity;
  for (const [index, line] of lines.entries()) {
    const near = lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1);
    if (near.every(({ change }) => change === "same")) continue;
    if (lastShown < index - 1) hunks.push([]);
    hunks[hunks.length - 1].push(line);
    lastShown = index;
  }
  return hunks;
}

/** Matches lines by their texts alone, so a label is matched by the lines around it. */
function align(before: PartLine[], after: PartLine[]): Pair[] {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head].text === after[head].text) head++;
  while (head + tail < shorter && before.at(-1 - tail)?.text === after.at(-1 - tail)?.text) tail++;
  const [old, fresh] = [before, after].map((lines) =>
    lines.slice(head, lines.length - tail).map(({ text }) => text),
  );
  const middle = diffArrays(old, fresh, { maxEditLength: LONGEST_EDIT }) ?? [
    { count: old.length, removed: true },
    { count: fresh.length, added: true },
  ];

  const runs: { count: number; added?: boolean; removed?: boolean }[] = [
    { count: head },
    ...middle,
    { count: tail },
  ];
  let [left, right] = [0, 0];
  return runs.flatMap(({ count, added, removed }) =>
    Array.from({ length: count }, (): Pair => [
      added ? undefined : before[left++],
      removed ? undefined : after[right++],
    ]),
  );
}

/** Gives matched labels one name. Matched lines then differ if they lead to other labels. */
function toLines(pairs: Pair[]): DiffLine[] {
  const names = [new Map<number, string>(), new Map<number, string>()];
  let count = 0;
  for (const pair of pairs) {
    if (pair.every((line) => line?.label === undefined)) continue;
    count++;
    pair.forEach(
      (line, side) => line?.label !== undefined && names[side].set(line.label, `L${count}`),
    );
  }
  const spell = ({ text, label, targets = [] }: PartLine, side: number): string => {
    const nameOf = (each: number): string => names[side].get(each) ?? `?${each}`;
    if (label !== undefined) return `${nameOf(label)}:${text}`;
    return targets.length > 0 ? `${text} ${targets.map(nameOf).join(", ")}` : text;
  };

  return pairs.flatMap(([old, fresh]) => {
    const removed: DiffLine[] = old ? [{ change: "removed", text: spell(old, 0), at: old.at }] : [];
    const added: DiffLine[] = fresh
      ? [{ change: "added", text: spell(fresh, 1), at: fresh.at }]
      : [];
    const isSame = old && fresh && removed[0].text === added[0].text;
    return isSame ? [{ ...added[0], change: "same" }] : [...removed, ...added];
  });
}
