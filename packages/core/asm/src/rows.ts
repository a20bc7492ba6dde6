import { Source, type SourceInput } from "./source.js";

/** How {@link replaceRows} tells the parts of a text apart. */
export interface RowSyntax {
  /** The start of a comment, which runs to the end of its line. */
  comment: RegExp;
  /** Whether a line that is not blank without its comment is a row of the drawing. */
  isRow(code: string): boolean;
}

/**
 * Puts new rows in the place of those of a drawing in a text, such as a robot's map. Every other
 * line stays, and so does each comment. A text with no drawing gets it at its end.
 */
export function replaceRows(
  original: SourceInput,
  rows: readonly string[],
  syntax: RowSyntax,
): string {
  const { text } = Source.from(original);
  const lines: string[] = [];
  let used = 0;
  let end: number | undefined;
  for (const line of text === "" ? [] : text.replace(/\n$/, "").split("\n")) {
    const code = line.split(syntax.comment, 1)[0].trimEnd();
    if (code === "" || !syntax.isRow(code)) {
      lines.push(line);
      continue;
    }
    const comment = line.slice(code.length).trimEnd();
    if (used < rows.length) end = lines.push(rows[used++] + comment);
    else if (comment !== "") lines.push(comment.trimStart());
  }
  return `${lines.toSpliced(end ?? lines.length, 0, ...rows.slice(used)).join("\n")}\n`;
}
