import { decodeLatin1 } from "@vm/binary";
import { childId, type Part, type Parts } from "./part.js";
import { shownChildren } from "./run.js";

/** A search offers a pause after so many parts. */
const PARTS_BETWEEN_PAUSES = 500;

/** The ids of the parts that mention a text: the function of that name, other functions, the rest. */
export function* searchParts(root: Part, text: string): Generator<string | undefined> {
  const wanted = text.toLowerCase();
  const isScope = ({ role }: Part): boolean => role === "scope";
  const others: string[] = [];
  for (const found of walk(
    root,
    isScope,
    (part) => part.role === "function" && mentions(part, wanted),
  )) {
    if (found && found.part.label.toLowerCase() !== wanted) others.push(found.id);
    else yield found?.id;
  }
  yield* others;
  for (const found of walk(
    root,
    () => true,
    (part) => part.role !== "function" && mentions(part, wanted),
  ))
    yield found?.id;
}

function mentions(part: Part, wanted: string): boolean {
  const has = (text: string): boolean => text.toLowerCase().includes(wanted);
  // A value's meaning repeats the values inside it, which are found by themselves.
  if (part.syntax && part.hasChildren) return false;
  if (has(part.syntax ? part.meaning() : `${part.label} ${part.meaning()}`)) return true;
  // A meaning may be cut short.
  const value = part.slot?.value;
  if (value instanceof Uint8Array) return has(decodeLatin1(value));
  return typeof value === "string" && has(value);
}

function* walk(
  root: Part,
  enters: (part: Part) => boolean,
  matches: (part: Part) => boolean,
): Generator<{ id: string; part: Part } | undefined> {
  const stack: { parts: Parts; index: number }[] = [{ parts: shownChildren(root), index: -1 }];
  for (let count = 1, top = stack.at(-1); top; top = stack.at(-1), count++) {
    const part = ++top.index < top.parts.length ? top.parts.at(top.index) : undefined;
    if (part && matches(part))
      yield { id: stack.reduce((id, { index }) => childId(id, index), ""), part };
    if (count % PARTS_BETWEEN_PAUSES === 0) yield undefined;
    if (!part) stack.pop();
    else if (part.hasChildren && enters(part))
      stack.push({ parts: shownChildren(part), index: -1 });
  }
}
