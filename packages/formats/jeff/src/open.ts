import { DecodeError, toBytes, type BytesLike, type SalvageOptions } from "@vm/binary";
import type { ByteOrder, JeffClass, JeffFile } from "./model/index.js";
import { compareText } from "./names.js";
import { readClassAttributes } from "./read/attributes.js";
import { readClassArea } from "./read/class-area.js";
import { Directory } from "./read/directory.js";
import { readHeader, startReading, type Limits } from "./read/header.js";

/** A file that is read in place. `open` returns it. Its methods throw a `DecodeError`. */
export interface OpenFile {
  /** How its numbers are stored. */
  byteOrder: ByteOrder;
  /** The version of its content. */
  fileVersion: JeffFile["fileVersion"];
  /** The `OptionFlags` of its header. */
  options: number;
  /** How many classes it holds. */
  classCount: number;
  /** The names of its classes, in order. */
  classNames(): string[];
  /** Finds a class such as `java/lang/Object` by binary search, and decodes only that. */
  readClass(name: string): JeffClass | undefined;
}

/**
 * Reads a file's header, and leaves the rest until it is asked for. `bytes` must not change. With
 * an array for `warnings`, a class whose attributes are damaged is read without them.
 */
export function open(bytes: BytesLike, options: Limits & SalvageOptions = {}): OpenFile {
  const input = startReading(toBytes(bytes), { maxItems: options.maxItems });
  const { context } = input;
  const header = input.field("header", readHeader);
  const directory = new Directory(input, header);
  const classCount = header.internalClassCount;

  function find(name: string): number | undefined {
    for (let low = 0, high = classCount; low < high;) {
      const middle = (low + high) >> 1;
      const order = compareText(directory.className(middle), name);
      if (order === 0) return middle;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  return {
    byteOrder: context.byteOrder,
    fileVersion: header.fileVersion,
    options: header.options,
    classCount,
    classNames() {
      context.items = 0;
      return Array.from({ length: classCount }, (_, index) => directory.className(index));
    },
    readClass(name) {
      context.items = 0;
      const index = find(name);
      if (index === undefined) return undefined;
      const area = input.fork(0).follow(directory.classArea(index));
      area.path.push("classes", index);
      const { model } = readClassArea(area, directory, index);
      try {
        readClassAttributes(input, directory, model, index);
      } catch (error) {
        const isDamage = error instanceof DecodeError && error.code !== "limit";
        if (!options.warnings || !isDamage) throw error;
        options.warnings.push(error);
        for (const holder of [model, ...model.fields, ...model.methods]) holder.attributes = [];
      }
      return model;
    },
  };
}
