// Two comments carry what a BRB file holds and Bril does not, so that a disassembly assembles to
// the same bytes. Neither changes what a program does, and other Bril tools skip them.
import { NAME, unquote } from "./lexer.js";

const TEMP = new RegExp(`${NAME}|\\d+`, "g");

function findDirective(comments: string[], name: string): string | undefined {
  const prefix = ` brb ${name}: `;
  return comments.find((comment) => comment.startsWith(prefix))?.slice(prefix.length);
}

/** `# brb temps: a c 2 b`, after a function's opening brace. */
export function readTemps(comments: string[]): (string | number)[] | undefined {
  const words = findDirective(comments, "temps")?.match(TEMP);
  return words?.map((word) => (/^\d/.test(word) ? Number(word) : unquote(word)));
}

export function formatTemps(words: (string | number)[]): string {
  return `# brb temps: ${words.join(" ")}`;
}

/** `# brb unused: 7f3a 0000`, after an instruction. */
export function readUnused(comments: string[]): number[] | undefined {
  const words = findDirective(comments, "unused")?.match(/\b[\da-f]{4}\b/gi);
  return words?.map((word) => parseInt(word, 16));
}

export function formatUnused(fields: number[]): string {
  return `# brb unused: ${fields.map((field) => field.toString(16).padStart(4, "0")).join(" ")}`;
}
