import type { Reader, Writer } from "@vm/binary";
import { readFloat, readIndex, writeFloat } from "../codec/fields.js";
import { Fact, type Cell, type Relation } from "./facts.js";
import { conforms, Cons, fieldsOf, Struct, type Datum } from "./values.js";

// A snapshot's values and facts. Each is written once, after its parts, so that sharing survives.

enum Tag {
  Nil,
  Number,
  String,
  Cons,
  Struct,
  Fact,
}

/** A `Map` takes -0 for 0. */
const NEGATIVE_ZERO = Symbol("-0");

function keyOf(cell: Cell): Cell | symbol {
  return Object.is(cell, -0) ? NEGATIVE_ZERO : cell;
}

function partsOf(cell: Cell): readonly Cell[] {
  if (cell instanceof Cons) return [cell.head, cell.tail];
  if (cell instanceof Struct) return cell.members;
  if (!(cell instanceof Fact)) return [];
  return cell.original ? [...cell.fields, cell.original] : cell.fields;
}

export class HeapWriter {
  readonly #cells: Cell[] = [];
  readonly #ids = new Map<Cell | symbol, number>();

  /** Writes a count, and so many references. */
  writeCells(writer: Writer, cells: readonly Cell[]): void {
    writer.u32(cells.length);
    for (const cell of cells) writer.u32(this.#idOf(cell));
  }

  /** Adds a cell and its parts, if they are new. Lists are long, so this does not recurse. */
  #idOf(root: Cell): number {
    const known = this.#ids.get(keyOf(root));
    if (known !== undefined) return known;
    const path = [root];
    while (path.length > 0) {
      const cell = path[path.length - 1];
      const missing = partsOf(cell).find((part) => !this.#ids.has(keyOf(part)));
      if (missing !== undefined) {
        path.push(missing);
        continue;
      }
      this.#ids.set(keyOf(cell), this.#cells.push(cell) - 1);
      path.pop();
    }
    return this.#cells.length - 1;
  }

  write(writer: Writer): void {
    writer.u32(this.#cells.length);
    for (const cell of this.#cells) {
      if (cell === null) {
        writer.u8(Tag.Nil);
      } else if (typeof cell === "number") {
        writer.u8(Tag.Number);
        writeFloat(writer, cell);
      } else if (typeof cell === "string") {
        writer.u8(Tag.String);
        writer.u32(cell.length);
        for (let index = 0; index < cell.length; index++) writer.u16(cell.charCodeAt(index));
      } else {
        this.#writeCompound(writer, cell);
      }
    }
  }

  #writeCompound(writer: Writer, cell: Cons | Struct | Fact): void {
    if (!(cell instanceof Fact)) {
      writer.u8(cell instanceof Cons ? Tag.Cons : Tag.Struct);
      return this.writeCells(writer, partsOf(cell));
    }
    writer.u8(Tag.Fact);
    this.writeCells(writer, cell.fields);
    writer.u8(cell.relation.id);
    writer.i64(cell.count);
    writer.u8(Number(cell.isDraft));
    writer.u8(Number(cell.isResult));
    this.writeCells(writer, cell.original ? [cell.original] : []);
  }
}

export class HeapReader {
  readonly #cells: Cell[] = [];

  constructor(
    private readonly reader: Reader,
    private readonly relations: Relation[],
  ) {
    reader.list("heap", reader.u32(), 1, () => this.#cells.push(this.#readCell()));
  }

  /** Reads a count, and so many references. */
  cells(name: string): Cell[] {
    const { reader } = this;
    return reader.list(name, reader.u32(), 4, () => {
      const id = reader.u32();
      return id < this.#cells.length
        ? this.#cells[id]
        : reader.fail("invalid", `there is no value ${id}`);
    });
  }

  data(name: string): Datum[] {
    return this.cells(name).map((cell) =>
      cell instanceof Fact ? this.reader.fail("invalid", "expected a value, found a fact") : cell,
    );
  }

  facts(name: string): Fact[] {
    return this.cells(name).map((cell) =>
      cell instanceof Fact ? cell : this.reader.fail("invalid", "expected a fact, found a value"),
    );
  }

  #readCell(): Cell {
    const { reader } = this;
    const tag: Tag = reader.u8();
    switch (tag) {
      case Tag.Nil:
        return null;
      case Tag.Number: {
        const value = readFloat(reader);
        return typeof value === "number" ? value : NaN;
      }
      case Tag.String:
        return reader
          .list("text", reader.u32(), 2, () => String.fromCharCode(reader.u16()))
          .join("");
      case Tag.Cons: {
        const parts = this.data("parts");
        const [head, tail] = parts;
        const isList = parts.length === 2 && (tail === null || tail instanceof Cons);
        return isList ? new Cons(head, tail) : reader.fail("invalid", "a list must end in a list");
      }
      case Tag.Struct:
        return new Struct(this.data("members"));
      case Tag.Fact:
        return this.#readFact();
      default:
        return reader.fail("invalid", "unknown kind of value", reader.offset - 1);
    }
  }

  #readFact(): Fact {
    const { reader, relations } = this;
    const fields = fieldsOf(this.data("fields"));
    const fact = new Fact(relations[readIndex(reader, "predicate", relations.length)], fields);
    fact.count = Number(reader.i64());
    fact.isDraft = reader.u8() > 0;
    fact.isResult = reader.u8() > 0;
    fact.original = this.facts("original").at(0);
    const { types, name } = fact.relation;
    const fits =
      fields.length === types.length &&
      (fact.isDraft || types.every((type, at) => conforms(fields[at], type)));
    return fits ? fact : reader.fail("invalid", `the fields do not fit ${name}`);
  }
}
