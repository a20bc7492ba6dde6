import { decodeLatin1 } from "@vm/binary";
import type { Type } from "../model.js";
import type { Fact } from "./facts.js";
import type { Node, State } from "./state.js";
import { itemsOf, type Cons, type Datum, type Struct } from "./values.js";

const PRECISION = 6;
const SMALLEST_PLAIN_EXPONENT = -4;
/** The digits of a number that lies exactly half way, above an even last digit. */
const TIE_ABOVE_EVEN = /^(\d\.\d{4}[02468])50*(e.*)/;

/** As C's `%g`. */
export function formatDouble(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${formatDouble(-value)}`;
  if (value === Infinity) return "inf";
  // JavaScript rounds a tie up, and C to the even digit.
  const tie =
    TIE_ABOVE_EVEN.exec(value.toExponential(PRECISION)) &&
    TIE_ABOVE_EVEN.exec(value.toExponential(100));
  const rounded = tie ? tie[1] + tie[2] : value.toExponential(PRECISION - 1);
  const [digits, exponent] = rounded.split("e").map(Number);
  if (exponent >= SMALLEST_PLAIN_EXPONENT && exponent < PRECISION) return String(Number(rounded));
  return `${digits}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function formatDatum(datum: Datum, type: Type): string {
  if (type === "string") return `"${datum as string}"`;
  if (type === "float") return formatDouble(datum as number);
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

/** A fact whose fields are of their types. */
export function formatFact({ relation, fields }: Fact): string {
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
