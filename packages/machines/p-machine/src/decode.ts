import {
  DecodeError,
  Reader,
  toBytes,
  type BytesLike,
  type Span,
  type SpanOptions,
} from "@vm/binary";
import { Constants, elementsOf, realOf, stringOf } from "./constants.js";
import { directorySize, ITEM_SIZES, listedSections, placeSections, SECTIONS } from "./directory.js";
import type { Extents } from "./directory.js";
import { VARIANTS, type Executable, type Section, type Variant } from "./model.js";
import { MNEMONICS } from "./opcodes.js";
import { variantOf } from "./variant.js";

/** How to read a file. The directory's form is detected, so far as it is not given. */
export interface DecodeOptions extends Partial<Variant>, SpanOptions {}

interface Directory {
  start: number;
  stackSize: number;
  extents: Extents;
}

/** Reads an executable file. Throws a `DecodeError` for bad input. */
export function decode(input: BytesLike, options: DecodeOptions = {}): Executable {
  const bytes = toBytes(input);
  // There is no magic, so each form is tried, and the reading with the least that is odd wins.
  const variants = candidates(options);
  const readings = variants.flatMap((variant) => attempt(() => read(bytes, variant)) ?? []);
  const best = readings.toSorted((a, b) => oddness(a) - oddness(b)).at(0);
  if (best) return options.spans ? read(bytes, variantOf(best), options.spans) : best;

  const likeliest = variants.find((variant) => hasSectionAfterDirectory(bytes, variant));
  return read(bytes, likeliest ?? variants[0], options.spans);
}

function candidates(options: Partial<Variant>): Variant[] {
  let variants = [variantOf(options)];
  for (const key of ["directoryIntegers", "byteOrder", "directoryOrder"] as const) {
    if (options[key] !== undefined) continue;
    variants = variants.flatMap((each) =>
      VARIANTS[key].map((value) => ({ ...each, [key]: value })),
    );
  }
  return variants;
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

/** A constant that is missing counts for more than an unusual layout. */
function oddness(file: Executable): number {
  const constants = new Constants(file);
  const missing = file.instructions.filter((each) => each.op === "ldc" && !constants.has(each));
  return 4 * missing.length + (file.layout ? 2 : 0) + (file.emptyOffsets ? 1 : 0);
}

/** This still holds of a file that is cut short, so its error is given in its own terms. */
function hasSectionAfterDirectory(bytes: Uint8Array, variant: Variant): boolean {
  const extents = attempt(() => readDirectory(readerOf(bytes, variant), variant))?.extents;
  return SECTIONS.some((section) => extents?.[section].offset === directorySize(variant));
}

function readerOf(bytes: Uint8Array, { byteOrder }: Variant, spans?: Span[]): Reader {
  return new Reader(bytes, { littleEndian: byteOrder === "little", spans });
}

function read(bytes: Uint8Array, variant: Variant, spans?: Span[]): Executable {
  const reader = readerOf(bytes, variant, spans);
  const { start, stackSize, extents } = readDirectory(reader, variant);
  const unusual = readLayout(reader, variant, extents);

  function readSection<Item>(section: Section, readItem: () => Item): Item[] {
    const { offset, length } = extents[section];
    reader.offset = length > 0 ? offset : 0;
    const items: Item[] = [];
    reader.path.push(section);
    while (length > 0 && reader.offset < offset + length) {
      items.push(reader.field(items.length, readItem));
    }
    reader.path.pop();
    return items;
  }

  const mnemonics = MNEMONICS[variant.edition];
  return {
    ...variant,
    start,
    stackSize,
    strings: readSection("strings", () => readString(reader)),
    sets: readSection("sets", () => elementsOf(reader.u64())),
    reals: readSection("reals", () => realOf(reader.u64())),
    integers: readSection("integers", () => reader.i32()),
    instructions: readSection("instructions", () => {
      const opcode = reader.u8("op");
      return { op: mnemonics.at(opcode) ?? opcode, p: reader.u8("p"), q: reader.u16("q") };
    }),
    ...unusual,
  };
}

function readDirectory(reader: Reader, variant: Variant): Directory {
  const integer = (name: string): number =>
    variant.directoryIntegers === 4 ? reader.i32(name) : reader.u16(name);
  return reader.field("directory", () => {
    const start = integer("start");
    const stackSize = integer("stackSize");
    const entries = listedSections(variant).map((section) => [
      section,
      reader.field(section, () => ({ offset: integer("offset"), length: integer("length") })),
    ]);
    return { start, stackSize, extents: Object.fromEntries(entries) as Extents };
  });
}

/** Checks the directory, and returns what is unusual in where it puts the sections. */
function readLayout(
  reader: Reader,
  variant: Variant,
  extents: Extents,
): Pick<Executable, "layout" | "emptyOffsets"> {
  const filled = SECTIONS.filter((section) => extents[section].length !== 0);
  const inFileOrder = filled.toSorted((a, b) => extents[a].offset - extents[b].offset);
  const parts: (Section | Uint8Array)[] = SECTIONS.filter((section) => !filled.includes(section));
  let isUsual = inFileOrder.every((section, index) => section === filled[index]);

  function refuse(section: Section, code: "invalid" | "truncated", reason: string): never {
    const entry = 2 * variant.directoryIntegers * (1 + listedSections(variant).indexOf(section));
    return reader.fail(code, reason, entry, `directory.${section}`);
  }

  function readPadding(end: number): void {
    if (end === reader.offset) return;
    parts.push(reader.bytes(end - reader.offset, "padding"));
    isUsual = false;
  }

  let previous = "directory";
  for (const section of inFileOrder) {
    const { offset, length } = extents[section];
    const size = ITEM_SIZES[section];
    if (length < 0 || length % size !== 0) {
      refuse(section, "invalid", `the ${section} cannot take ${length} bytes, at ${size} each`);
    }
    if (offset < reader.offset) {
      const reason = `the ${section} start at byte ${offset}, before the end of the ${previous}`;
      refuse(section, "invalid", reason);
    }
    if (offset + length > reader.end) {
      const reason = `the ${section} end at byte ${offset + length}, but the file has ${reader.end}`;
      refuse(section, "truncated", reason);
    }
    if (section === "strings" && reader.source[offset + length - 1] !== 0) {
      reader.fail(
        "invalid",
        "the last string does not end with a zero",
        offset + length - 1,
        section,
      );
    }
    readPadding(offset);
    reader.take(length);
    parts.push(section);
    previous = section;
  }
  if (!filled.includes("instructions")) refuse("instructions", "invalid", "there are none");
  readPadding(reader.end);

  const layout = isUsual ? {} : { layout: parts };
  const placed = placeSections({ ...variant, ...layout }, (section) => extents[section].length);
  const strays = SECTIONS.filter((section) => placed[section].offset !== extents[section].offset);
  if (strays.length === 0) return layout;
  const emptyOffsets = Object.fromEntries(strays.map((name) => [name, extents[name].offset]));
  return { ...layout, emptyOffsets };
}

function readString(reader: Reader): string | Uint8Array {
  const end = reader.source.indexOf(0, reader.offset);
  return stringOf(reader.source.subarray(reader.take(end + 1 - reader.offset), end));
}
