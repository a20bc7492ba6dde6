import { EncodeError } from "@vm/binary";

/**
 * New names for classes: a function of a name such as `a/b/C$D`, which returns the same name or
 * nothing to leave it, or a table of {@link Moves}.
 */
export type Renaming = ((name: string) => string | undefined) | Moves;

/**
 * Packages and where they go, such as `{ "a.b": "c.d" }`, with dots or slashes. Their subpackages go
 * with them, and the longest match wins. A pair in which a name ends in a capitalized word, such as
 * `{ "a.Old": "a.New" }`, also renames that class and the classes nested in it.
 */
export type Moves = Readonly<Record<string, string>> | Iterable<readonly [string, string]>;

const QUALIFIED_NAME = /^[^\s./;[<>:*=,]+([./][^\s./;[<>:*=,]+)*$/;
const ENDS_CAPITALIZED = /(^|\/)\p{Lu}[^/]*$/u;

/** One pair of {@link Moves}, with slashes. */
export interface Move {
  from: string;
  to: string;
  isClass: boolean;
}

/** The pairs of a table, longest first. A name that is none gets an `EncodeError` in `moves`. */
export function listMoves(moves: Moves): Move[] {
  const pairs = Symbol.iterator in moves ? [...moves] : Object.entries(moves);
  const list = pairs.map((pair) => {
    const [from, to] = pair.map(toInternalName);
    return { from, to, isClass: ENDS_CAPITALIZED.test(from) || ENDS_CAPITALIZED.test(to) };
  });
  const clash = list.find((a) => list.some((b) => a.from === b.from && a.to !== b.to));
  if (clash) throw new EncodeError("moves", `${withDots(clash.from)} is moved to two places`);
  return list.sort((a, b) => b.from.length - a.from.length);
}

/** The move that decides a class's new name. */
export function findMove(moves: Move[], name: string): Move | undefined {
  return moves.find(({ from, isClass }) => {
    if (!name.startsWith(from)) return false;
    const next = name.charAt(from.length);
    return next === "/" || (isClass && (next === "" || next === "$"));
  });
}

export function applyMove(move: Move | undefined, name: string): string {
  return move ? move.to + name.slice(move.from.length) : name;
}

export function toFunction(renaming: Renaming): (name: string) => string {
  if (typeof renaming === "function") return (name) => renaming(name) ?? name;
  const moves = listMoves(renaming);
  return (name) => applyMove(findMove(moves, name), name);
}

export function withDots(name: string): string {
  return name.replaceAll("/", ".");
}

export function withSlashes(name: string): string {
  return name.replaceAll(".", "/");
}

function toInternalName(name: string): string {
  if (typeof name === "string" && QUALIFIED_NAME.test(name)) return withSlashes(name);
  const found = JSON.stringify(name);
  throw new EncodeError("moves", `expected a package such as com.example, found ${found}`);
}
