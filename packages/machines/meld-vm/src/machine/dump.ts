import { decodeLatin1 } from "@vm/binary";
import type { Type } from "../model.js";
import type { Fact } from "./facts.js";
import { formatGeneral } from "./floats.js";
import type { Node, State } from "./state.js";
import { itemsOf, type Cons, type Datum, type Struct } from "./values.js";

function formatDatum(datum: Datum, type: Type): string {
  if (type === "string") return `"${datum as string}"`;
  if (type === "float") return formatGeneral(datum as number);
  if (type === "bool") return String(datum === 1);
  if (type === "int" || type === "node") return `${type === "node" ? "@" : ""}${datum as number}`;
  if ("struct" in type) return `:(${formatAll((datum as Struct).members, type.struct)})`;
  return `[${itemsOf(datum as Cons | null)
    .map((item) => formatDatum(item, type.list))
    .join(",")}]`;
}

function formatAll(data: readonly Datum[], types: Type[]): string {
  return data.map((datum, index) => formatDatum(datum, types[index])).join(", ");
}

function formatFact({ relation, fields }: Fact): string {
  return `${relation.isLinear ? "" : "!"}${relation.name}(${formatAll(fields, relation.types)})`;
}

export function sortedNodes(state: State): Node[] {
  return [...state.nodes.values()].sort((left, right) => left.id - right.id);
}

/** A node's lines of the dump: by predicate, and then in the order of their bytes. */
export function linesOf(state: State, node: Node): string[] {
  return state.image.relations.flatMap(({ id, whole, isLinear }) => {
    const table = node.tables[id];
    if (!table?.size) return [];
    const counts = new Map<Fact, number>();
    for (const fact of table.all()) {
      const first = (isLinear ? table.find(whole, fact.fields) : undefined) ?? fact;
      counts.set(first, (counts.get(first) ?? 0) + fact.count);
    }
    return sortAsBytes(
      Array.from(counts, ([fact, count]) => formatFact(fact) + (count > 1 ? `@${count}` : "")),
    );
  });
}

/** UTF-16 and UTF-8 agree on the order of all but surrogates. */
function sortAsBytes(lines: string[]): string[] {
  if (!lines.some((line) => /[\ud800-\udfff]/.test(line))) return lines.sort();
  const keyed = lines.map((line) => [decodeLatin1(new TextEncoder().encode(line)), line]);
  return keyed
    .sort(([left], [right]) => (left < right ? -1 : Number(left > right)))
    .map(([, line]) => line);
}
