import { decodeLatin1, type Reader } from "@vm/binary";
import type { DataspaceHeader } from "../header.js";
import { MAX_DEPTH, MAX_ITEMS } from "../limits.js";
import type { DopeVector, Layout, TableRecord, Type, Value, Variable } from "../model.js";
import { FILL } from "./layout.js";
import { DOPE_VECTOR_SIZE, FREE_MUTEX, IS_ZERO, SCALARS, TYPE_NAMES, type Item } from "./types.js";
import { QUIET_NAN } from "./write.js";

const RECORD_SIZE = 4;

/** Reads the table of contents and the defaults. No byte of an array may belong to another. */
export class DataspaceReader {
  readonly #layout: Layout;
  readonly #isUsed: Uint8Array;
  readonly #claimed = new Set([0]);
  readonly #tableStart: number;
  #dynamicStart = 0;
  #nextId = 0;
  #itemCount = 0;

  constructor(
    private readonly reader: Reader,
    private readonly header: DataspaceHeader,
  ) {
    const { initialSize, staticSize, dynamicSize, head, tail, dopeVectorOffset } = header;
    const sizes = { initialSize, staticSize, dynamicSize, head, tail, dopeVectorOffset };
    const lists = { records: [], dopeVectors: [], arrays: [], nanBits: [], filler: [] };
    this.#layout = { ...sizes, ...lists, padding: [FILL, FILL] };
    this.#isUsed = new Uint8Array(dynamicSize);
    this.#tableStart = reader.offset;
  }

