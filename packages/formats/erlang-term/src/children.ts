import type { PathStep } from "@vm/binary";
import type { List, LocalFun, MapTerm, NativeRecord, OldFun, Term, Tuple } from "./model.js";

/** A term that holds terms of any kind. They always come last in its encoding. */
export type Container = Tuple | List | MapTerm | NativeRecord | LocalFun | OldFun;

/** Where in the model a container keeps its child number `index` of `count`. */
export function pathToChild(container: Container, index: number, count: number): PathStep[] {
  switch (container.type) {
    case "tuple":
      return ["elements", index];
    case "list":
      return index < count - 1 ? ["elements", index] : ["tail"];
    case "map":
      return ["entries", index >> 1, index & 1];
    case "record":
      return ["fields", index, 1];
    default:
      return ["free", index];
  }
}

/** A list's elements and its improper tail, however its encoding splits it into parts. */
export function flattenList(list: Term): { elements: Term[]; tail?: Term } {
  if (list.type === "list" && !list.tail) return list;
  const elements: Term[] = [];
  let rest: Term | undefined = list;
  for (; rest?.type === "list"; rest = rest.tail) {
    for (const element of rest.elements) elements.push(element);
  }
  if (rest?.type !== "string") return rest ? { elements, tail: rest } : { elements };
  for (const character of rest.value) {
    elements.push({ type: "integer", value: character.codePointAt(0) ?? 0 });
  }
  return { elements };
}
