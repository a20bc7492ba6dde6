import type { DiffLine, FileDifference } from "@vm/catalog";
import { oneLine } from "../errors.js";
import { outputStyle, type Style } from "./style.js";

const OFFSET_WIDTH = 5;

/** The lines that show how two files differ. Those of an archive's entry stand under its path. */
export function* formatDifference(difference: FileDifference): Generator<string> {
  const { path, change, parts, notes } = difference;
  const style = outputStyle();
  const indent = path === "" ? "" : "  ";
  if (path !== "") yield `${style.bold(oneLine(`${change} ${path}`))}\n`;
  for (const note of notes) yield `${indent}${oneLine(note)}\n`;
  for (const part of parts) {
    yield `${indent}${style.bold(oneLine(`${part.change} ${part.name}`))}\n`;
    for (const [index, hunk] of part.hunks.entries()) {
      if (index > 0) yield `${indent}${style.dim("...".padStart(OFFSET_WIDTH + 2))}\n`;
      for (const line of hunk) yield `${indent}${formatLine(line, style)}\n`;
    }
  }
}

function formatLine({ change, text, at }: DiffLine, style: Style): string {
  const place = (at === undefined ? "" : `${at}:`).padStart(OFFSET_WIDTH + 1);
  const rest = `${place} ${oneLine(text)}`;
  if (change === "same") return ` ${rest}`;
  return change === "added" ? style.green(`+${rest}`) : style.red(`-${rest}`);
}
