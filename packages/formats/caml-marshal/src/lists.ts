import type { Text, Value } from "./model.js";

/** An OCaml `string`. */
export function text(value: Text["value"]): Text {
  return { type: "string", value };
}

/** An OCaml `list` of the items. */
export function list(items: readonly Value[]): Value {
  return items.reduceRight<Value>((tail, item) => [item, tail], 0);
}

/** The items of an OCaml `list`. Undefined for any other value, and for a list that never ends. */
export function itemsOf(value: Value): Value[] | undefined {
  const items: Value[] = [];
  // Brent's test for a cycle: a mark is left at each power of two.
  let mark: Value = 0;
  let cell = value;
  for (; Array.isArray(cell) && cell.length === 2 && cell !== mark; cell = cell[1]) {
    const count = items.push(cell[0]);
    if ((count & (count - 1)) === 0) mark = cell;
  }
  return cell === 0 ? items : undefined;
}

/** The fields of any block. Undefined for a value that is none. */
export function fieldsOf(value: Value | undefined): Value[] | undefined {
  if (typeof value !== "object") return undefined;
  return Array.isArray(value) ? value : value.type === "block" ? value.fields : undefined;
}

/** The text of a `string` that is UTF-8. Undefined for any other value. */
export function textOf(value: Value | undefined): string | undefined {
  const isText = typeof value === "object" && "type" in value && value.type === "string";
  return isText && typeof value.value === "string" ? value.value : undefined;
}
