import { crc32, type SpanOptions } from "@vm/binary";
import type { ClassLayout, FileLayout, JeffFile } from "../model/index.js";
import { readAttributeSection } from "./attributes.js";
import { readClassArea } from "./class-area.js";
import { Directory } from "./directory.js";
import { readHeader, startReading, type Limits } from "./header.js";
import { SpellingReader } from "./spelling.js";
import { readDataPool, readSymbolicData } from "./symbolic-data.js";

/** A file's content, and apart from it the choices that its writer made. */
export interface Reading {
  file: JeffFile;
  options: number;
  layout: FileLayout;
  classLayouts: ClassLayout[];
}

/**
 * Reads the six sections. Each must start where the one before ends, so none is read twice. Given
 * what is wrong with the attribute section, it keeps that raw.
 */
export function readFile(
  bytes: Uint8Array,
  options: Limits & SpanOptions,
  damage?: string,
): Reading {
  const input = startReading(bytes, options);
  const spelling = new SpellingReader();
  input.spelling = spelling;
  const header = input.field("header", readHeader);
  const directory = new Directory(input, header);
  input.list("header.classes", header.internalClassCount, 4, () => input.u32());

  const areas = Array.from({ length: header.internalClassCount }, (_, index) => {
    input.arrive(directory.classArea(index), 2);
    return input.field(`classes[${index}]`, () => readClassArea(input, directory, index));
  });
  const file: JeffFile = {
    byteOrder: input.context.byteOrder,
    fileVersion: header.fileVersion,
    classes: areas.map(({ model }) => model),
    attributes: [],
  };

  // The pool comes after the two sections that point into it.
  const classesEnd = input.offset;
  const pool = input.follow(header.dataPool).field("pool", () => readDataPool(input, directory));
  const poolEnd = input.offset;
  input.offset = classesEnd;

  let attributes: FileLayout = {};
  if (header.attributeSection.target !== 0) {
    input.arrive(header.attributeSection, 4);
    if (damage === undefined) {
      attributes = input.field("attributes", () =>
        readAttributeSection(input, file, areas, pool.strings),
      );
    } else {
      const data = input.bytes(header.symbolicData.target - input.offset, "attributes");
      file.rawAttributes = { data, damage, fileChecksum: crc32(bytes.subarray(0, poolEnd)) };
    }
  }
  // A structure is aligned as its first element is, and this one's first table may be empty.
  input.align(2);
  const isAligned =
    header.classCount === header.internalClassCount && header.symbolicData.target > input.offset;
  input.arrive(header.symbolicData, isAligned ? 4 : 2);
  const symbols = input.field("symbols", () => readSymbolicData(input, directory, pool));
  input.arrive(header.dataPool, 4);
  input.offset = poolEnd;
  if (header.signature.target !== 0) {
    input.arrive(header.signature, 1);
    file.signature = input.bytes(input.remaining, "signature");
  }
  if (input.remaining > 0) input.fail("invalid", `${input.remaining} bytes follow the data pool`);

  return {
    file,
    options: header.options,
    layout: {
      ...spelling.layout,
      ...symbols,
      ...attributes,
      ...(isAligned && { alignedSymbols: true }),
    },
    classLayouts: areas.map(({ layout }) => layout),
  };
}
