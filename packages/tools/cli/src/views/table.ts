import { oneLine } from "../errors.js";

/** One long cell does not widen its column past this. */
const WIDEST_COLUMN = 48;

/** Rows as lines with aligned columns, safe to show on a terminal. */
export function formatTable(rows: string[][], indent = ""): string[] {
  const cells = rows.map((row) => row.map(oneLine));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths.at(column) ?? 0, Math.min(cell.length, WIDEST_COLUMN));
    });
  }
  return cells.map((row) => {
    const line = row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
    return `${indent}${line.trimEnd()}\n`;
  });
}
