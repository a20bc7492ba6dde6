import { countOf } from "@vm/asm";
import * as elf from "@vm/elf";
import type { Adapter, Format, Summary } from "../adapter.js";
import { abridge, hex } from "./wording.js";

const format: Format<elf.ElfFile> = {
  modelVersion: 1,
  decode: elf.decode,
  encode: elf.encode,
  summarize,
};

export const adapter: Adapter = { format, disassemble: elf.disassemble };

function summarize(file: elf.ElfFile): Summary {
  const { entry, segments, sections = [] } = file;
  const sectionRows = sections.slice(1).map((section) => describeSection(file, section));
  return {
    headline: elf.describeFile(file),
    fields: [["entry", hex(entry)]],
    tables: [
      { title: "segments", rows: segments.map(describeSegment) },
      { title: "sections", rows: sectionRows },
    ],
  };
}

function describeSegment(segment: elf.Segment): string[] {
  const { type, address, physicalAddress, data, bssSize = 0 } = segment;
  const details = [
    countOf(data.length, "byte"),
    ...(physicalAddress === undefined ? [] : [`loaded at ${hex(physicalAddress)}`]),
    ...(bssSize > 0 ? [`and ${String(bssSize)} uninitialized`] : []),
  ];
  return [elf.segmentTypeName(type), hex(address), details.join(", ")];
}

function describeSection(file: elf.ElfFile, section: elf.Section): string[] {
  const { name, address, content } = section;
  const size =
    typeof content === "object"
      ? countOf(elf.sectionData(file, section)?.length ?? 0, "byte")
      : `${String(content)} uninitialized`;
  return [abridge(name), hex(address), size];
}
