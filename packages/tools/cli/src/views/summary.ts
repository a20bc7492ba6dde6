import { escapeControls } from "@vm/asm";
import type { Summary } from "@vm/catalog";
import { oneLine } from "../errors.js";
import { outputStyle } from "./style.js";
import { formatTable } from "./table.js";

/** `FILE: ID version…` */
export function formatHeadline(name: string, id: string, { headline }: Summary): string {
  return oneLine(`${name}: ${id} ${headline}`);
}

export function* formatSummary(name: string, id: string, summary: Summary): Generator<string> {
  const style = outputStyle();
  yield `${style.bold(formatHeadline(name, id, summary))}\n`;
  yield* formatTable(summary.fields, "  ");
  for (const { title, rows } of summary.tables) {
    if (rows.length === 0) continue;
    yield `\n${style.bold(oneLine(title))} ${style.dim(`(${rows.length})`)}\n`;
    yield* formatTable(rows, "  ");
  }
  for (const { title, text } of summary.texts ?? []) {
    yield `\n${style.bold(title)}\n${escapeControls(text)}`;
  }
}
