import { decodeLatin1, narrowInteger, Reader, toBytes } from "@vm/binary";
import type { BytesLike, MappableOptions, SpanOptions } from "@vm/binary";
import * as elf from "./constants.js";
import { readHeader, readOffset, readWord, type Header, type Table } from "./header.js";
import { isUsualLayout } from "./layout.js";
import type { ElfFile, Layout, Section, Segment, Word } from "./model.js";
import type { Rules } from "./rules.js";
import { namesIndexOf } from "./section-names.js";

/** How {@link decode} reads. */
export interface DecodeOptions extends SpanOptions, MappableOptions {
  /** What a platform asks of its files. Default: nothing more than ELF does. */
  rules?: Rules;
}

const EI_DATA = 5;

/** Reads an ELF file of either class and byte order. Throws a `DecodeError` for a damaged one. */
export function decode(input: BytesLike, { spans, rules = {} }: DecodeOptions = {}): ElfFile {
  const bytes = toBytes(input);
  const littleEndian = bytes[EI_DATA] !== elf.ELFDATA2MSB;
  return new FileReader(bytes, { spans, littleEndian }).read(rules);
}

class FileReader extends Reader {
  /** The ranges that belong to some part. */
  readonly #used: [start: number, end: number][] = [];
  readonly #segmentOffsets: number[] = [];
  readonly #sectionOffsets: number[] = [];
  #bits: ElfFile["bits"] = 32;
  #copied = 0;

  read(rules: Rules): ElfFile {
    const header = this.field("header", () => readHeader(this, rules));
    const { fields, programHeaders, sectionHeaders, namesSection } = header;
    this.#bits = fields.bits;
    this.#used.push([0, this.offset]);

    const segments = this.#readSegments(programHeaders, rules);
    const sections = this.#readSections(header, segments);
    const file: ElfFile = {
      ...fields,
      segments,
      ...(sections.length > 0 && { sections }),
      ...(namesSection !== 0 && { namesSection }),
    };
    const hasIdleSize = segments.length === 0 && programHeaders.entrySize !== 0;
    const layout: Layout = {
      programHeaders: programHeaders.offset,
      sectionHeaders: sectionHeaders.offset,
      sectionHeaderSize: sectionHeaders.entrySize,
      segments: this.#segmentOffsets,
      sections: this.#sectionOffsets,
      gaps: this.#readGaps(),
      size: this.end,
      ...(hasIdleSize && { programHeaderSize: programHeaders.entrySize }),
    };
    return isUsualLayout(file, layout) ? file : { ...file, layout };
  }

  #readSegments(table: Table, rules: Rules): Segment[] {
    const size = elf.SIZES[this.#bits].programHeader;
    const segments = this.#readTable("segments", table, size, () => this.#readSegment());
    if (table.count === elf.PN_XNUM) {
      const reason = `a file with ${elf.PN_XNUM} or more segments cannot be read`;
      this.fail("unsupported", reason, table.offset, "segments");
    }
    rules.checkSegments?.(segments, (reason, index) => {
      const offset = table.offset + (index ?? 0) * size;
      this.path.push("segments");
      return this.fail("invalid", reason, Math.min(offset, this.end), index);
    });
    return segments;
  }

  #readSections({ sectionHeaders, namesSection }: Header, segments: Segment[]): Section[] {
    const size = elf.SIZES[this.#bits].sectionHeader;
    const table = { ...sectionHeaders, count: this.#countSections(sectionHeaders) };
    let index = 0;
    const sections = this.#readTable("sections", table, size, () =>
      this.#readSection(index++ === namesSection ? [] : segments),
    );
    if (sectionHeaders.count >= elf.SHN_LORESERVE) {
      const reason = `e_shnum must be 0 in a file with ${elf.SHN_LORESERVE} or more sections`;
      this.fail("invalid", reason, table.offset, "sections");
    }
    this.#readNames(sections, namesIndexOf(sections, namesSection));
    return sections;
  }

