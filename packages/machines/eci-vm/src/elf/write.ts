import { decodeLatin1, equalBytes, type Writer } from "@vm/binary";
import { planLayout } from "./layout.js";
import type { Container, DataSegment, Layout, Section } from "./model.js";
import * as elf from "./rules.js";

type Part = Layout["gaps"][number];

/** Writes a file in its own layout if that still holds it, and otherwise in the usual one. */
export function writeContainer(writer: Writer, original: Container): void {
  const file = { ...original, sections: placeNames(writer, original) };
  // Writing the headers is what checks their fields, which the rules and the plan rely on.
  listParts(writer, file, undefined);
  elf.checkSegments(file.segments, (reason, index) => {
    writer.path.push("segments");
    return writer.fail(reason, index);
  });

  const kept = file.layout && arrange(writer, file, file.layout);
  const bytes = kept ?? arrange(writer, file, planLayout(file));
  writer.bytes(bytes ?? writer.fail("the file would be larger than 1 GiB"));
}

/** Undefined if a part has no place, leaves the file, or disagrees with one that it overlaps. */
function arrange(writer: Writer, file: Container, layout: Layout): Uint8Array | undefined {
  const { size, segments, sections } = layout;
  const { sections: headers = [] } = file;
  if (!(size >= 0 && size <= elf.MAX_SIZE)) return undefined;
  if (segments.length !== file.segments.length || sections.length !== headers.length) return;
  if (headers.length > 0 && layout.sectionHeaderSize !== elf.SECTION_HEADER_SIZE) return undefined;

  const parts = [...layout.gaps, ...listParts(writer, file, layout)].filter(
    ({ data }) => data.length > 0,
  );
  if (!parts.every(({ offset, data }) => offset >= 0 && offset + data.length <= size)) return;
  const bytes = new Uint8Array(size);
  for (const { offset, data } of parts) bytes.set(data, offset);
  const isIntact = ({ offset, data }: Part): boolean =>
    equalBytes(bytes.subarray(offset, offset + data.length), data);
  return parts.every(isIntact) ? bytes : undefined;
}

/** With no layout, every offset is zero. */
function listParts(writer: Writer, file: Container, layout: Layout | undefined): Part[] {
  const parts: Part[] = [];
  const add = (offset: number | undefined, write: (inner: Writer) => void): void => {
    parts.push({ offset: offset ?? 0, data: writer.nested(write) });
  };

  add(0, (inner) => writeHeader(inner, file, layout));
  add(layout?.programHeaders, (inner) => {
    let index = 0;
    inner.list("segments", file.segments, (_, segment) => {
      const offset = layout?.segments[index++] ?? 0;
      writeProgramHeader(inner, segment, offset);
      parts.push({ offset, data: segment.data });
    });
  });
  add(layout?.sectionHeaders, (inner) => {
    let index = 0;
    inner.list("sections", file.sections ?? [], (_, section) => {
      const offset = layout?.sections[index++] ?? 0;
      const content = contentOf(inner, section, file.segments);
      writeSectionHeader(inner, section, offset, content);
      if (typeof content !== "number") parts.push({ offset, data: content });
    });
  });
  return parts;
}

function writeHeader(writer: Writer, file: Container, layout: Layout | undefined): void {
  const { identification = new Uint8Array(elf.IDENTIFICATION_SIZE) } = file;
  if (identification.length !== elf.IDENTIFICATION_SIZE) {
    writer.expected(`${elf.IDENTIFICATION_SIZE} bytes`, identification.length, "identification");
  }
  writer.latin1(elf.MAGIC);
  writer.bytes(Uint8Array.of(elf.ELFCLASS32, elf.ELFDATA2LSB, elf.EV_CURRENT));
  writer.bytes(identification, "identification");
  writer.u16(elf.ET_EXEC);
  writer.u16(elf.EM_NONE);
  writer.u32(elf.EV_CURRENT);
  writer.u32(file.entry, "entry");
  writer.u32(layout?.programHeaders ?? 0, "layout.programHeaders");
  writer.u32(layout?.sectionHeaders ?? 0, "layout.sectionHeaders");
  writer.u32(file.flags ?? 0, "flags");
  writer.u16(elf.HEADER_SIZE);
  writer.u16(elf.PROGRAM_HEADER_SIZE);
  writer.u16(file.segments.length, "segments");
  writer.u16(layout?.sectionHeaderSize ?? 0, "layout.sectionHeaderSize");
  writer.u16(file.sections?.length ?? 0, "sections");
  writer.u16(file.namesSection ?? 0, "namesSection");
}

function writeProgramHeader(writer: Writer, segment: DataSegment, offset: number): void {
  const { data, bssSize = 0 } = segment;
  if (!ArrayBuffer.isView(data)) writer.expected("bytes", data, "data");
  if (!Number.isInteger(bssSize) || (bssSize < 0 && segment.type === elf.PT_LOAD)) {
    writer.expected("a size", bssSize, "bssSize");
  }
  writer.u32(segment.type, "type");
  writer.u32(offset, "offset");
  writer.u32(segment.address, "address");
  writer.u32(segment.physicalAddress ?? segment.address, "physicalAddress");
  writer.u32(data.length, "data");
  writer.u32(elf.memorySize(segment), "bssSize");
  writer.u32(segment.flags, "flags");
  writer.u32(segment.alignment, "alignment");
}

function writeSectionHeader(
  writer: Writer,
  section: Section,
  offset: number,
  content: Uint8Array | number,
): void {
  writer.u32(section.nameOffset ?? 0, "nameOffset");
  for (const field of ["type", "flags", "address"] as const) writer.u32(section[field], field);
  writer.u32(offset, "offset");
  writer.u32(typeof content === "number" ? content : content.length, "content");
  for (const field of ["link", "info", "alignment", "entrySize"] as const) {
    writer.u32(section[field], field);
  }
}

function contentOf(writer: Writer, section: Section, segments: DataSegment[]): Uint8Array | number {
  const { content } = section;
  if (typeof content === "number" || ArrayBuffer.isView(content)) return content;
  const { data } = segments[content.segment];
  const { start, size = data.length - start } = content;
  if (start >= 0 && size >= 0 && start + size <= data.length) {
    return data.subarray(start, start + size);
  }
  return writer.fail(`it does not lie inside segment ${content.segment}`, "content");
}

/** The sections, with every name in the table of names and its offset to match. */
function placeNames(writer: Writer, { sections = [], namesSection = 0 }: Container): Section[] {
  const content = sections.at(namesSection)?.content;
  if (!(content instanceof Uint8Array)) return sections;
  let table = decodeLatin1(content);
  const placed = sections.map((section): Section => {
    const { name, nameOffset } = section;
    const entry = `${name}\0`;
    if (nameOffset !== undefined) {
      const isUnreadable = name === "" && !table.includes("\0", nameOffset);
      if (isUnreadable || table.startsWith(entry, nameOffset)) return section;
    }
    if (!table.includes(entry)) table += entry;
    return { ...section, nameOffset: table.indexOf(entry) };
  });
  return placed.with(namesSection, {
    ...placed[namesSection],
    content: writer.encodeText(table, "latin1", "sections"),
  });
}
