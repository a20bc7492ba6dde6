import { decodeLatin1, type Writer } from "@vm/binary";
import { SHN_XINDEX } from "./constants.js";
import type { ElfFile, Section } from "./model.js";

/** The index of the table of names, which a file with very many sections has in the first. */
export function namesIndexOf(sections: readonly Section[], namesSection: number): number {
  return namesSection === SHN_XINDEX ? (sections.at(0)?.link ?? 0) : namesSection;
}

/** The sections, with every name in the table of names and its offset to match. */
export function placeNames(
  writer: Writer,
  { sections = [], namesSection = 0 }: ElfFile,
): Section[] {
  const index = namesIndexOf(sections, namesSection);
  const content = sections.at(index)?.content;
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
  return placed.with(index, {
    ...placed[index],
    content: writer.encodeText(table, "latin1", "sections"),
  });
}
