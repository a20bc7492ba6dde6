import type { FilePart } from "@vm/binary";
import type { Match } from "./match.js";

/** A changed part is compared with so many of the other file's, from where the last was found. */
const MOST_CANDIDATES = 50;
/** Two parts that share less than this of their lines count as one removed and one added. */
const LEAST_LIKENESS = 0.4;

/**
 * Pairs the parts that have a `family`, whose names may be missing or repeated. `settled` has the
 * matches of all other parts. A poor pairing makes a difference longer, but cannot hide one.
 */
export function matchKin(
  before: FilePart[],
  after: FilePart[],
  settled: Match<FilePart>[],
): Match<FilePart>[] {
  const pairing = new Pairing([before, after]);
  for (const match of settled)
    if (match.before && match.after) pairing.pair(match.before, match.after);
  const byName = (part: FilePart): string | undefined => (part.isUnnamed ? undefined : part.name);
  pairing.pairBy(byName, true);
  pairing.pairBy((part) => pairing.contentOf(part), true);
  pairing.followUses();
  pairing.pairBy((part) => `${byName(part)}\n${pairing.contentOf(part)}`, false);
  pairing.pairBy((part) => pairing.contentOf(part), false);
  pairing.followUses();
  pairing.pairSimilar();
  return pairing.matches();
}

class Pairing {
  /** Both ways round. */
  readonly #partners = new Map<FilePart, FilePart>();
  readonly #contents = new Map<FilePart, string>();
  /** The pairs whose uses are yet to be followed. */
  readonly #fresh: [FilePart, FilePart][] = [];

  constructor(private readonly files: [FilePart[], FilePart[]]) {}

  pair(old: FilePart, fresh: FilePart): void {
    this.#partners.set(old, fresh).set(fresh, old);
    this.#fresh.push([old, fresh]);
  }

  contentOf(part: FilePart): string {
    const content = this.#contents.get(part) ?? textsOf(part).join("\n");
    this.#contents.set(part, content);
    return content;
  }

  /** Pairs the free parts of a family that have one key, in order or only if no third has it. */
  pairBy(keyOf: (part: FilePart) => string | undefined, mustBeUnique: boolean): void {
    for (const [old, fresh] of this.#groups(keyOf)) {
      if (mustBeUnique && (old.length > 1 || fresh.length > 1)) continue;
      for (const [index, part] of old.slice(0, fresh.length).entries())
        this.pair(part, fresh[index]);
    }
  }

  /** Where two parts say the same, what one uses is probably what the other uses in its place. */
  followUses(): void {
    for (let pair = this.#fresh.pop(); pair; pair = this.#fresh.pop()) {
      const [old, fresh] = pair.map((part, side) =>
        part.lines.flatMap(({ uses = [] }) => uses.map((index) => this.files[side][index])),
      );
      if (old.length === 0 || old.length !== fresh.length) continue;
      if (this.contentOf(pair[0]) !== this.contentOf(pair[1])) continue;
      for (const [index, part] of old.entries())
        if (this.#mayPair(part, fresh[index])) this.pair(part, fresh[index]);
    }
  }

  pairSimilar(): void {
    for (const [old, fresh] of this.#groups(() => "")) {
      const texts = new Map([...old, ...fresh].map((part) => [part, new Set(textsOf(part))]));
      const least = old.length === 1 && fresh.length === 1 ? 0 : LEAST_LIKENESS;
      let last = 0;
      for (const part of old) {
        const start = Math.max(0, last - MOST_CANDIDATES / 2);
        let best: { index: number; likeness: number } | undefined;
        for (const [offset, other] of fresh.slice(start, start + MOST_CANDIDATES).entries()) {
          const likeness = this.#mayPair(part, other)
            ? likenessOf(texts.get(part), texts.get(other))
            : -1;
          if (best ? likeness > best.likeness : likeness >= least)
            best = { index: start + offset, likeness };
        }
        if (!best) continue;
        last = best.index;
        this.pair(part, fresh[last]);
        this.followUses();
      }
    }
  }

  /** No two matches have one name, so that a line which names one cannot mean another. */
  matches(): Match<FilePart>[] {
    const [before, after] = this.files.map((parts) =>
      parts.filter(({ family }) => family !== undefined),
    );
    const pairs = [
      ...before.map((part) => [part, this.#partners.get(part)]),
      ...after.filter((part) => !this.#partners.has(part)).map((part) => [undefined, part]),
    ];
    const counts = new Map<string, number>();
    return pairs.map(([old, fresh]) => {
      const { name = "" } =
        [fresh, old].find((part) => part && !part.isUnnamed) ?? fresh ?? old ?? {};
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      return { name: count > 1 ? `${name} (${count})` : name, before: old, after: fresh };
    });
  }

  #isFree(part: FilePart): boolean {
    return part.family !== undefined && !this.#partners.has(part);
  }

  #mayPair(old: FilePart, fresh: FilePart): boolean {
    const namesAgree =
      old.isUnnamed === true || fresh.isUnnamed === true || old.name === fresh.name;
    return namesAgree && old.family === fresh.family && this.#isFree(old) && this.#isFree(fresh);
  }

  #groups(keyOf: (part: FilePart) => string | undefined): [FilePart[], FilePart[]][] {
    const groups = new Map<string, [FilePart[], FilePart[]]>();
    for (const side of [0, 1]) {
      for (const part of this.files[side]) {
        const key = this.#isFree(part) ? keyOf(part) : undefined;
        if (key === undefined) continue;
        const group = groups.get(`${part.family}\n${key}`) ?? [[], []];
        groups.set(`${part.family}\n${key}`, group);
        group[side].push(part);
      }
    }
    return [...groups.values()];
  }
}

function textsOf({ lines }: FilePart): string[] {
  return lines.filter(({ isDebugging }) => !isDebugging).map(({ text }) => text);
}

/** The share of their different lines that two parts have in common, from 0 to 1. */
function likenessOf(a = new Set<string>(), b = new Set<string>()): number {
  const [fewer, more] = a.size < b.size ? [a, b] : [b, a];
  const shared = [...fewer].filter((text) => more.has(text)).length;
  return (2 * shared) / Math.max(1, a.size + b.size);
}
