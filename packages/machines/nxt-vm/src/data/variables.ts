import { encodeLatin1 } from "@vm/binary";
import { cells, OptionError, type Cell, type Scalar } from "@vm/machine";
import { SCALARS, type Item, type PlainValue, type ScalarType } from "@vm/nxt-rxe";
import { textOf, type Context } from "../code/context.js";
import type { Memory } from "./memory.js";
import { isInteger, narrow } from "./scalars.js";

type Named = Item & { name: string };

/** A cluster shows as its fields. The assembler's constants are named by their values. */
function isVariable(item: Item): item is Named {
  return /^[a-z_]/i.test(item.name ?? "") && item.kind !== "cluster";
}

function holdsBytes({ kind, parts }: Item): boolean {
  return kind === "array" && parts[0].kind === "ubyte";
}

/** Bytes are text if their only zero is the last. */
function asText(item: Item, value: PlainValue[]): string | undefined {
  const isText = holdsBytes(item) && value.length > 0 && value.indexOf(0) === value.length - 1;
  return isText ? textOf(value as number[]) : undefined;
}

/** Each variable's value by its name. Text and arrays are JSON. */
export function valuesOf({ program, memory }: Context): Record<string, Scalar> {
  const entries = program.all.filter(isVariable).map((item): [string, Scalar] => {
    const value = memory.load(item);
    const isNumber = typeof value === "number";
    return [item.name, isNumber ? value : JSON.stringify(asText(item, value) ?? value)];
  });
  return Object.fromEntries(entries);
}

/** The variables, for a debugger. Numbers can be set, and an array of bytes can be set to text. */
export function cellsOf({ program, memory }: Context): Cell[] {
  return program.all.filter(isVariable).map((item): Cell => {
    const { name, kind } = item;
    const value = memory.load(item);
    if (typeof value !== "number") {
      const shown = { name, value: asText(item, value) ?? JSON.stringify(value) };
      return holdsBytes(item) ? { ...shown, set: (text) => setText(memory, item, text) } : shown;
    }
    if (kind === "float") return { name, value, set: (given) => setFloat(memory, item, given) };
    if (!isInteger(item)) return { name, value };
    const width = 8 * SCALARS[kind as ScalarType].size;
    return cells.bits(name, value, width, (bits) => memory.put(item, narrow(Number(bits), kind)));
  });
}

function setFloat(memory: Memory, item: Named, value: Scalar): void {
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new OptionError(`${item.name} takes a number, but not ${String(value)}`);
  }
  memory.put(item, Number(value));
}

function setText(memory: Memory, item: Named, text: Scalar): void {
  const bytes = typeof text === "string" ? encodeLatin1(`${text}\0`) : undefined;
  if (!bytes) throw new OptionError(`${item.name} takes Latin-1 text, but not ${String(text)}`);
  const elements = Array.from(bytes);
  if (!memory.canHold(item, elements)) {
    throw new OptionError(`the pool has no room for ${bytes.length} bytes in ${item.name}`);
  }
  memory.put(item, elements);
}
