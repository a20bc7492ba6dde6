import { decodeLatin1 } from "@vm/binary";
import type { Type } from "../model.js";
import type { Fact, Relation, Table } from "./facts.js";
import { LineWriter } from "./line.js";
import type { Node, State } from "./state.js";
import type { Cons, Datum, Struct } from "./values.js";

const FEW = 8;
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
  for (const node of sortedNodes(state)) yield addLines([String(node.id)], line, state, node);
}

/** A node's lines of the dump: by predicate, and then in the order of their bytes. */
export function linesOf(state: State, node: Node): string[] {
  return addLines([], new LineWriter(), state, node);
}

function addLines(lines: string[], line: LineWriter, { image }: State, node: Node): string[] {
  for (const relation of image.relations) {
    const table = node.tables[relation.id];
    if (!table?.size) continue;
    const first = lines.length;
    const copies = relation.isLinear ? countCopies(table, relation) : undefined;
    for (const fact of table.facts) {
      const count = fact.table ? (copies?.get(fact) ?? fact.count) : 0;
      if (count > 0) lines.push(formatFact(line, fact, count));
    }
    sortFrom(lines, first);
  }
  return lines;
}

/** Equal copies of a linear fact all count for the first. Undefined if there are none. */
function countCopies(table: Table, { whole }: Relation): Map<Fact, number> | undefined {
  let counts: Map<Fact, number> | undefined;
  for (const fact of table.facts) {
    const first = fact.table && table.find(whole, fact.fields);
    if (!first || first === fact) continue;
    counts ??= new Map();
    counts.set(first, (counts.get(first) ?? first.count) + fact.count).set(fact, 0);
  }
  return counts;
}

/** UTF-16 and UTF-8 agree on the order of all but surrogates. Most tables are too small for `sort` to pay. */
function sortFrom(lines: string[], first: number): void {
  const count = lines.length - first;
  let hasSurrogates = false;
  for (let at = first; at < lines.length && count > 1; at++)
    hasSurrogates ||= SURROGATE.test(lines[at]);
  if (hasSurrogates || count > FEW) {
    const rest = lines.splice(first);
    for (const text of hasSurrogates ? sortAsBytes(rest) : rest.sort()) lines.push(text);
    return;
  }
  for (let end = first + 1; end < lines.length; end++) {
    const text = lines[end];
    let at = end;
    for (; at > first && text < lines[at - 1]; at--) lines[at] = lines[at - 1];
    lines[at] = text;
  }
}

function sortAsBytes(lines: string[]): string[] {
  const keyed = lines.map((line) => [decodeLatin1(new TextEncoder().encode(line)), line]);
  return keyed
    .sort(([left], [right]) => (left < right ? -1 : Number(left > right)))
    .map(([, line]) => line);
}
