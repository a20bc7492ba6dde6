import { SourceMapBuilder, type Source, type SourceMap } from "@vm/asm";
import type { Layout } from "../layout.js";
import type { CodeItem, Image } from "../model.js";
import { Action, tokenSet } from "../tokens.js";
import type { Statement } from "./statement.js";
import type { Variable } from "./variables.js";

/** A source map that also has the names of a listing's variables and subroutines. */
export interface EdisonSourceMap extends SourceMap {
  /** The declared variables. */
  variables?: readonly Variable[];
  /** The label by which each subroutine is called, by its address. */
  subroutines?: ReadonlyMap<number, string>;
}

/** A model, and the statement that each item of its code comes from. */
export interface Built {
  image: Image;
  variables: Variable[];
  origins: Statement[];
  layout: Pick<Layout, "addresses" | "labels">;
}

/** A statement, and the addresses from which and up to which its bytes lie. */
export interface Placed {
  statement: Statement;
  address: number;
  end: number;
}

/** The statements that make bytes. Those of an inserted listing have no line in `source`. */
export function placedIn(source: Source, { origins, layout }: Built): Placed[] {
  return origins.flatMap((statement, index) => {
    const [address, end] = [layout.addresses[index], layout.addresses[index + 1]];
    return statement.source === source && end > address ? { statement, address, end } : [];
  });
}

export function mapSource(source: Source, built: Built): EdisonSourceMap {
  const { image, variables, layout } = built;
  const builder = new SourceMapBuilder(source);
  for (const { statement, address } of placedIn(source, built)) {
    builder.statement(address, statement.head.offset);
  }
  // Of the local labels that share a name, the first keeps it.
  const taken = new Set<string>();
  for (const [key, address] of layout.labels) {
    const name = nameOf(key);
    if (name && !taken.has(name)) builder.label(name, address);
    taken.add(name);
  }
  const called = new Set(image.type === "program" ? image.code.map(calleeOf) : []);
  const entries = [...layout.labels].filter(([key]) => called.has(key));
  const subroutines = new Map(entries.map(([key, address]) => [address, nameOf(key)]));
  return { ...builder.finish(), variables, subroutines };
}

/** A label's key without its colons and its section's number. */
function nameOf(key: string): string {
  return key.replace(/^:+| \d+$/g, "");
}

/** The key of the label that an item calls, if it is a call. */
function calleeOf(item: CodeItem): string | undefined {
  if (!("op" in item)) return undefined;
  const isCall = tokenSet("edpy").byMnemonic.get(item.op)?.[0].action === Action.Call;
  const target = item.operands.at(0);
  return isCall && target?.type === "label" ? target.name : undefined;
}
