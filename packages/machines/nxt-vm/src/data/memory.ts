import { paddingFor, type Reader, type Writer } from "@vm/binary";
import { GuestError, stored } from "@vm/machine";
import { CLUMP_RECORD_SIZE, DOPE_VECTOR_SIZE, elementSize, POOL_SIZE } from "@vm/nxt-rxe";
import type { Item, Linked, PlainValue } from "@vm/nxt-rxe";
import { LinearMemory } from "@vm/wasm";
import { narrow } from "./scalars.js";

const ARRAY_ALIGNMENT = 4;
/** The most elements that a file can give an array, even if they take no bytes. */
const MAX_STORED_LENGTH = 0xffff;

/** The variables of a running program, and how much of the pool they take. */
export class Memory {
  /** Each integer, by its id. */
  integers: Int32Array;
  /** Each float, in the same cells. */
  floats: Float32Array;
  /** What holds the cells. They move when compiled code comes to share it. */
  readonly linear: LinearMemory;
  /** Each array, by its id. */
  readonly arrays: PlainValue[][];
  /** The bytes of the pool that are in use. */
  used: number;
  readonly #sizes: Int32Array;
  readonly #strides: number[];
  readonly #isFlat: boolean[];
  readonly #program: Linked;

  constructor(program: Linked) {
    this.#program = program;
    const { all, roots, values, layout, clumps } = program;
    // The cell after the variables' stands for NOT_A_DS_ID, and stays zero.
    this.linear = new LinearMemory((all.length + 1) * Int32Array.BYTES_PER_ELEMENT, (buffer) => {
      this.integers = new Int32Array(buffer);
      this.floats = new Float32Array(buffer);
    });
    this.integers = new Int32Array(this.linear.buffer);
    this.floats = new Float32Array(this.linear.buffer);
    this.arrays = all.map(() => []);
    this.#sizes = new Int32Array(all.length);
    this.#strides = all.map((item) => (item.kind === "array" ? Math.max(1, elementSize(item)) : 0));
    this.#isFlat = all.map(({ parts }) => !parts.some(hasArray));
    this.used = layout.staticSize + clumps.length * CLUMP_RECORD_SIZE + DOPE_VECTOR_SIZE;
    this.replaceAll(roots.map((_, index) => structuredClone(values[index])));
  }

  /** A variable's value. An array is not copied. */
  load({ id, kind, parts }: Item): PlainValue {
    switch (kind) {
      case "array":
        return this.arrays[id];
      case "cluster":
        return parts.map((part) => this.load(part));
      case "float":
        return this.floats[id];
      default:
        return kind === "ulong" || kind === "mutex" ? this.integers[id] >>> 0 : this.integers[id];
    }
  }

  /** Gives a variable a value that is already of its type, and that nothing else holds. */
  store(item: Item, value: PlainValue): void {
    this.put(item, value);
    if (this.used > POOL_SIZE) this.reserve(0);
  }

  /** Faults unless the pool has so many more bytes. */
  reserve(size: number): void {
    if (this.used + size <= POOL_SIZE) return;
    const reason = `the data would take ${this.used + size} bytes, and the pool has ${POOL_SIZE}`;
    throw new GuestError("memory", reason);
  }

  /** Faults unless an array can become so large. It keeps the host from building a huge one. */
  reserveFor(array: Item, size: number): void {
    this.reserve(size - this.#sizes[array.id]);
  }

  /** Whether the pool has room for a new value of an array. */
  canHold(array: Item, value: PlainValue): boolean {
    return this.used - this.#sizes[array.id] + this.#sizeOf(array, value) <= POOL_SIZE;
  }

  /** The bytes of an array's element, with the arrays inside it. */
  sizeOfElement(array: Item, element: PlainValue): number {
    return this.#strides[array.id] + this.#sizeOf(array.parts[0], element);
  }

  replaceAll(values: PlainValue[]): void {
    this.#program.roots.forEach((root, index) => this.put(root, values[index]));
  }

  write(writer: Writer): void {
    for (const root of this.#program.roots) writeValue(writer, root, this.load(root));
  }

  read(reader: Reader): PlainValue[] {
    return this.#program.roots.map((root) => readValue(reader, root));
  }

  /** Like {@link store}, but does not check the pool. */
  put(item: Item, value: PlainValue): void {
    const { id, kind, parts } = item;
    if (typeof value === "number") {
      (kind === "float" ? this.floats : this.integers)[id] = value;
    } else if (kind === "cluster") {
      for (let at = 0; at < parts.length; at++) this.put(parts[at], value[at]);
    } else {
      const size = this.#sizeOf(item, value);
      this.used += size - this.#sizes[id];
      this.#sizes[id] = size;
      this.arrays[id] = value;
    }
  }

  /** What a value takes outside its own place. */
  #sizeOf({ id, kind, parts }: Item, value: PlainValue): number {
    if (typeof value === "number") return 0;
    const own = value.length * this.#strides[id];
    let size = kind === "array" ? DOPE_VECTOR_SIZE + own + paddingFor(own, ARRAY_ALIGNMENT) : 0;
    for (let at = 0; !this.#isFlat[id] && at < value.length; at++) {
      size += this.#sizeOf(parts[kind === "array" ? 0 : at], value[at]);
    }
    return size;
  }
}

export function hasArray({ kind, parts }: Item): boolean {
  return kind === "array" || parts.some(hasArray);
}

function writeValue(writer: Writer, { kind, parts }: Item, value: PlainValue): void {
  if (typeof value === "number") return writer.f64(value);
  if (kind === "array") writer.u32(value.length);
  value.forEach((each, at) => writeValue(writer, parts[kind === "array" ? 0 : at], each));
}

function readValue(reader: Reader, { kind, parts }: Item): PlainValue {
  if (kind === "cluster") return parts.map((part) => readValue(reader, part));
  if (kind !== "array") return narrow(stored.number.read(reader), kind);
  const length = reader.u32();
  // The pool is no bound, since a program that has outgrown it keeps its data when it faults.
  if (length > MAX_STORED_LENGTH) reader.checkCount(length, 1);
  return Array.from({ length }, () => readValue(reader, parts[0]));
}
