import { decodeLatin1 } from "@vm/binary";
import type { Type } from "../model.js";
import type { Fact, Relation, Table } from "./facts.js";
import { LineWriter } from "./line.js";
import type { Node, State } from "./state.js";
import type { Cons, Datum, Struct } from "./values.js";

const SURROGATE = /[\ud800-\udfff]/;

function writeDatum(line: LineWriter, datum: Datum, type: Type): void {
  if (typeof type !== "string") {
    if ("list" in type) return writeList(line, datum as Cons | null, type.list);
    line.text(":");
    writeAll(line, (datum as Struct).members, type.struct);
  } else if (type === "float") {
    line.float(datum as number);
  } else if (type === "int" || type === "node") {
    if (type === "node") line.text("@");
    line.integer(datum as number);
  } else {
    line.text(type === "bool" ? String(datum === 1) : `"${datum as string}"`);
  }
}

function writeList(line: LineWriter, list: Cons | null, element: Type): void {
  line.text("[");
  for (let cell = list; cell; cell = cell.tail) {
    writeDatum(line, cell.head, element);
    if (cell.tail) line.text(",");
  }
  line.text("]");
}

function writeAll(line: LineWriter, data: readonly Datum[], types: Type[]): void {
  line.text("(");
  for (let index = 0; index < data.length; index++) {
    if (index > 0) line.text(", ");
    writeDatum(line, data[index], types[index]);
  }
  line.text(")");
}

function formatFact(line: LineWriter, { relation, fields }: Fact, count: number): string {
  if (!relation.isLinear) line.text("!");
  line.text(relation.name);
  writeAll(line, fields, relation.types);
  if (count > 1) line.text(`@${count}`);
  return line.take();
}

export function sortedNodes(state: State): Node[] {
  return [...state.nodes.values()].sort((left, right) => left.id - right.id);
}

/** Each node's id, and then its lines. */
export function* sectionsOf(state: State): Generator<string[]> {
  const line = new LineWriter();
  for (const node of sortedNodes(state)) yield [String(node.id)].concat(linesOf(state, node, line));
}

/** A node's lines of the dump: by predicate, and then in the order of their bytes. */
export function linesOf(state: State, node: Node, line = new LineWriter()): string[] {
  const lines: string[] = [];
  for (const relation of state.image.relations) {
    const table = node.tables[relation.id];
    if (table?.size)
      for (const text of sortAsBytes(formatTable(line, relation, table))) lines.push(text);
  }
  return lines;
}

/** Equal copies of a linear fact share the line of the first. */
function formatTable(line: LineWriter, { isLinear, whole }: Relation, table: Table): string[] {
  const facts = table.all();
  const firstOf = (fact: Fact): Fact => table.find(whole, fact.fields) ?? fact;
  if (!isLinear || facts.every((fact) => firstOf(fact) === fact))
    return facts.map((fact) => formatFact(line, fact, fact.count));
  const counts = new Map<Fact, number>();
  for (const fact of facts) {
    const first = firstOf(fact);
    counts.set(first, (counts.get(first) ?? 0) + fact.count);
  }
  return Array.from(counts, ([fact, count]) => formatFact(line, fact, count));
}

/** UTF-16 and UTF-8 agree on the order of all but surrogates. */
function sortAsBytes(lines: string[]): string[] {
  if (lines.length === 1) return lines;
  if (!lines.some((line) => SURROGATE.test(line))) return lines.sort();
  const keyed = lines.map((line) => [decodeLatin1(new TextEncoder().encode(line)), line]);
  return keyed
    .sort(([left], [right]) => (left < right ? -1 : Number(left > right)))
    .map(([, line]) => line);
}
