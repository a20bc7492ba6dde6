import { recurse, type Recursion } from "@vm/binary";
import type { Leaf, Value } from "./model.js";
import { toTree, type Tree } from "./tree.js";

const SUFFIXES = { int32: "l", int64: "L", nativeint: "n" };
const ESCAPES: Partial<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  '"': '\\"',
  "\\": "\\\\",
};

/**
 * Prints a value on one line, in OCaml's syntax as far as its untyped shape allows. A block is a
 * tuple, after its tag if that is not 0. `#1=` names a shared object, and `#1` stands for it.
 */
export function format(value: Value): string {
  const parts: string[] = [];

  function* sequence(
    open: string,
    items: Tree[],
    separator: string,
    close: string,
  ): Recursion<Tree, void> {
    parts.push(open);
    for (const [index, item] of items.entries()) {
      if (index > 0) parts.push(separator);
      yield item;
    }
    parts.push(close);
  }

  recurse(toTree(value), function* (tree): Recursion<Tree, void> {
    if (typeof tree !== "object") parts.push(String(tree));
    else if (Array.isArray(tree)) yield* sequence("(", tree, ", ", ")");
    else if (tree.type === "block") yield* sequence(`tag${tree.tag}(`, tree.fields, ", ", ")");
    else if (tree.type === "list" && tree.tail === undefined)
      yield* sequence("[", tree.items, "; ", "]");
    else if (tree.type === "list")
      yield* sequence("(", [...tree.items, tree.tail ?? 0], " :: ", ")");
    else if (tree.type === "shared") yield* sequence(`#${tree.id}=`, [tree.value], "", "");
    else if (tree.type === "infix")
      yield* sequence(`<infix ${tree.offset} `, [tree.closure], "", ">");
    else parts.push(tree.type === "ref" ? `#${tree.id}` : formatLeaf(tree));
  });
  return parts.join("");
}

function formatLeaf(leaf: Leaf): string {
  switch (leaf.type) {
    case "string":
      return quote(leaf.value);
    case "float":
      return formatFloat(leaf.value);
    case "floats":
      return `[|${leaf.values.map(formatFloat).join("; ")}|]`;
    case "bigarray":
      return `<bigarray ${leaf.kind} ${leaf.dimensions.join("×")}>`;
    case "code":
      return `<code ${leaf.offset}>`;
    default:
      return `${leaf.value}${SUFFIXES[leaf.type]}`;
  }
}

function formatFloat(value: number): string {
  if (!Number.isFinite(value))
    return Number.isNaN(value) ? "nan" : value > 0 ? "infinity" : "neg_infinity";
  return Object.is(value, -0) ? "-0." : String(value).replace(/^-?\d+$/, "$&.");
}

function quote(value: string | Uint8Array): string {
  const escapeByte = (byte: number): string => {
    const character = String.fromCharCode(byte);
    return (
      ESCAPES[character] ??
      (/[ -~]/.test(character) ? character : `\\${String(byte).padStart(3, "0")}`)
    );
  };
  const escapeAll = (bytes: Uint8Array): string => Array.from(bytes, escapeByte).join("");
  if (typeof value !== "string") return `"${escapeAll(value)}"`;
  return `"${value.replace(/[\p{C}"\\]/gu, (character) => escapeAll(new TextEncoder().encode(character)))}"`;
}