  read(): { dataspace: Variable[]; layout: Layout } {
    const { reader, header } = this;
    const layout = this.#layout;
    layout.records = reader.list("records", header.count, RECORD_SIZE, readRecord);
    const roots: Item[] = [];
    while (this.#nextId < header.count) roots.push(this.#readItem(0));

    const staticStart = reader.take(header.dynamicOffset, "staticDefaults");
    this.#dynamicStart = reader.take(header.dynamicSize, "dynamicDefaults");
    this.#readDopeVectors();
    reader.offset = staticStart;
    const dataspace = roots.map((item, index): Variable => {
      reader.path.push("dataspace", index);
      const value = this.#readStatic(item);
      reader.path.length -= 2;
      const variable = { name: `v${item.id}`, type: typeOf(item) };
      return isDefault(item, value) ? variable : { ...variable, value };
    });
    if (reader.offset !== this.#dynamicStart) {
      const size = reader.offset - staticStart;
      const reason = `the static defaults take ${size} bytes, not the stated ${header.dynamicOffset}`;
      reader.fail("invalid", reason, staticStart, "staticDefaults");
    }

    reader.bytes(header.dynamicSize).forEach((byte, offset) => {
      if (!this.#isUsed[offset] && byte !== FILL) layout.filler.push([offset, byte]);
    });
    if (layout.nanBits.every((bits) => bits === QUIET_NAN)) layout.nanBits = [];
    return { dataspace, layout };
  }

  #readItem(depth: number): Item {
    const id = this.#nextId++;
    const refuse = (code: "invalid" | "limit", reason: string): never =>
      this.reader.fail(code, reason, this.#tableStart + id * RECORD_SIZE, "records");
    const [type, , descriptor] =
      this.#layout.records.at(id) ?? refuse("invalid", "the table ends inside an array or cluster");
    const kind = TYPE_NAMES.at(type) ?? refuse("invalid", `there is no type ${type}`);
    if (depth > MAX_DEPTH) refuse("limit", `types nest more than ${MAX_DEPTH} deep`);
    const parts: Item[] = [];
    const count = kind === "cluster" ? descriptor : Number(kind === "array");
    while (parts.length < count) parts.push(this.#readItem(depth + 1));
    return { id, kind, parts };
  }

  #readDopeVectors(): void {
    const { reader } = this;
    const { dopeVectors, dopeVectorOffset } = this.#layout;
    reader.path.push("dopeVectors");
    do {
      this.#seek(dopeVectorOffset + dopeVectors.length * DOPE_VECTOR_SIZE, DOPE_VECTOR_SIZE);
      dopeVectors.push(reader.field(dopeVectors.length, readDopeVector));
    } while (dopeVectors.length < dopeVectors[0][2]);
    reader.path.pop();
  }

  /** Moves to an address of the brick's memory, and notes that its bytes are spoken for. */
  #seek(address: number, size: number): void {
    const offset = address - this.header.staticSize;
    if (offset < 0 || offset + size > this.#isUsed.length) {
      this.reader.fail("invalid", `address ${address} is outside the dynamic defaults`);
    }
    this.reader.offset = this.#dynamicStart + offset;
    if (this.#isUsed.subarray(offset, offset + size).includes(1)) {
      this.reader.fail("invalid", `two items overlap at address ${address}`);
    }
    this.#isUsed.fill(1, offset, offset + size);
  }

  #readStatic(item: Item): Value {
    if (item.kind === "cluster") return item.parts.map((part) => this.#readStatic(part));
    const isZero = this.#layout.records[item.id][1] & IS_ZERO;
    return isZero && item.kind !== "array" ? 0 : this.#readLeaf(item, "value");
  }

  #readElement(item: Item, base: number): Value {
    const { id, kind, parts } = item;
    if (++this.#itemCount > MAX_ITEMS) this.reader.fail("limit", `more than ${MAX_ITEMS} values`);
    if (kind === "cluster") return parts.map((part) => this.#readElement(part, base));
    if (kind === "void") return 0;
    this.#seek(base + this.#layout.records[id][2], kind === "array" ? 2 : SCALARS[kind].size);
    return this.#readLeaf(item);
  }

  #readLeaf(item: Item, name?: string): Value {
    const { reader } = this;
    const { kind } = item;
    if (kind === "array") return this.#readArray(item.parts[0], reader.u16(name && "dopeVector"));
    if (kind === "void" || kind === "cluster") return 0;
    const value = reader[SCALARS[kind].access](name);
    if (Number.isNaN(value))
      this.#layout.nanBits.push(reader.view.getUint32(reader.offset - 4, true));
    return value;
  }

  #readArray(element: Item, index: number): Value {
    const { reader } = this;
    const after = reader.offset;
    const vector = this.#layout.dopeVectors.at(index);
    if (!vector || this.#claimed.has(index)) {
      const reason = vector ? "belongs to another array" : "does not exist";
      return reader.fail("invalid", `dope vector ${index} ${reason}`, after - 2);
    }
    this.#claimed.add(index);
    this.#layout.arrays.push(index);
    const [offset, size, length] = vector;
    const values = Array.from({ length }, (_, at) =>
      this.#readElement(element, offset + at * size),
    );
    reader.offset = after;
    if (element.kind !== "ubyte") return values;
    const text = decodeLatin1(Uint8Array.from(values as number[]));
    return /^[\t\n\r -~]*\0$/.test(text) ? text.slice(0, -1) : values;
  }
}

function readRecord(reader: Reader): TableRecord {
  return [reader.u8("type"), reader.u8("flags"), reader.u16("descriptor")];
}

function readDopeVector(reader: Reader): DopeVector {
  const u16 = (name: string): number => reader.u16(name);
  return [u16("offset"), u16("elementSize"), u16("count"), u16("backPointer"), u16("link")];
}

function typeOf({ kind, parts }: Item): Type {
  if (kind === "array") return { array: typeOf(parts[0]) };
  return kind === "cluster" ? { cluster: parts.map((part) => ({ type: typeOf(part) })) } : kind;
}

function isDefault({ kind, parts }: Item, value: Value): boolean {
  if (!Array.isArray(value)) return Object.is(value, kind === "mutex" ? FREE_MUTEX : 0);
  return kind === "array" ? value.length === 0 : value.every((it, at) => isDefault(parts[at], it));
}
