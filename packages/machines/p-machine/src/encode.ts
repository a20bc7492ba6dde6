import { Writer, type Bytes } from "@vm/binary";
import { bitsOf, SET_SIZE } from "./constants.js";
import { listedSections, placeSections, SECTIONS } from "./directory.js";
import { VARIANT_KEYS, VARIANTS } from "./model.js";
import type { Edition, Executable, Instruction, Section } from "./model.js";
import { opcodeOf } from "./opcodes.js";

/** Writes an executable file. Throws an `EncodeError` for a model that the format cannot hold. */
export function encode(file: Executable): Bytes {
  // A model that is not even an object is refused inside `Writer.encode`.
  const littleEndian = (file as Executable | null)?.byteOrder === "little";
  return Writer.encode((writer) => writeFile(writer, file), { littleEndian });
}

function writeFile(writer: Writer, file: Executable): void {
  for (const key of VARIANT_KEYS) writer.choice<unknown>(VARIANTS[key], file[key], key);
  const layout = file.layout ?? SECTIONS;
  const named = layout.filter((part) => !(part instanceof Uint8Array));
  if (named.length !== SECTIONS.length || !SECTIONS.every((section) => named.includes(section))) {
    writer.fail(`expected each of ${SECTIONS.join(", ")} once, and padding as bytes`, "layout");
  }
  const sections = Object.fromEntries(
    SECTIONS.map((name) => [name, writer.nested((inner) => writeSection(inner, file, name))]),
  );
  if (sections.instructions.length === 0) writer.fail("there are none", "instructions");
  const extents = placeSections(file, (section) => sections[section].length);

  const integer = (value: number, name: string): void =>
    file.directoryIntegers === 4 ? writer.i32(value, name) : writer.u16(value, name);
  integer(file.start, "start");
  integer(file.stackSize, "stackSize");
  for (const section of listedSections(file)) {
    integer(extents[section].offset, `directory.${section}.offset`);
    integer(extents[section].length, `directory.${section}.length`);
  }
  for (const part of layout) writer.bytes(typeof part === "string" ? sections[part] : part);
}

function writeSection(writer: Writer, file: Executable, section: Section): void {
  switch (section) {
    case "strings":
      return writer.list(section, file.strings, writeString);
    case "sets":
      return writer.list(section, file.sets, writeSet);
    case "reals":
      return writer.list(section, file.reals, (_, real) =>
        typeof real === "object" ? writer.u64(real.bits, "bits") : writer.f64(real),
      );
    case "integers":
      return writer.list(section, file.integers, (_, value) => writer.i32(value));
    case "instructions":
      return writer.list(section, file.instructions, (_, instruction) =>
        writeInstruction(writer, instruction, file.edition),
      );
  }
}

function writeString(writer: Writer, text: string | Uint8Array): void {
  const bytes = text instanceof Uint8Array ? text : writer.encodeText(text, "utf8");
  if (bytes.includes(0)) writer.fail("a string cannot hold a zero, which would end it");
  writer.bytes(bytes);
  writer.u8(0);
}

function writeSet(writer: Writer, elements: number[]): void {
  elements.forEach((element, index) => {
    if (Number.isInteger(element) && element >= 0 && element < SET_SIZE) return;
    writer.expected(`an element from 0 to ${SET_SIZE - 1}`, element, index);
  });
  writer.u64(bitsOf(elements));
}

/** Writes the four bytes of an instruction. */
export function writeInstruction(
  writer: Writer,
  { op, p, q }: Instruction,
  edition: Edition,
): void {
  const opcode = opcodeOf(op, edition);
  if (opcode < 0) writer.expected(`an instruction of the ${edition} edition`, op, "op");
  writer.u8(opcode, "op");
  writer.u8(p, "p");
  writer.u16(q, "q");
}
