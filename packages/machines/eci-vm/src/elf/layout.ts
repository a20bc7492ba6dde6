import { paddingFor } from "@vm/binary";
import type { Container, Layout } from "./model.js";
import { HEADER_SIZE, PROGRAM_HEADER_SIZE, SECTION_HEADER_SIZE } from "./rules.js";

/** Lays out the header, the program headers, the segments, the sections and their headers. */
export function planLayout({ segments, sections = [] }: Container): Layout {
  let size = HEADER_SIZE + PROGRAM_HEADER_SIZE * segments.length;
  /** ELF wants a segment's offset and address to agree modulo its alignment. */
  const place = (length: number, alignment: number, address = 0): number => {
    const unit = Math.max(alignment, 1);
    const offset = size + paddingFor(size + unit - (address % unit), unit);
    size = offset + length;
    return offset;
  };

  const starts = segments.map(({ data, alignment, address }) =>
    place(data.length, alignment, address),
  );
  const offsets = sections.map(({ content, alignment }, index) => {
    if (typeof content === "number") return index === 0 ? 0 : size;
    if ("segment" in content) return starts[content.segment] + content.start;
    return place(content.length, alignment);
  });
  const hasSections = sections.length > 0;
  return {
    programHeaders: HEADER_SIZE,
    sectionHeaders: hasSections ? place(SECTION_HEADER_SIZE * sections.length, 4) : 0,
    sectionHeaderSize: hasSections ? SECTION_HEADER_SIZE : 0,
    segments: starts,
    sections: offsets,
    gaps: [],
    size,
  };
}
