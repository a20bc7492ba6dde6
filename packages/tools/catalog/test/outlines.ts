import { readFileSync } from "node:fs";
import { findSystem, identify, openBinary } from "../src/index.js";

export const openStored = (id) =>
  openBinary(readFileSync(new URL(`stored/${id}.1.bin`, import.meta.url)), findSystem(id));

export const openFile = (bytes, name = "") => openBinary(bytes, identify(bytes, name));

/** Every node of an outline, each before its children. */
export function nodesOf(outline, id = "") {
  return outline.children(id).flatMap((node) => [node, ...nodesOf(outline, node.id)]);
}

/** The node that some labels lead to. */
export function at(outline, ...labels) {
  let id = "";
  for (const label of labels) {
    const node = outline.children(id).find((child) => child.label === label);
    if (!node) throw new Error(`there is no ${label} in ${labels.join(" › ")}`);
    id = node.id;
  }
  return outline.details(id);
}

export const rowsOf = (outline, id) =>
  outline.children(id).map(({ label, meaning }) => `${label} ${meaning}`);

export const matchesOf = (outline, text) =>
  [...outline.search(text)].filter(Boolean).map((id) => outline.details(id));

/** The file in which the first value that is typed as `old` is `text`. */
export function replaced(binary, old, text) {
  const node = matchesOf(binary.outline, old).find(({ value }) => value?.text === old);
  return binary.withValue(node.id, text);
}
