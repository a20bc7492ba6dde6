import { escapeControls } from "@vm/asm";
import { formatLeaf, isContainer } from "./tagged.js";

/** A value whose JSON is no longer than this stays on one line. */
const LINE_WIDTH = 120;
/** Indentation stops growing here, or a deep model's text would be quadratic in its depth. */
const DEEPEST_INDENT = 24;
const PIECE_SIZE = 65536;

/** An array or object that is being written. */
interface Open {
  /** The key of each value. An array has none. */
  keys: string[] | undefined;
  values: unknown[];
  next: number;
}

/**
 * A model as JSON that states its system and version. It comes in pieces, because the whole can be
 * longer than a string. No character in it can command a terminal.
 */
export function* writeModelFile(
  system: string,
  version: number,
  model: unknown,
): Generator<string> {
  const stack = [open({ system, version, model })];
  let text = "{";
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    if (top.next === top.values.length) {
      stack.pop();
      text += `${newLine(stack.length)}${top.keys ? "}" : "]"}`;
    } else {
      text += `${top.next > 0 ? "," : ""}${newLine(stack.length)}${label(top, top.next)}`;
      const value = top.values[top.next++];
      const line = isContainer(value) ? formatInline(value, LINE_WIDTH) : formatLeaf(value);
      if (line === undefined) stack.push(open(value as object));
      text += line ?? (Array.isArray(value) ? "[" : "{");
    }
    if (text.length < PIECE_SIZE) continue;
    yield escapeControls(text);
    text = "";
  }
  yield escapeControls(`${text}\n`);
}

function open(container: object): Open {
  if (Array.isArray(container)) return { keys: undefined, values: container, next: 0 };
  const record = container as Record<string, unknown>;
  const keys = Object.keys(record).filter((key) => record[key] !== undefined);
  return { keys, values: keys.map((key) => record[key]), next: 0 };
}

function label({ keys }: Open, index: number): string {
  return keys ? `${JSON.stringify(keys[index])}: ` : "";
}

function newLine(depth: number): string {
  return `\n${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}`;
}

/** The value on one line, if that fits. The width also bounds the recursion. */
function formatInline(value: unknown, width: number): string | undefined {
  const isLong = (typeof value === "string" || value instanceof Uint8Array) && value.length > width;
  if (width <= 0 || isLong) return undefined;
  if (!isContainer(value)) return formatLeaf(value);

  const members = open(value);
  let text = members.keys ? "{ " : "[";
  for (const [index, member] of members.values.entries()) {
    text += `${index > 0 ? ", " : ""}${label(members, index)}`;
    const inner = formatInline(member, width - text.length);
    if (inner === undefined) return undefined;
    text += inner;
  }
  text += members.keys ? " }" : "]";
  return text.length <= width ? text : undefined;
}