  /** A count that is too large for `e_shnum` is the size of the first section. */
  #countSections({ offset, count }: Table): number {
    const { word, sectionHeader } = elf.SIZES[this.#bits];
    if (count > 0 || offset === 0 || offset + sectionHeader > this.end) return count;
    this.offset = offset + 4;
    if (this.u32() !== elf.SHT_NULL) return 0;
    this.take(3 * word);
    const size = Number(readWord(this, this.#bits));
    return size >= elf.SHN_LORESERVE ? size : 0;
  }

  #readTable<T>(name: string, table: Table, entrySize: number, read: () => T): T[] {
    if (table.count === 0) return [];
    this.#seek(table.offset, name);
    if (table.entrySize !== entrySize) {
      const reason = `each header must have ${entrySize} bytes, not ${table.entrySize}`;
      this.fail("invalid", reason, this.offset, name);
    }
    this.#used.push([table.offset, table.offset + table.count * entrySize]);
    return this.list(name, table.count, entrySize, read);
  }

  #readSegment(): Segment {
    const type = this.u32("p_type");
    // ELF64 has the flags here, so that the words after them are aligned.
    const earlyFlags = this.#bits === 64 ? this.u32("p_flags") : undefined;
    const offset = readOffset(this, this.#bits, "p_offset");
    const address = this.#word("p_vaddr");
    const physicalAddress = this.#word("p_paddr");
    const size = readOffset(this, this.#bits, "p_filesz");
    const memorySizeAt = this.offset;
    const bssSize = narrowInteger(BigInt(this.#word("p_memsz")) - BigInt(size));
    if (bssSize < 0 && type === elf.PT_LOAD) {
      this.fail("invalid", `it is less than p_filesz, ${size}`, memorySizeAt, "p_memsz");
    }
    this.#segmentOffsets.push(offset);
    return {
      type,
      flags: earlyFlags ?? this.u32("p_flags"),
      address,
      ...(physicalAddress !== address && { physicalAddress }),
      ...(bssSize !== 0 && { bssSize }),
      alignment: this.#word("p_align"),
      data: this.#readContent(offset, size, "data"),
    };
  }

  #readSection(segments: Segment[]): Section {
    const nameOffset = this.u32("sh_name");
    const type = this.u32("sh_type");
    const flags = this.#word("sh_flags");
    const address = this.#word("sh_addr");
    const offset = readOffset(this, this.#bits, "sh_offset");
    const size = this.#word("sh_size");
    this.#sectionOffsets.push(offset);
    const takesNoRoom = type === elf.SHT_NULL || type === elf.SHT_NOBITS;
    return {
      name: "",
      nameOffset,
      type,
      flags,
      address,
      link: this.u32("sh_link"),
      info: this.u32("sh_info"),
      alignment: this.#word("sh_addralign"),
      entrySize: this.#word("sh_entsize"),
      content: takesNoRoom ? size : this.#readSectionContent(offset, Number(size), segments),
    };
  }

  #readSectionContent(offset: number, size: number, segments: Segment[]): Section["content"] {
    for (const [segment, { data }] of segments.entries()) {
      this.#countCopy(1);
      const start = offset - this.#segmentOffsets[segment];
      if (start < 0 || start + size > data.length || size === 0) continue;
      return { segment, start, ...(start + size < data.length && { size }) };
    }
    return this.#readContent(offset, size, "content");
  }

  /** A name that cannot be found stays empty, since no loader needs it. */
  #readNames(sections: Section[], namesSection: number): void {
    const table = sections.at(namesSection)?.content;
    if (!(table instanceof Uint8Array)) return;
    for (const section of sections) {
      const start = section.nameOffset ?? 0;
      const end = table.indexOf(0, start);
      this.#countCopy(Math.max(0, (end < 0 ? table.length : end) - start));
      if (end >= 0) section.name = decodeLatin1(table, start, end);
    }
  }

  #readContent(offset: number, size: number, name: string): Uint8Array {
    if (size === 0) return new Uint8Array(0);
    const next = this.offset;
    this.#seek(offset, name);
    const data = this.bytes(size, name);
    this.#countCopy(size);
    this.#used.push([offset, offset + size]);
    this.offset = next;
    return data;
  }

  #readGaps(): Layout["gaps"] {
    const gaps: Layout["gaps"] = [];
    this.offset = 0;
    for (const [start, end] of [...this.#used, [this.end, this.end]].sort(([a], [b]) => a - b)) {
      const { offset } = this;
      const data = start > offset ? this.bytes(start - offset, "padding") : undefined;
      if (data?.some((byte) => byte !== 0)) gaps.push({ offset, data });
      this.offset = Math.max(this.offset, end);
    }
    return gaps;
  }

  #word(name: string): Word {
    return readWord(this, this.#bits, name);
  }

  #seek(offset: number, name: string): void {
    if (offset > this.end) {
      const reason = `the file ends before offset ${offset}, where this should be`;
      this.fail("truncated", reason, this.end, name);
    }
    this.offset = offset;
  }

  #countCopy(size: number): void {
    this.#copied += size;
    if (this.#copied <= elf.MAX_OVERLAP * this.end) return;
    this.fail("limit", `the parts overlap, to over ${elf.MAX_OVERLAP} times the size of the file`);
  }
}
