import { isModel, joinLines, type BytesLike, type Line, type PlaceOptions } from "@vm/binary";
import { sectionData } from "./contents.js";
import type { ElfFile, Section, Segment, Word } from "./model.js";
import { fileTypeName, machineName, segmentTypeName } from "./names.js";
import { decode } from "./read.js";

/** Lists a file's headers, one to a line. The processor's own instructions are not decoded. */
export function disassemble(input: BytesLike | ElfFile, { places }: PlaceOptions = {}): string {
  const file = isModel(input, "segments") ? input : decode(input);
  const { segments, sections = [] } = file;
  const lines: Line[] = [
    { path: "header", text: describeFile(file) },
    { path: "header.e_entry", text: `entry ${hex(file.entry)}` },
    ...segments.map((segment, index) => ({
      path: `segments[${index}]`,
      text: `segment ${index} ${describeSegment(segment)}`,
    })),
    ...sections.map((section, index) => ({
      path: `sections[${index}]`,
      text: `section ${index} ${describeSection(file, section)}`,
    })),
  ];
  return joinLines(lines, places);
}

/** What kind of file this is, such as "32-bit little-endian executable, Arm". */
export function describeFile({ bits, byteOrder, type, machine }: ElfFile): string {
  return `${bits}-bit ${byteOrder}-endian ${fileTypeName(type)}, ${machineName(machine)}`;
}

function describeSegment(segment: Segment): string {
  const { type, flags, address, physicalAddress = address, data, bssSize = 0, alignment } = segment;
  const fields = { address, physicalAddress, size: data.length, bssSize, flags, alignment };
  return `${segmentTypeName(type)}: ${listFields(fields)}`;
}

function describeSection(file: ElfFile, section: Section): string {
  const { name, type, flags, address, content, alignment } = section;
  const size = typeof content === "object" ? (sectionData(file, section)?.length ?? 0) : content;
  return `${JSON.stringify(name)}: ${listFields({ type, address, size, flags, alignment })}`;
}

function listFields(fields: Record<string, Word>): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name} ${hex(value)}`)
    .join(", ");
}

function hex(value: Word): string {
  return value < 0 ? `-${hex(-value)}` : `0x${value.toString(16)}`;
}
