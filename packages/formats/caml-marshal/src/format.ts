import { encodeUtf8, formatBigint } from "@vm/binary";
import { nameOf } from "./custom.js";
import type { Leaf, Value } from "./model.js";
import { TextBuffer } from "./text-buffer.js";
import { toTree, type Tree } from "./tree.js";

const SUFFIXES = { int32: "l", int64: "L", nativeint: "n" };
const ESCAPES: Partial<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  '"': '\\"',
  "\\": "\\\\",
};
/** How each byte is written in a string. */
const BYTE_TEXTS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  const isPlain = /[ -~]/.test(character);
  return ESCAPES[character] ?? (isPlain ? character : `\\${String(byte).padStart(3, "0")}`);
});
/** So many characters of a string are escaped at a time. */
const PIECE_SIZE = 4096;

/** Trees that are printed one after another, between two marks. */
type Sequence = [open: string, items: Tree[], separator: string, close: string];

/**
 * Prints a value on one line, in OCaml's syntax as far as its untyped shape allows. A block is a
 * tuple, after its tag if that is not 0. `#1=` names a shared object, and `#1` stands for it.
 */
export function format(value: Value): string {
  return formatUpTo(value, Infinity);
}

/** Like {@link format}, but longer text is cut at `maxLength` and ends with "…". The rest is never printed. */
export function formatUpTo(value: Value, maxLength: number): string {
  const text = new TextBuffer();
  const stack = [{ items: [toTree(value)], index: 0, separator: "", close: "" }];
  let room = maxLength;
  const add = (part: string): void => {
    room -= part.length;
    text.add(part);
  };

  for (let top = stack.at(-1); top && room >= 0; top = stack.at(-1)) {
    if (top.index === top.items.length) {
      add(top.close);
      stack.pop();
      continue;
    }
    if (top.index > 0) add(top.separator);
    const shape = shapeOf(top.items[top.index++], Math.max(0, room));
    if (typeof shape === "string") {
      add(shape);
    } else {
      const [open, items, separator, close] = shape;
      add(open);
      stack.push({ items, index: 0, separator, close });
    }
  }
  return room < 0 ? `${text.toString().slice(0, maxLength)}…` : text.toString();
}

/** A tree's text, or what it is a sequence of. Past `room` characters, a text may be cut short. */
function shapeOf(tree: Tree, room: number): string | Sequence {
  if (typeof tree !== "object") return String(tree);
  if (Array.isArray(tree)) return ["(", tree, ", ", ")"];
  switch (tree.type) {
    case "block":
      return [`tag${tree.tag}(`, tree.fields, ", ", ")"];
    case "list":
      if (tree.tail === undefined) return ["[", tree.items, "; ", "]"];
      return ["(", [...tree.items, tree.tail], " :: ", ")"];
    case "shared":
      return [`#${tree.id}=`, [tree.value], "", ""];
    case "infix":
      return [`<infix ${tree.offset} `, [tree.closure], "", ">"];
    case "ref":
      return `#${tree.id}`;
    default:
      return formatLeaf(tree, room);
  }
}

function formatLeaf(leaf: Leaf, room: number): string {
  switch (leaf.type) {
    case "string":
      return quote(leaf.value, room);
    case "float":
      return formatFloat(leaf.value);
    case "floats":
      return `[|${leaf.values.map(formatFloat).join("; ")}|]`;
    case "bigarray":
      return `<bigarray ${leaf.kind} ${leaf.dimensions.join("×")}>`;
    case "code":
      return `<code ${leaf.offset}>`;
    case "zarith":
      return `${formatBigint(leaf.value)}z`;
    case "custom":
    case "opaque":
      return `<custom ${quote(nameOf(leaf), room)}>`;
    default:
      return `${leaf.value}${SUFFIXES[leaf.type]}`;
  }
}

function formatFloat(value: number): string {
  if (!Number.isFinite(value))
    return Number.isNaN(value) ? "nan" : value > 0 ? "infinity" : "neg_infinity";
  return Object.is(value, -0) ? "-0." : String(value).replace(/^-?\d+$/, "$&.");
}

export function quote(value: string | Uint8Array, room: number): string {
  let text = "";
  for (let start = 0, end; start < value.length && text.length <= room; start = end) {
    end = start + PIECE_SIZE;
    if (typeof value !== "string") {
      text += escapeBytes(value.subarray(start, end));
      continue;
    }
    // A surrogate pair stays in one piece.
    if ((value.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    text += value
      .slice(start, end)
      .replace(/[\p{C}"\\]+/gu, (run) =>
        escapeBytes(encodeUtf8(run) ?? new TextEncoder().encode(run)),
      );
  }
  return `"${text}"`;
}

function escapeBytes(bytes: Uint8Array): string {
  const pieces = new Array<string>(bytes.length);
  for (let index = 0; index < bytes.length; index++) pieces[index] = BYTE_TEXTS[bytes[index]];
  return pieces.join("");
}
