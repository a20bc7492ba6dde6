import { Reader, toBytes, Writer, type Bytes, type BytesLike } from "@vm/binary";
import {
  MarshalDecoder,
  writeMarshaled,
  type DecodeOptions,
  type Marshaled,
} from "@vm/caml-marshal";
import { readArchive, writeArchive } from "./archive.js";
import { readExecutable, writeExecutable } from "./executable.js";
import { MAGIC_SIZE, magicAt, writeMagic } from "./magic.js";
import type { CamlFile } from "./model.js";

/** Decodes an executable, or a `.cmo`, `.cma` or `.cmi` file. The limits hold for the whole file. */
export function decode(input: BytesLike, options: DecodeOptions = {}): CamlFile {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { spans: options.spans });
  const values = new MarshalDecoder(options);
  const first = magicAt(bytes, 0);
  if (!first || first.kind === "executable") {
    const last = magicAt(bytes, bytes.length - MAGIC_SIZE);
    if (last?.kind === "executable") return readExecutable(reader, values, last.version);
    return reader.fail(
      "bad-magic",
      "expected Caml1999 and O, A or I at the start, or Caml1999X at the end",
    );
  }
  const { kind, version } = first;
  reader.take(MAGIC_SIZE, "magic");
  if (kind !== "interface") return readArchive(reader, values, kind, version);
  const all = reader.field("values", () =>
    [0, 1, 2].map((index) => reader.field(index, () => values.read(reader))),
  );
  const trailing = reader.rest("trailing");
  return { kind, version, values: all, ...(trailing && { trailing }) };
}

/** Encodes a file. Every size, and each position of a unit, is worked out from the model. */
export function encode(file: CamlFile): Bytes {
  return Writer.encode((writer) => {
    if (file.kind === "executable") return writeExecutable(writer, file);
    if (!("values" in file)) return writeArchive(writer, file);
    writeMagic(writer, file);
    writer.list("values", file.values, writeMarshaled);
    if (file.trailing) writer.bytes(file.trailing, "trailing");
  });
}

/** A copy of a file with each OCaml value converted, as by `toTree` for JSON. */
export function mapValues<From, To>(
  file: CamlFile<From>,
  convert: (value: From) => To,
): CamlFile<To> {
  const one = (marshaled: Marshaled<From>): Marshaled<To> => ({
    ...marshaled,
    value: convert(marshaled.value),
  });
  if (file.kind === "interface") return { ...file, values: file.values.map(one) };
  if (file.kind !== "executable") {
    return {
      ...file,
      units: file.units.map((unit) => ({ ...unit, debug: unit.debug.map(one) })),
      descriptor: one(file.descriptor),
    };
  }
  const sections = file.sections.map((section) => {
    if (section.id === "DBUG")
      return {
        ...section,
        modules: section.modules.map((item) => ({ ...item, values: item.values.map(one) })),
      };
    return "content" in section ? { ...section, content: one(section.content) } : section;
  });
  return { ...file, sections };
}
