import { narrowInteger, type Reader, type Writer } from "@vm/binary";
import * as elf from "./constants.js";
import type { ElfFile, Layout, Word } from "./model.js";
import type { KindField, Rules } from "./rules.js";

type Bits = ElfFile["bits"];

/** A table of headers, as the file's header describes it. */
export interface Table {
  offset: number;
  entrySize: number;
  count: number;
}

export interface Header {
  /** What goes into the model as it is. */
  fields: Omit<ElfFile, "segments">;
  programHeaders: Table;
  sectionHeaders: Table;
  namesSection: number;
}

export function readHeader(reader: Reader, rules: Rules): Header {
  const readKind = (type: "u8" | "u16" | "u32", name: KindField, allowed?: number[]): number => {
    const { offset } = reader;
    const value = reader[type](name);
    const reason = rules.checkField?.(name, value);
    if (reason !== undefined) reader.fail("invalid", reason, offset, name);
    if (!allowed || allowed.includes(value)) return value;
    return reader.fail("invalid", `expected ${allowed.join(" or ")}, found ${value}`, offset, name);
  };

  reader.magic(elf.MAGIC, "magic");
  const fileClass = readKind("u8", "EI_CLASS", [elf.ELFCLASS32, elf.ELFCLASS64]);
  const bits = fileClass === elf.ELFCLASS32 ? 32 : 64;
  const encoding = readKind("u8", "EI_DATA", [elf.ELFDATA2LSB, elf.ELFDATA2MSB]);
  readKind("u8", "EI_VERSION", [elf.EV_CURRENT]);
  const identification = reader.bytes(elf.IDENTIFICATION_SIZE, "identification");
  const type = readKind("u16", "e_type");
  const machine = readKind("u16", "e_machine");
  const version = readKind("u32", "e_version");
  const entry = readWord(reader, bits, "e_entry");
  const offsets = [readOffset(reader, bits, "e_phoff"), readOffset(reader, bits, "e_shoff")];
  const flags = reader.u32("e_flags");
  readKind("u16", "e_ehsize", [elf.SIZES[bits].header]);
  const [programHeaders, sectionHeaders] = ["ph", "sh"].map((table, index) => ({
    offset: offsets[index],
    entrySize: reader.u16(`e_${table}entsize`),
    count: reader.u16(`e_${table}num`),
  }));
  const fields: Header["fields"] = {
    bits,
    byteOrder: encoding === elf.ELFDATA2LSB ? "little" : "big",
    type,
    machine,
    ...(version !== elf.EV_CURRENT && { version }),
    entry,
    ...(flags !== 0 && { flags }),
    ...(identification.some((byte) => byte !== 0) && { identification }),
  };
  return { fields, programHeaders, sectionHeaders, namesSection: reader.u16("e_shstrndx") };
}

export function writeHeader(writer: Writer, file: ElfFile, layout: Layout | undefined): void {
  const { bits, segments, sections = [] } = file;
  const { identification = new Uint8Array(elf.IDENTIFICATION_SIZE) } = file;
  if (identification.length !== elf.IDENTIFICATION_SIZE) {
    writer.expected(`${elf.IDENTIFICATION_SIZE} bytes`, identification.length, "identification");
  }
  const { header, programHeader } = elf.SIZES[bits];
  writer.latin1(elf.MAGIC);
  writer.u8(bits === 32 ? elf.ELFCLASS32 : elf.ELFCLASS64);
  writer.u8(file.byteOrder === "little" ? elf.ELFDATA2LSB : elf.ELFDATA2MSB);
  writer.u8(elf.EV_CURRENT);
  writer.bytes(identification, "identification");
  writer.u16(file.type, "type");
  writer.u16(file.machine, "machine");
  writer.u32(file.version ?? elf.EV_CURRENT, "version");
  writeWord(writer, bits, file.entry, "entry");
  writeWord(writer, bits, layout?.programHeaders ?? 0, "layout.programHeaders");
  writeWord(writer, bits, layout?.sectionHeaders ?? 0, "layout.sectionHeaders");
  writer.u32(file.flags ?? 0, "flags");
  writer.u16(header);
  const entrySize = segments.length > 0 ? programHeader : (layout?.programHeaderSize ?? 0);
  writer.u16(entrySize, "layout.programHeaderSize");
  if (segments.length === elf.PN_XNUM) writer.fail("there are too many", "segments");
  writer.u16(segments.length, "segments");
  writer.u16(layout?.sectionHeaderSize ?? 0, "layout.sectionHeaderSize");
  writer.u16(sections.length >= elf.SHN_LORESERVE ? 0 : sections.length, "sections");
  writer.u16(file.namesSection ?? 0, "namesSection");
}

/** Reads a field that is as wide as the file's addresses. */
export function readWord(reader: Reader, bits: Bits, name?: string): Word {
  return bits === 32 ? reader.u32(name) : narrowInteger(reader.u64(name));
}

/** Reads a word that counts bytes of the file. */
export function readOffset(reader: Reader, bits: Bits, name: string): number {
  const { offset } = reader;
  const value = readWord(reader, bits, name);
  if (typeof value === "number") return value;
  return reader.fail("invalid", `no file has ${value} bytes`, offset, name);
}

export function writeWord(writer: Writer, bits: Bits, value: Word, name: string): void {
  if (bits === 64) writer.u64(value, name);
  else writer.u32(typeof value === "bigint" ? Number(value) : value, name);
}
