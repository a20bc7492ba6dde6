import type { FilePart, PartLine } from "@vm/binary";
import { areSame, findHunks, type DiffLine } from "./lines.js";
import { matchKin } from "./kin.js";
import { matchByName, type Match } from "./match.js";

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
  const matches = matchParts(before, after);
  const names = new Map<FilePart | undefined, string>();
  for (const match of matches) names.set(match.before, match.name).set(match.after, match.name);
  const linesOf = ({ lines }: FilePart, all: FilePart[]): PartLine[] =>
    lines
      .filter(({ isDebugging }) => withDebugging || !isDebugging)
      .map((line) => {
        const used = line.uses?.map((index) => names.get(all[index]));
        return used ? { ...line, text: [line.text, ...used].join(", ") } : line;
      });
  const differences = matches.flatMap(({ name, ...match }): PartDifference[] => {
    if (match.before && match.after)
      return diffLines(name, linesOf(match.before, before), linesOf(match.after, after));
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

/** The matches stand in the order of the first file, and then come those of the second alone. */
function matchParts(before: FilePart[], after: FilePart[]): Match<FilePart>[] {
  const [old, fresh] = [before, after].map((all) =>
    all.filter(({ family }) => family === undefined),
  );
  const named = matchByName(old, fresh, ({ name }) => name);
  if (old.length + fresh.length === before.length + after.length) return named;
  const places = new Map<FilePart | undefined, number>(
    [...before, ...after].map((part, index) => [part, index]),
  );
  const placeOf = (match: Match<FilePart>): number => places.get(match.before ?? match.after) ?? 0;
  return [...named, ...matchKin(before, after, named)].sort((a, b) => placeOf(a) - placeOf(b));
}

/** The difference between two forms of a part, or nothing. */
export function diffLines(name: string, before: PartLine[], after: PartLine[]): PartDifference[] {
  if (areSame(before, after)) return [];
  return [{ name, change: "changed", hunks: findHunks(before, after) }];
}
