import { paddingFor } from "@vm/binary";
import { SIZES } from "./constants.js";
import type { ElfFile, Layout, Word } from "./model.js";

/** Where each part lay in the file that `decode` read. */
export function layoutOf(file: ElfFile): Layout {
  return file.layout ?? planLayout(file);
}

/** Whether a file is laid out as it would be with no layout given. */
export function isUsualLayout(file: ElfFile, layout: Layout): boolean {
  const summarize = ({ gaps, ...places }: Layout): string => JSON.stringify([gaps.length, places]);
  return summarize(layout) === summarize(planLayout(file));
}

/** Lays out the header, the program headers, the segments, the sections and their headers. */
export function planLayout({ bits, segments, sections = [] }: ElfFile): Layout {
  const sizes = SIZES[bits];
  let size = sizes.header + sizes.programHeader * segments.length;
  /** ELF wants a segment's offset and address to agree modulo its alignment. */
  const place = (length: number, alignment: Word, address: Word = 0): number => {
    const unit = Math.max(Number(alignment), 1);
    const remainder = Number(BigInt(address) % BigInt(unit));
    const offset = size + paddingFor(size + unit - remainder, unit);
    size = offset + length;
    return offset;
  };

  const starts = segments.map(({ data, alignment, address }) =>
    place(data.length, alignment, address),
  );
  const offsets = sections.map(({ content, alignment }, index) => {
    if (typeof content !== "object") return index === 0 ? 0 : size;
    if ("segment" in content) return starts[content.segment] + content.start;
    return place(content.length, alignment);
  });
  const hasSections = sections.length > 0;
  return {
    programHeaders: segments.length > 0 ? sizes.header : 0,
    sectionHeaders: hasSections ? place(sizes.sectionHeader * sections.length, sizes.word) : 0,
    sectionHeaderSize: hasSections ? sizes.sectionHeader : 0,
    segments: starts,
    sections: offsets,
    gaps: [],
    size,
  };
}
