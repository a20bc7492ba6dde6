import { InputError } from "../errors.js";
import { Listing } from "./listing.js";
import { NumberList } from "./number-list.js";
import type { Part, Parts } from "./part.js";

/** A value that is no longer than this stays on one line. */
const WIDTH = 72;
const DEEPEST_INDENT = 40;
const MAX_LENGTH = 2 ** 26;

/** A value whose children are being listed. */
interface Open {
  parts: Parts;
  next: number;
  close: string;
  after: (index: number) => string;
}

/** Lays values out over lines, so that each line leads to its own bytes. */
export function listValues(values: Iterable<Part>, ending: string): Listing {
  const [lines, stack]: [string[], Open[]] = [[], []];
  const links = new NumberList();
  let length = 0;

  function addLine(text: string, part?: Part): void {
    const indent = "  ".repeat(Math.min(stack.length, DEEPEST_INDENT));
    const extent = part && (part.isPlaced || stack.length === 0) ? part.extents[0] : undefined;
    const start = length + indent.length;
    if (extent) links.push(start, start + text.length, extent.offset, extent.length);
    lines.push(indent + text);
    length = start + text.length + 1;
    if (length > MAX_LENGTH) throw new InputError(`the listing passes ${MAX_LENGTH} characters`);
  }

  function add(part: Part, after: string): void {
    const { syntax } = part;
    const brackets = part.hasChildren ? syntax?.brackets : undefined;
    const text = syntax?.text(brackets ? WIDTH : MAX_LENGTH) ?? "";
    if (!brackets || text.length <= WIDTH) return addLine(text + after, part);
    addLine(brackets[0], part);
    stack.push({ parts: part.children(), next: 0, close: brackets[1] + after, after: brackets[2] });
  }

  for (const value of values) {
    add(value, ending);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const index = top.next++;
      const child = index < top.parts.length ? top.parts.at(index) : undefined;
      if (child) {
        add(child, top.next < top.parts.length ? top.after(index) : "");
      } else {
        stack.pop();
        addLine(top.close);
      }
    }
  }
  lines.push("");
  return new Listing(lines.join("\n"), links);
}
