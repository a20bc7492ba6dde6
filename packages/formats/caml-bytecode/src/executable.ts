import type { Writer } from "@vm/binary";
import { writeMarshaled } from "@vm/caml-marshal";
import { readCode, writeCode } from "./code.js";
import { MAGIC_SIZE, writeMagic } from "./magic.js";
import type { Executable, Section } from "./model.js";
import { readOrSalvage, readValueToEnd, type Input } from "./input.js";

const NAME_SIZE = 4;
const DESCRIPTOR_SIZE = 8;
const TRAILER_SIZE = 4 + MAGIC_SIZE;
/** The sections that `ocamlrun` cannot do without. Of two with one name it reads the last. */
const REQUIRED = ["CODE", "PRIM", "DLLS", "DATA"];

/** The file is read from its end: the magic, a count, that many descriptors, and before them the sections. */
export function readExecutable(input: Input, version: number): Executable {
  const { reader } = input;
  const trailer = reader.end - TRAILER_SIZE;
  if (trailer < 0) reader.fail("truncated", "the count of sections is missing");
  reader.offset = trailer;
  const count = reader.u32("sectionCount");
  reader.take(MAGIC_SIZE, "magic");
  const table = trailer - count * DESCRIPTOR_SIZE;
  if (table < 0)
    reader.fail(
      "truncated",
      `${count} descriptors do not fit in the file`,
      trailer,
      "sectionCount",
    );
  reader.offset = table;
  const descriptors = reader.list("descriptors", count, DESCRIPTOR_SIZE, () => ({
    name: reader.latin1(NAME_SIZE, "name"),
    size: reader.u32("size"),
  }));
  const total = descriptors.reduce((sum, { size }) => sum + size, 0);
  if (total > table)
    reader.fail(
      "truncated",
      `the sections need ${total} bytes, but ${table} come before the descriptors`,
      table,
      "descriptors",
    );

  reader.offset = 0;
  const launcher = reader.bytes(table - total, "launcher");
  const lastByName = new Map(descriptors.map((descriptor) => [descriptor.name, descriptor]));
  const sections = descriptors.map((descriptor): Section => {
    const { name, size } = descriptor;
    const isDispensable = !REQUIRED.includes(name) || lastByName.get(name) !== descriptor;
    const read = (): Section => readSection(input, name);
    const section = reader.field(name, () => readOrSalvage(input, size, isDispensable, read));
    return "part" in section ? section.part : { id: "raw", name, ...section };
  });
  return { kind: "executable", version, launcher, sections };
}

function readSection(input: Input, id: string): Section {
  const { reader, values } = input;
  switch (id) {
    case "CODE":
      return { id, instructions: readCode(input) };
    case "PRIM":
    case "DLLS":
    case "DLPT": {
      const start = reader.offset;
      const names = reader.latin1(reader.remaining).split("\0");
      if (names.pop() !== "") reader.fail("invalid", "the last name has no terminator");
      reader.offset = start;
      reader.field("names", () => names.forEach(({ length }, at) => reader.take(length + 1, at)));
      return { id, names };
    }
    case "DATA":
    case "SYMB":
    case "CRCS":
      return { id, content: readValueToEnd(input) };
    case "DBUG":
      return {
        id,
        modules: reader.list("modules", reader.u32("count"), 4, () => ({
          offset: reader.u32("offset"),
          values: values.readAll(reader),
        })),
      };
    case "RNTM":
      return { id, path: reader.latin1(reader.remaining) };
    default:
      return { id: "raw", name: id, data: reader.bytes(reader.remaining) };
  }
}

export function writeExecutable(writer: Writer, file: Executable): void {
  const descriptors: [name: string, size: number][] = [];
  writer.bytes(file.launcher, "launcher");
  writer.list("sections", file.sections, (_, section) => {
    const [name, start] = [section.id === "raw" ? section.name : section.id, writer.length];
    if (writer.encodeText(name, "latin1", "name").length !== NAME_SIZE)
      writer.expected(`${NAME_SIZE} characters`, name, "name");
    writeSection(writer, section);
    descriptors.push([name, writer.length - start]);
  });
  for (const [name, size] of descriptors) {
    writer.latin1(name);
    writer.u32(size);
  }
  writer.u32(descriptors.length);
  writeMagic(writer, file);
}

function writeSection(writer: Writer, section: Section): void {
  switch (section.id) {
    case "CODE":
      return writeCode(writer, section.instructions);
    case "PRIM":
    case "DLLS":
    case "DLPT":
      return writer.list("names", section.names, (_, name) => {
        if (name.includes("\0")) writer.expected("a name without a zero", name);
        writer.latin1(`${name}\0`);
      });
    case "DATA":
    case "SYMB":
    case "CRCS":
      return writer.field("content", () => writeMarshaled(writer, section.content));
    case "DBUG":
      writer.u32(section.modules.length, "modules");
      return writer.list("modules", section.modules, (_, { offset, values }) => {
        writer.u32(offset, "offset");
        writer.list("values", values, writeMarshaled);
      });
    case "RNTM":
      return writer.latin1(section.path, "path");
    case "raw":
      return writer.bytes(section.data, "data");
    default:
      writer.expected('the id of a known section, or "raw"', (section as Section).id, "id");
  }
}
