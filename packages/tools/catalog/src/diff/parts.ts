import type { FilePart, PartLine } from "@vm/binary";
import { areSame, findHunks, type DiffLine } from "./lines.js";
import { matchByName } from "./match.js";

/** A function, a field or another part that two files do not have alike. */
export interface PartDifference {
  /** Such as `method main:()V`. */
  name: string;
  /** Whether both files have it, only the first, or only the second. */
  change: "changed" | "removed" | "added";
  /** For a changed part, each run of changes with the lines around it. */
  hunks: DiffLine[][];
}

/** Compares the parts of two files, with or without their debugging data. */
export function diffParts(
  before: FilePart[],
  after: FilePart[],
  withDebugging: boolean,
): PartDifference[] {
  const linesOf = ({ lines }: FilePart): PartLine[] =>
    withDebugging ? lines : lines.filter(({ isDebugging }) => !isDebugging);
  const matches = matchByName(before, after, ({ name }) => name);
  const differences = matches.flatMap(({ name, ...match }): PartDifference[] => {
    if (match.before && match.after)
      return diffLines(name, linesOf(match.before), linesOf(match.after));
    return [{ name, change: match.before ? "removed" : "added", hunks: [] }];
  });

  const shared = new Set(
    matches.flatMap((each) => (each.before && each.after ? [each.before, each.after] : [])),
  );
  const [oldOrder, newOrder] = [before, after].map((parts) =>
    parts.filter((part) => part.isOrdered && shared.has(part)).map(({ name }) => ({ text: name })),
  );
  return [...differences, ...diffLines("order", oldOrder, newOrder)];
}

/** The difference between two forms of a part, or nothing. */
export function diffLines(name: string, before: PartLine[], after: PartLine[]): PartDifference[] {
  if (areSame(before, after)) return [];
  return [{ name, change: "changed", hunks: findHunks(before, after) }];
}
