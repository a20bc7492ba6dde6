import { appendFileSync } from "node:fs";

/** The rows of a table of results. The first is its head. */
export type Rows = string[][];

/** A ratio that a package promises, and what was measured of it. */
export type Target = {
  what: string;
  peer: string;
  /** One for each workload that must meet it. */
  ratios: number[];
} & ({ asFast: number } | { asLong: number });

/** A part of the table that has this title. */
export interface Result {
  title: string;
  rows: Rows;
}

export const TARGETS = "Targets";

export function ratio(value: number): string {
  if (value < 1000) return `${value.toFixed(1)}×`;
  return `${Number(value.toPrecision(2)).toLocaleString("en")}×`;
}

export function formatTable([head, ...rows]: Rows): string {
  const widths = head.map((_, index) =>
    Math.max(3, ...[head, ...rows].map((row) => row[index].length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, index) => cell.padEnd(widths[index])).join(" | ")} |\n`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("");
}

/** The verdict goes by the ratios as measured, and not as rounded. */
export function describeTarget({ what, peer, ratios, ...bound }: Target): Rows {
  const [target, holds]: [string, (value: number) => boolean] =
    "asFast" in bound
      ? [`${bound.asFast.toLocaleString("en")}× as fast`, (value) => value >= bound.asFast]
      : [`${bound.asLong}× as long`, (value) => value <= bound.asLong];
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map(ratio);
  const met = ratios.filter(holds).length;
  const verdict = met === ratios.length ? "Yes" : met === 0 ? "No" : `${met} of ${ratios.length}`;
  return [
    ["What", "Peer", "Target", "Measured", "Met"],
    [what, peer, target, least === most ? least : `${least.slice(0, -1)} to ${most}`, verdict],
  ];
}

/** Hands a result to the script that runs the benchmarks. */
function record(result: Result): void {
  const path = process.env.VM_BENCH_RESULTS;
  if (path) appendFileSync(path, `${JSON.stringify(result)}\n`);
}

/** The title names the table's place in docs/performance.md. */
export function printTable(title: string, rows: Rows): void {
  console.log(`${title}\n\n${formatTable(rows)}`);
  record({ title, rows });
}

/** Adds a row to the table of targets, which is printed last. */
export function reportTarget(target: Target): void {
  record({ title: TARGETS, rows: describeTarget(target) });
}

/** Joins the results that share a title. */
export function tablesOf(results: Result[]): Map<string, Rows> {
  const tables = new Map<string, Rows>();
  for (const { title, rows } of results) {
    tables.set(title, [...(tables.get(title) ?? [rows[0]]), ...rows.slice(1)]);
  }
  return tables;
}

/**
 * Puts each table after its `<!-- table: title -->` in a page. It throws unless the page's places
 * and the tables match, since the page must come from one run.
 */
export function fillPage(page: string, tables: Map<string, Rows>): string {
  const unplaced = new Set(tables.keys());
  const filled = page.replace(/^<!-- table: (.*) -->\n(?:\n(?:\|.*\n)+)?/gm, (_, title: string) => {
    const rows = tables.get(title);
    if (!rows) throw new Error(`this run has no table "${title}"`);
    unplaced.delete(title);
    return `<!-- table: ${title} -->\n\n${formatTable(rows)}`;
  });
  for (const title of unplaced) throw new Error(`the page has no place for the table "${title}"`);
  return filled;
}
