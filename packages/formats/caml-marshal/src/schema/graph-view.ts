import type { DecodeErrorCode } from "@vm/binary";
import { fieldsOf } from "../lists.js";
import type { Value } from "../model.js";
import { describeValue } from "./plain-leaves.js";
import { tagOf } from "./tags.js";
import type { Type } from "./type.js";
import { Walk } from "./walk.js";

/** A field of a block. An integer has no identity, so this is how an error says which one it means. */
export type Slot = [fields: Value[], index: number];

/** What is wrong with a decoded value. The caller knows the bytes, and makes a `DecodeError` of it. */
export class Complaint extends Error {
  constructor(
    readonly code: DecodeErrorCode,
    readonly slot: Slot,
    readonly path: string,
    readonly reason: string,
  ) {
    super(reason);
  }
}

/** How many values may be made. One budget serves all the values of a file. */
export interface Budget {
  left: number;
}

/** Looks at the parts of a decoded value, checks their shapes, and knows where it is. */
export class GraphView extends Walk {
  #fields: Value[] = [];
  #index = 0;

  constructor(
    /** The objects that more than one way leads to. */
    readonly shared: Set<Value>,
    private readonly budget: Budget,
  ) {
    super();
  }

  /** A block's field, which any complaint is about from now on. */
  at(fields: Value[], index: number): Value {
    this.#fields = fields;
    this.#index = index;
    return fields[index];
  }

  spend(count: number): void {
    this.budget.left -= count;
    if (this.budget.left >= 0) return;
    const reason = "with its shared parts copied, the data has too many values; raise maxValues";
    this.fail("limit", reason);
  }

  complaint(code: DecodeErrorCode, reason: string): Complaint {
    return new Complaint(code, [this.#fields, this.#index], this.path, reason);
  }

  fail(code: DecodeErrorCode, reason: string): never {
    throw this.complaint(code, reason);
  }

  mismatch(value: Value, type: Type, detail = ""): never {
    const found = describeValue(value, type.shape);
    return this.fail("invalid", `expected ${type.name}${detail && ` (${detail})`}, found ${found}`);
  }

  /** The fields of a block that is a value of the type, or a part of one. */
  fields(value: Value, size: number, type: Type, tag = 0): Value[] {
    const fields = fieldsOf(value);
    return fields?.length === size && tagOf(value) === tag ? fields : this.mismatch(value, type);
  }

  integer(fields: Value[], index: number, type: Type): number {
    const value = this.at(fields, index);
    return typeof value === "number" ? value : this.mismatch(value, type);
  }

  /** The cells of a list or a bucket, each of which has the next as its last field. */
  chain(first: Value, size: number, type: Type): Value[][] {
    const cells: Value[][] = [];
    let met: Set<Value> | undefined;
    for (let value = first; value !== 0;) {
      const cell = this.fields(value, size, type);
      this.spend(1);
      if (this.shared.has(cell)) {
        if (met?.has(cell)) this.fail("unsupported", `this ${type.name} is cyclic, and has no end`);
        (met ??= new Set()).add(cell);
      }
      if (met) this.shareFields(cell, 0, size - 1);
      cells.push(cell);
      value = this.at(cell, size - 1);
    }
    return cells;
  }

  /** A collection's node may be part of several, whose items must then be the same objects. */
  shareFields(node: Value[], start: number, end: number): void {
    for (let at = start; at < end; at++)
      if (typeof node[at] === "object") this.shared.add(node[at]);
  }
}
