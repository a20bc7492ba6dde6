// Finds a program's procedures from its words alone, so that an editor knows them in a text that
// the parser gives up.
import type { Range, SymbolIndex } from "@vm/asm";

/** A comment, which may not be closed yet. */
export const COMMENT = /\{[^{}]*\}?|\(\*[^]*?(?:\*\)|$)|\/\/.*/;
export const WORD = /[\p{L}\w]+/u;

/** The compiler refuses deeper nesting. */
const MAX_DEPTH = 200;

type Visitor = (range: Range, name: string, scope: string | undefined) => void;

/** Notes where each procedure is defined. Its scope is the path of those around it. */
export function indexProcedures(text: string, symbols: SymbolIndex): void {
  walk(text, (range, name, scope) => symbols.define(range, name, "function", scope));
}

/** The scopes that are open at the end of a text, such as `outer` and `outer.inner`. */
export function openScopes(text: string): string[] {
  return walk(text, () => undefined);
}

function walk(text: string, visit: Visitor): string[] {
  const pattern = `(?:${COMMENT.source})|(${WORD.source})`;
  const words = Array.from(text.matchAll(new RegExp(pattern, "gu"))).filter((match) => match[1]);
  const wordAt = (at: number): string | undefined => words.at(at)?.[0].toLowerCase();
  const scopes: string[] = [];
  let depth = 0;
  for (let at = 0; at < words.length; at++) {
    const [word, name] = [wordAt(at), wordAt(at + 1)];
    if (word === "begin") depth++;
    if (word === "end" && depth > 0 && --depth === 0) scopes.pop();
    if (word !== "procedure" || name === undefined || name === "begin") continue;
    // No procedure is declared among statements, so the one before has lost an `end`.
    if (depth > 0) scopes.pop();
    depth = 0;
    if (wordAt(at + 2) === "forward" || scopes.length >= MAX_DEPTH) continue;
    const { 0: written, index: offset } = words[++at];
    const outer = scopes.at(-1);
    visit({ offset, length: written.length }, name, outer);
    scopes.push(outer === undefined ? name : `${outer}.${name}`);
  }
  return scopes;
}
