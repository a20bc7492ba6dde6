import { paddingFor } from "@vm/binary";
import type { DopeVector, Layout, TableRecord } from "../model.js";
import { NONE } from "../opcodes.js";
import { arrange, DOPE_VECTOR_SIZE, elementSize, IS_ZERO, TYPE_NAMES } from "./types.js";
import type { Item, PlainValue } from "./types.js";

/** The variables of a program, numbered and filled in. */
export interface Dataspace {
  /** The variables. */
  roots: Item[];
  /** Every record, by its id. */
  all: Item[];
  /** What each variable holds at the start. */
  values: PlainValue[];
}

export const FILL = 0xff;
const DATA_ALIGNMENT = 4;
const LINK = 4;

/** Visits every scalar and array, an array before its elements. */
function walk(item: Item, value: PlainValue, visit: (item: Item, value: PlainValue) => void): void {
  if (item.kind !== "cluster") visit(item, value);
  if (typeof value === "number") return;
  value.forEach((part, index) => walk(item.parts[item.kind === "array" ? 0 : index], part, visit));
}

function arraysOf({ roots, values }: Dataspace): [item: Item, count: number][] {
  const arrays: [Item, number][] = [];
  roots.forEach((root, index) =>
    walk(root, values[index], (item, value) => {
      if (typeof value !== "number") arrays.push([item, value.length]);
    }),
  );
  return arrays;
}

/** Places variables in their order, then the arrays' data, then the dope vectors, as LEGO does. */
export function layOut(dataspace: Dataspace): Layout {
  const { roots, all, values } = dataspace;
  const offsets: number[] = [];
  const { size } = arrange(roots, offsets);
  const staticSize = size + paddingFor(size, DATA_ALIGNMENT);
  for (const { kind, parts } of all) if (kind === "array") arrange(parts, offsets);
  const records = all.map(({ id, kind, parts }): TableRecord => {
    return [TYPE_NAMES.indexOf(kind), 0, kind === "cluster" ? parts.length : offsets[id]];
  });
  roots.forEach((root, index) =>
    walk(root, values[index], ({ id, name }, value) => {
      if (name !== undefined && Object.is(value, 0)) records[id][1] = IS_ZERO;
    }),
  );

  let end = staticSize;
  const vectors = arraysOf(dataspace).map(([item, count]): DopeVector => {
    const each = elementSize(item);
    const offset = count > 0 ? end : NONE;
    end += each * count + paddingFor(each * count, DATA_ALIGNMENT);
    return [offset, each, count, item.name === undefined ? NONE : offsets[item.id], NONE];
  });
  const dopeVectors = [[end, DOPE_VECTOR_SIZE, vectors.length + 1, NONE, NONE], ...vectors];
  const order = [...dopeVectors.keys()].sort((a, b) => dopeVectors[a][0] - dopeVectors[b][0]);
  order.forEach((index, position) => (dopeVectors[index][LINK] = order.at(position + 1) ?? NONE));
  const initialSize = end + dopeVectors.length * DOPE_VECTOR_SIZE;
  return {
    initialSize,
    staticSize,
    dynamicSize: initialSize - staticSize,
    head: order[0],
    tail: order[order.length - 1],
    dopeVectorOffset: end,
    records,
    dopeVectors: dopeVectors as DopeVector[],
    arrays: vectors.map((_, index) => index + 1),
    nanBits: [],
    filler: [],
    padding: [FILL, FILL],
  };
}

/** Whether a layout was made for these types and these lengths of arrays. */
export function fits({ records, dopeVectors, arrays }: Layout, dataspace: Dataspace): boolean {
  const counts = arraysOf(dataspace).map(([, count]) => count);
  return (
    records.length === dataspace.all.length &&
    dataspace.all.every(({ id, kind, parts }) => {
      const [type, , descriptor] = records[id];
      return TYPE_NAMES[type] === kind && (kind !== "cluster" || descriptor === parts.length);
    }) &&
    arrays.length === counts.length &&
    counts.every((count, index) => dopeVectors.at(arrays[index])?.[2] === count)
  );
}
