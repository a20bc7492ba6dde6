import { Reader, toBytes, Writer, type Bytes, type BytesLike } from "@vm/binary";
import type { SalvageOptions } from "@vm/binary";
import { MarshalDecoder, type DecodeOptions as MarshalOptions } from "@vm/caml-marshal";
import type { Marshaled } from "@vm/caml-marshal";
import { readArchive, writeArchive } from "./archive.js";
import { readExecutable, writeExecutable } from "./executable.js";
import { readInterface, readTypedTree, writeInterface } from "./interface.js";
import { MAGIC_SIZE, magicAt } from "./magic.js";
import type { CamlFile } from "./model.js";

/**
 * The options of {@link decode}. The limits hold for the whole file, not for each value in it. With
 * `lazy` the instructions share one span, and {@link addressesOf} says where each is.
 */
export interface DecodeOptions extends MarshalOptions, SalvageOptions {}

/**
 * Decodes an executable, or a `.cmo`, `.cma`, `.cmi`, `.cmt` or `.cmti` file. A damaged part is
 * kept raw if OCaml can do without it, or if there is an array for `warnings`.
 */
export function decode(source: BytesLike, options: DecodeOptions = {}): CamlFile {
  const bytes = toBytes(source);
  const reader = new Reader(bytes, { spans: options.spans });
  const values = new MarshalDecoder(options);
  const { lazy = false, warnings } = options;
  const input = { reader, values, isLazy: lazy, warnings, damagedCount: 0 };
  const first = magicAt(bytes, 0);
  if (!first || first.kind === "executable") {
    const last = magicAt(bytes, bytes.length - MAGIC_SIZE);
    if (last?.kind === "executable") return readExecutable(input, last.version);
    return reader.fail(
      "bad-magic",
      "expected Caml1999 and O, A, I or T at the start, or Caml1999X at the end",
    );
  }
  const { kind, version } = first;
  if (kind === "interface") return readInterface(input, version);
  return kind === "typed-tree" ? readTypedTree(input, version) : readArchive(input, kind, version);
}

/** Encodes a file. Every size, and each position of a unit, is worked out from the model. */
export function encode(file: CamlFile): Bytes {
  return Writer.encode((writer) => {
    if (file.kind === "executable") writeExecutable(writer, file);
    else if ("values" in file) writeInterface(writer, file);
    else writeArchive(writer, file);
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
  if (file.kind === "interface") {
    const { tree, ...rest } = file;
    const values = file.values.map(one);
    return { ...rest, values, ...(tree && { tree: { ...tree, content: one(tree.content) } }) };
  }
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
