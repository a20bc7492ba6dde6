import { equalBytes, narrowInteger, Writer, type Bytes, type MappableOptions } from "@vm/binary";
import * as elf from "./constants.js";
import { writeHeader, writeWord } from "./header.js";
import { planLayout } from "./layout.js";
import type { ElfFile, Layout, Section, Segment, Word } from "./model.js";
import type { Rules } from "./rules.js";
import { placeNames } from "./section-names.js";

/** How {@link encode} writes. */
export interface EncodeOptions extends MappableOptions {
  /** What a platform asks of its files. Default: nothing more than ELF does. */
  rules?: Rules;
  /**
   * Whether segments that shared bytes with each other or with the header may be moved apart, when
   * an edit does not fit the file's layout. An operating system may not run the result. Default: false.
   */
  separate?: boolean;
}

type Part = Layout["gaps"][number];

/**
 * Writes a file in its own layout if that still holds it, and otherwise in the usual one. Throws an
 * `EncodeError` for a model that ELF cannot hold.
 */
export function encode(file: ElfFile, options: EncodeOptions = {}): Bytes {
  return Writer.encode((writer) => {
    writer.choice([32, 64], file.bits, "bits");
    writer.choice(["little", "big"], file.byteOrder, "byteOrder");
    const littleEndian = file.byteOrder === "little";
    writer.bytes(Writer.encode((inner) => writeFile(inner, file, options), { littleEndian }));
  });
}

function writeFile(writer: Writer, original: ElfFile, options: EncodeOptions): void {
  const { rules, separate = false } = options;
  const file = { ...original, sections: placeNames(writer, original) };
  // Writing the headers is what checks their fields, which the rules and the plan rely on.
  listParts(writer, file, undefined);
  rules?.checkSegments?.(file.segments, (reason, index) => {
    writer.path.push("segments");
    return writer.fail(reason, index);
  });

  const { layout } = file;
  const kept = layout && arrange(writer, file, layout, separate);
  if (layout && !kept && !separate && sharesBytes(layout, file.segments)) {
    writer.fail("the edit does not fit, and segments that share bytes cannot be moved", "layout");
  }
  const bytes = kept ?? arrange(writer, file, planLayout(file), separate);
  writer.bytes(bytes ?? writer.fail("the file would be larger than 1 GiB"));
}

/** Whether a segment holds the file's header, or one that is not loaded describes part of another. */
function sharesBytes(layout: Layout, segments: readonly Segment[]): boolean {
  return segments.some(
    ({ type, data }, index) =>
      data.length > 0 && (layout.segments[index] === 0 || elf.PT_VIEWS.includes(type)),
  );
}

/** Undefined if a part has no place, leaves the file, or disagrees with one that it overlaps. */
function arrange(
  writer: Writer,
  file: ElfFile,
  layout: Layout,
  separate: boolean,
): Uint8Array | undefined {
  const { size, segments, sections } = layout;
  const { sections: headers = [] } = file;
  const { sectionHeader } = elf.SIZES[file.bits];
  if (!(size >= 0 && size <= elf.MAX_SIZE)) return undefined;
  if (segments.length !== file.segments.length || sections.length !== headers.length) return;
  if (headers.length > 0 && layout.sectionHeaderSize !== sectionHeader) return undefined;

  const [header, ...others] = listParts(writer, file, layout);
  const parts = [...layout.gaps, header, ...others].filter(({ data }) => data.length > 0);
  if (!parts.every(({ offset, data }) => offset >= 0 && offset + data.length <= size)) return;
  const bytes = new Uint8Array(size);
  for (const { offset, data } of parts) bytes.set(data, offset);
  bytes.set(header.data);

  // A segment that starts with the header has a copy of it, which follows an edit of the header.
  const copied = separate ? 0 : header.data.length;
  const isIntact = ({ offset, data }: Part): boolean => {
    const from = offset === 0 && layout.segments.includes(0) ? copied : 0;
    return equalBytes(bytes.subarray(offset + from, offset + data.length), data.subarray(from));
  };
  return parts.every(isIntact) ? bytes : undefined;
}

/** The file's header comes first. With no layout, every offset is zero. */
function listParts(writer: Writer, file: ElfFile, layout: Layout | undefined): Part[] {
  const parts: Part[] = [];
  const add = (offset: number | undefined, write: (inner: Writer) => void): void => {
    parts.push({ offset: offset ?? 0, data: writer.nested(write) });
  };

  add(0, (inner) => writeHeader(inner, file, layout));
  add(layout?.programHeaders, (inner) => {
    let index = 0;
    inner.list("segments", file.segments, (_, segment) => {
      const offset = layout?.segments[index++] ?? 0;
      writeProgramHeader(inner, file.bits, segment, offset);
      parts.push({ offset, data: segment.data });
    });
  });
  add(layout?.sectionHeaders, (inner) => {
    let index = 0;
    const { sections = [] } = file;
    inner.list("sections", sections, (_, section) => {
      const holdsCount = index === 0 && sections.length >= elf.SHN_LORESERVE;
      const offset = layout?.sections[index++] ?? 0;
      const content = holdsCount ? sections.length : contentOf(inner, section, file.segments);
      writeSectionHeader(inner, file.bits, section, offset, content);
      if (typeof content === "object") parts.push({ offset, data: content });
    });
  });
  return parts;
}

function writeProgramHeader(
  writer: Writer,
  bits: ElfFile["bits"],
  segment: Segment,
  offset: number,
): void {
  const { data, bssSize = 0 } = segment;
  if (!ArrayBuffer.isView(data)) writer.expected("bytes", data, "data");
  const isInteger = typeof bssSize === "bigint" || Number.isInteger(bssSize);
  if (!isInteger || (bssSize < 0 && segment.type === elf.PT_LOAD)) {
    writer.expected("a size", bssSize, "bssSize");
  }
  writer.u32(segment.type, "type");
  if (bits === 64) writer.u32(segment.flags, "flags");
  writeWord(writer, bits, offset, "offset");
  writeWord(writer, bits, segment.address, "address");
  writeWord(writer, bits, segment.physicalAddress ?? segment.address, "physicalAddress");
  writeWord(writer, bits, data.length, "data");
  writeWord(writer, bits, narrowInteger(BigInt(data.length) + BigInt(bssSize)), "bssSize");
  if (bits === 32) writer.u32(segment.flags, "flags");
  writeWord(writer, bits, segment.alignment, "alignment");
}

function writeSectionHeader(
  writer: Writer,
  bits: ElfFile["bits"],
  section: Section,
  offset: number,
  content: Uint8Array | Word,
): void {
  writer.u32(section.nameOffset ?? 0, "nameOffset");
  writer.u32(section.type, "type");
  writeWord(writer, bits, section.flags, "flags");
  writeWord(writer, bits, section.address, "address");
  writeWord(writer, bits, offset, "offset");
  writeWord(writer, bits, typeof content === "object" ? content.length : content, "content");
  writer.u32(section.link, "link");
  writer.u32(section.info, "info");
  writeWord(writer, bits, section.alignment, "alignment");
  writeWord(writer, bits, section.entrySize, "entrySize");
}

function contentOf(writer: Writer, section: Section, segments: Segment[]): Uint8Array | Word {
  const { content } = section;
  if (typeof content === "number" || typeof content === "bigint") return content;
  if (ArrayBuffer.isView(content)) return content;
  const { data } = segments[content.segment];
  const { start, size = data.length - start } = content;
  if (start >= 0 && size >= 0 && start + size <= data.length) {
    return data.subarray(start, start + size);
  }
  return writer.fail(`it does not lie inside segment ${content.segment}`, "content");
}
