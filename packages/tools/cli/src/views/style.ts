import { stdout } from "../io/streams.js";

/** Ways to set text apart. They change nothing unless standard output is a colour terminal. */
export interface Style {
  bold(text: string): string;
  dim(text: string): string;
  red(text: string): string;
  green(text: string): string;
}

export function outputStyle(): Style {
  const { hasColour } = stdout;
  const paint = (code: number) => (text: string) =>
    hasColour ? `\x1b[${code}m${text}\x1b[0m` : text;
  return { bold: paint(1), dim: paint(2), red: paint(31), green: paint(32) };
}
