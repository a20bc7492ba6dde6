import { escapeControls } from "@vm/asm";
import { formatLeaf, formatLongLeaf, isContainer, LEAF_PIECE_SIZE } from "./tagged.js";

/** A value whose JSON is no longer than this stays on one line. */
const LINE_WIDTH = 120;
/** Indentation stops growing here, or a deep model's text would be quadratic in its depth. */
const DEEPEST_INDENT = 24;
const NEW_LINES = Array.from(
  { length: DEEPEST_INDENT + 1 },
  (_, depth) => `\n${"  ".repeat(depth)}`,
);
const PIECE_SIZE = 65536;
const PLAIN_WORD = /^\w*$/;
/** No line has room for an integer of more bits. */
const LINE_BITS = 4 * LINE_WIDTH;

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
      if (isContainer(value)) {
        const line = roomAfter(value, LINE_WIDTH) >= 0 ? formatInline(value) : undefined;
        const fits = line !== undefined && line.length <= LINE_WIDTH;
        if (!fits) stack.push(open(value));
        text += fits ? line : Array.isArray(value) ? "[" : "{";
      } else if (hasLength(value) && value.length > LEAF_PIECE_SIZE) {
        yield escapeControls(text);
        text = "";
        for (const piece of formatLongLeaf(value)) yield escapeControls(piece);
      } else {
        text += formatLeaf(value);
      }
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
  return keys ? `${quote(keys[index])}: ` : "";
}

function newLine(depth: number): string {
  return NEW_LINES[Math.min(depth, DEEPEST_INDENT)];
}

/** Most texts of a model are plain words, for which this is quicker than `JSON.stringify`. */
function quote(text: string): string {
  return PLAIN_WORD.test(text) ? `"${text}"` : JSON.stringify(text);
}

function hasLength(value: unknown): value is string | Uint8Array {
  return typeof value === "string" || value instanceof Uint8Array;
}

/**
 * At most how much of `room` a value leaves on its line. It makes no text, and stops as soon as the
 * room is gone, so trying each level of a large or deep model costs little.
 */
function roomAfter(value: unknown, room: number): number {
  if (typeof value === "string") return room - value.length - 2;
  // A character of UTF-8 has up to three bytes for each of its places in a string.
  if (value instanceof Uint8Array) return room - value.length / 3;
  if (typeof value === "bigint" && BigInt.asIntN(LINE_BITS, value) !== value) return -1;
  if (!isContainer(value)) return room - 1;
  if (Array.isArray(value)) {
    let left = room - 2 * value.length;
    for (let at = 0; at < value.length && left >= 0; at++) left = roomAfter(value[at], left);
    return left;
  }
  let left = room - 2;
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined && left >= 0) left = roomAfter(member, left - key.length - 6);
  }
  return left;
}

/** The value on one line. */
function formatInline(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (!isContainer(value)) return formatLeaf(value);
  let text = "";
  if (Array.isArray(value)) {
    for (const item of value) text += `${text && ", "}${formatInline(item)}`;
    return `[${text}]`;
  }
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined) text += `${text && ", "}${quote(key)}: ${formatInline(member)}`;
  }
  return `{ ${text} }`;
}
