import { toHex } from "@vm/binary";
import type { SourceMap } from "../source-map.js";
import type { Assembled, PlacedStatement } from "./layout.js";
import { linesOf } from "./tokens.js";

const ROW_SIZE = 8;
const ADDRESS_DIGITS = 4;

/** The labels of a source, and the lines of one section: by default the first. */
export function sourceMapOf(
  { source, labels, statements, images }: Assembled,
  section = Object.keys(images)[0],
): SourceMap {
  const inSection = statements.filter((statement) => statement.section === section);
  return {
    file: source.name,
    labels,
    lines: new Map(inSection.map(({ address, line }) => [address, line])),
    columns: new Map(inSection.map(({ address, column = 1 }) => [address, column])),
  };
}

/** The source with each line's address and bytes beside it, and then its symbols. */
export function formatListing({ source, statements, symbols }: Assembled): string {
  const highest = statements.reduce((most, { address }) => Math.max(most, address), 0);
  const digits = Math.max(ADDRESS_DIGITS, highest.toString(16).length);
  const byLine = new Map<number, PlacedStatement[]>();
  for (const placed of statements) {
    if (!byLine.get(placed.line)?.push(placed)) byLine.set(placed.line, [placed]);
  }

  const rows: string[] = [];
  let line = 0;
  for (const { offset, length } of linesOf(source)) {
    const cells = (byLine.get(++line) ?? []).flatMap((placed) => formatBytes(placed, digits));
    const [first = "", ...others] = cells;
    const text = source.text.slice(offset, offset + length);
    rows.push(`${first.padEnd(digits + 1 + 3 * ROW_SIZE)} ${String(line).padStart(5)}  ${text}`);
    for (const other of others) rows.push(other);
  }
  if (symbols.size > 0) rows.push("");
  for (const [name, value] of symbols) {
    rows.push(`${value < 0 ? String(value) : value.toString(16).padStart(digits, "0")}  ${name}`);
  }
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}

function formatBytes({ address, bytes }: PlacedStatement, digits: number): string[] {
  return Array.from({ length: Math.ceil(bytes.length / ROW_SIZE) }, (_, row) => {
    const start = row === 0 ? address.toString(16).padStart(digits, "0") : " ".repeat(digits);
    return `${start}  ${toHex(bytes.subarray(row * ROW_SIZE, (row + 1) * ROW_SIZE), " ")}`;
  });
}
