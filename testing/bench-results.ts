import { appendFileSync } from "node:fs";
import { Measurement } from "./bench-measurement.js";

/** The rows of a table of results. The first is its head. */
export type Rows = string[][];

/** What a ratio must be: at least `asFast`, or at most `asLong` or `asMuch`. */
type Bound = { asFast: number } | { asLong: number } | { asMuch: number };

/** A ratio that a package promises, and what was measured of it. */
export type Target = {
  what: string;
  peer: string;
  /** One for each workload that must meet it. */
  ratios: Measurement[];
} & Bound;

/** A part of the table that has this title, or of the table of targets. */
export type Result = { title: string; rows: Rows } | { target: Target };

export const TARGETS = "Targets";

/** A ratio, with its spread if it was measured more than once: `3.1× ±0.2`. */
export function ratio(measured: Measurement | number): string {
  if (typeof measured === "number") return `${formatNumber(measured, measured)}×`;
  const { median, spread, rounds } = measured;
  return rounds.length > 1 ? `${ratio(median)} ±${formatNumber(spread, median)}` : ratio(median);
}

/** Rounds a value to the digits that matter in a number of this size. */
function formatNumber(value: number, size: number): string {
  if (size < 1000) return value.toFixed(size < 10 ? 2 : 1);
  const unit = 10 ** (Math.floor(Math.log10(size)) - 1);
  return (Math.round(value / unit) * unit).toLocaleString("en");
}

export function formatTable([head, ...rows]: Rows): string {
  const widths = head.map((_, index) =>
    Math.max(3, ...[head, ...rows].map((row) => row[index].length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, index) => cell.padEnd(widths[index])).join(" | ")} |\n`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("");
}

/**
 * A workload meets or misses its target only if it does so by more than its spread. The verdict
 * goes by the ratios as measured, and not as rounded.
 */
export function describeTarget({ what, peer, ratios, ...bound }: Target): string[] {
  const [limit, words] =
    "asFast" in bound
      ? [bound.asFast, "as fast"]
      : "asLong" in bound
        ? [bound.asLong, "as long"]
        : [bound.asMuch, "as much"];
  const margin = ({ median }: Measurement): number =>
    "asFast" in bound ? median - limit : limit - median;
  const met = ratios.filter((each) => margin(each) >= each.spread).length;
  const missed = ratios.filter((each) => margin(each) < -each.spread).length;
  const sorted = ratios.toSorted((a, b) => a.median - b.median);
  const extremes = new Set([sorted[0], sorted[sorted.length - 1]].map(ratio));
  const target = `${limit.toLocaleString("en")}× ${words}`;
  return [what, peer, target, [...extremes].join(" to "), verdictOf(ratios.length, met, missed)];
}

function verdictOf(count: number, met: number, missed: number): string {
  const close = count - met - missed;
  if (met === count) return "Yes";
  if (missed === count) return "No";
  if (close === count) return "Too close";
  return `${met} of ${count}${close > 0 ? `, ${close} too close` : ""}`;
}

/** Hands a result to the script that runs the benchmarks. */
function record(result: Result): void {
  const path = process.env.VM_BENCH_RESULTS;
  if (path) appendFileSync(path, `${JSON.stringify(result)}\n`);
}

/** The title names the table's place in docs/performance.md, if it has one. */
export function printTable(title: string, rows: Rows): void {
  console.log(`${title}\n\n${formatTable(rows)}`);
  record({ title, rows });
}

/** Adds to the table of targets, which is printed last. Targets that read the same share a row. */
export function reportTarget(target: Target): void {
  record({ target });
}

/** Reads what the benchmarks have recorded. */
export function parseResults(text: string): Result[] {
  const revive = (key: string, value: unknown): unknown =>
    key === "ratios"
      ? (value as Measurement[]).map(({ rounds }) => new Measurement(rounds))
      : value;
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line, revive) as Result);
}

/** Joins the results that share a title, and makes the table of targets. */
export function tablesOf(results: Result[]): Map<string, Rows> {
  const tables = new Map<string, Rows>();
  const targets = new Map<string, Target>();
  for (const result of results) {
    if ("target" in result) {
      const { ratios, ...promise } = result.target;
      const key = JSON.stringify(promise);
      targets.set(key, { ...promise, ratios: [...(targets.get(key)?.ratios ?? []), ...ratios] });
    } else {
      const { title, rows } = result;
      tables.set(title, [...(tables.get(title) ?? [rows[0]]), ...rows.slice(1)]);
    }
  }
  const head = ["What", "Peer", "Target", "Measured", "Met"];
  if (targets.size > 0) tables.set(TARGETS, [head, ...[...targets.values()].map(describeTarget)]);
  return tables;
}

/**
 * Puts each table after its `<!-- table: title -->` in a page. It throws if the run lacks one, since
 * the page must come from one run. A table that has no place is left out.
 */
export function fillPage(page: string, tables: Map<string, Rows>): string {
  return page.replace(/^<!-- table: (.*) -->\n(?:\n(?:\|.*\n)+)?/gm, (_, title: string) => {
    const rows = tables.get(title);
    if (!rows) throw new Error(`this run has no table "${title}"`);
    return `<!-- table: ${title} -->\n\n${formatTable(rows)}`;
  });
}
