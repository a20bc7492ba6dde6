import type { Source } from "@vm/asm";
import type { Line } from "./line.js";

/** A line, and the statements up to its `.end` if it opens a block. */
export interface Statement {
  line: Line;
  body: Statement[];
}

/** The blocks that may be open around each block. */
const ENCLOSING: Partial<Record<string, string>> = {
  ".method": "",
  ".field": "",
  ".component": "",
  ".code": ".method",
};
export const BLOCKS = ["class", "method", "field", "component", "code"];

/** Puts the lines of each block into the statement that opens it. */
export function nest(lines: Line[], source: Source): Statement[] {
  const top: Statement[] = [];
  const open: Statement[] = [];
  const closeAfter = (depth: number): void => {
    for (const { line } of open.splice(depth)) {
      line.diagnostics.error(line.words[0], `this has no .end ${line.peek().slice(1)}`);
    }
  };
  const depthOf = (head: string): number => open.findIndex(({ line }) => line.peek() === head);

  lines.forEach((line, at) => {
    const head = line.peek();
    if (head === ".end") {
      line.diagnostics.recover(() => {
        line.next(head);
        const block = line.keyword("block", BLOCKS);
        const depth = depthOf(`.${block}`);
        if (block === "class" && at < lines.length - 1) {
          line.fail(lines[at + 1].range, "a source holds one class, which has ended");
        }
        if (block !== "class" && depth < 0) line.fail(line.range, `no .${block} is open`);
        closeAfter(depth + 1);
        open.pop();
        line.end();
      });
      return;
    }
    const enclosing = Object.hasOwn(ENCLOSING, head) ? ENCLOSING[head] : undefined;
    if (enclosing !== undefined) closeAfter(enclosing ? depthOf(enclosing) + 1 : 0);
    const statement = { line, body: [] };
    (open.at(-1)?.body ?? top).push(statement);
    if (enclosing !== undefined && opensBlock(lines, at, source)) open.push(statement);
  });
  closeAfter(0);
  return top;
}

/** A field or a component needs its `.end` only if it has attributes. */
function opensBlock(lines: Line[], start: number, source: Source): boolean {
  const head = lines[start].peek();
  if (head === ".method" || head === ".code") return true;
  for (let at = start + 1; at < lines.length && !Object.hasOwn(ENCLOSING, lines[at].peek()); at++) {
    if (lines[at].peek() === ".end" && `.${lines[at].peek(1)}` === head) return true;
  }
  // An indented line is meant for the member, and must not go to the class for want of an `.end`.
  const columnOf = (line: Line): number => source.position(line.words[0].offset).column;
  const next = lines.at(start + 1);
  const isAttribute = /^\.(signature|deprecated|synthetic|value|raw|\w*annotation)$/;
  return !!next && isAttribute.test(next.peek()) && columnOf(next) > columnOf(lines[start]);
}
