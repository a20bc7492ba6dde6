import type { Position, Range, Source } from "./source.js";

/** What a name stands for. */
export type SymbolKind = "label" | "constant" | "variable" | "function" | "type";

/** A place at which a name is written. */
export interface SymbolLocation extends Position, Range {}

/** A name that a source defines. */
export interface SourceSymbol {
  /** The name. */
  name: string;
  /** What it stands for. */
  kind: SymbolKind;
  /** The function or block outside which it is not known. Absent if it is known everywhere. */
  scope?: string;
  /** Where it is defined. A variable that is assigned to again has several places. */
  definitions: SymbolLocation[];
  /** Where it is used. */
  uses: SymbolLocation[];
}

/** A name where it is written, and the scope that is open there. */
interface Mention {
  range: Range;
  name: string;
  scope: string | undefined;
  kind: SymbolKind | undefined;
}

/** Gathers the definitions and uses of a source's names. A use may come before its definition. */
export class SymbolIndex {
  readonly #source: Source;
  // Both are keyed by offset, since an assembler may pass over the same text several times.
  readonly #definitions = new Map<number, Mention & { kind: SymbolKind }>();
  readonly #uses = new Map<number, Mention>();

  constructor(source: Source) {
    this.#source = source;
  }

  /** Notes a definition. */
  define(range: Range, name: string, kind: SymbolKind, scope?: string): void {
    this.#definitions.set(range.offset, { range, name, kind, scope });
  }

  /**
   * Notes a use. It is of the scope's own name if there is one, and otherwise of the global one.
   * Give the `kind` in a language where things of two kinds may have the same name.
   */
  use(range: Range, name: string, scope?: string, kind?: SymbolKind): void {
    this.#uses.set(range.offset, { range, name, scope, kind });
  }

  /** Each name that has a definition, with its places in the order of the text. */
  list(): SourceSymbol[] {
    const symbols: SourceSymbol[] = [];
    const byKey = new Map<string, SourceSymbol>();
    for (const { range, name, kind, scope } of inOrder(this.#definitions)) {
      let symbol = byKey.get(keyOf(name, scope, kind));
      if (!symbol) {
        symbol = { name, kind, ...(scope !== undefined && { scope }), definitions: [], uses: [] };
        symbols.push(symbol);
        byKey.set(keyOf(name, scope, kind), symbol).set(keyOf(name, scope, undefined), symbol);
      }
      symbol.definitions.push(this.#locate(range));
    }
    for (const { range, name, scope, kind } of inOrder(this.#uses)) {
      const symbol = byKey.get(keyOf(name, scope, kind)) ?? byKey.get(keyOf(name, undefined, kind));
      symbol?.uses.push(this.#locate(range));
    }
    return symbols;
  }

  #locate({ offset, length }: Range): SymbolLocation {
    return { ...this.#source.position(offset), offset, length };
  }
}

function keyOf(name: string, scope: string | undefined, kind: SymbolKind | undefined): string {
  return JSON.stringify([name, scope, kind]);
}

function inOrder<Item extends Mention>(mentions: Map<number, Item>): Item[] {
  return [...mentions.values()].sort((a, b) => a.range.offset - b.range.offset);
}
