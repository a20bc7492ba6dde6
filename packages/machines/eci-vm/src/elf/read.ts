import { decodeLatin1, Reader, type SpanOptions } from "@vm/binary";
import { planLayout } from "./layout.js";
import type { Container, DataSegment, Layout, Section } from "./model.js";
import * as elf from "./rules.js";

/** Parts may overlap, and each gets its own copy. Together they may be this many times the file. */
const MAX_OVERLAP = 8;

/** A table of headers, as the file's header describes it. */
interface Table {
  offset: number;
  entrySize: number;
  count: number;
}

/** Reads a file without looking into its code. It always has a layout. */
export function readContainer(bytes: Uint8Array, options: SpanOptions = {}): Required<Container> {
  return new ContainerReader(bytes, { ...options, littleEndian: true }).read();
}

/** Whether a file is laid out as it would be with no layout given. */
export function hasUsualLayout(file: Required<Container>): boolean {
  const summarize = ({ gaps, ...places }: Layout): string => JSON.stringify([gaps.length, places]);
  return summarize(file.layout) === summarize(planLayout(file));
}

class ContainerReader extends Reader {
  /** The ranges that belong to some part. */
  readonly #used: [start: number, end: number][] = [[0, elf.HEADER_SIZE]];
  readonly #segmentOffsets: number[] = [];
  readonly #sectionOffsets: number[] = [];
  #copied = 0;

  read(): Required<Container> {
    const header = this.field("header", () => this.#readHeader());
    const { programHeaders, sectionHeaders, ...fields } = header;

    const segments = this.#readTable("segments", programHeaders, elf.PROGRAM_HEADER_SIZE, () =>
      this.#readSegment(),
    );
    elf.checkSegments(segments, (reason, index) => {
      const offset = programHeaders.offset + (index ?? 0) * elf.PROGRAM_HEADER_SIZE;
      this.path.push("segments");
      return this.fail("invalid", reason, Math.min(offset, this.end), index);
    });

    let index = 0;
    const sections = this.#readTable("sections", sectionHeaders, elf.SECTION_HEADER_SIZE, () =>
      this.#readSection(index++ === fields.namesSection ? [] : segments),
    );
    this.#readNames(sections, fields.namesSection);

    const layout: Layout = {
      programHeaders: programHeaders.offset,
      sectionHeaders: sectionHeaders.offset,
      sectionHeaderSize: sectionHeaders.entrySize,
      segments: this.#segmentOffsets,
      sections: this.#sectionOffsets,
      gaps: this.#readGaps(),
      size: this.end,
    };
    return { ...fields, segments, sections, layout };
  }

  #readHeader(): Pick<Required<Container>, "entry" | "flags" | "identification" | "namesSection"> &
    Record<"programHeaders" | "sectionHeaders", Table> {
    this.magic(elf.MAGIC, "magic");
    this.#require("u8", "EI_CLASS", elf.ELFCLASS32, "ELFCLASS32");
    this.#require("u8", "EI_DATA", elf.ELFDATA2LSB, "ELFDATA2LSB");
    this.#require("u8", "EI_VERSION", elf.EV_CURRENT, "EV_CURRENT");
    const identification = this.bytes(elf.IDENTIFICATION_SIZE, "identification");
    this.#require("u16", "e_type", elf.ET_EXEC, "ET_EXEC");
    this.#require("u16", "e_machine", elf.EM_NONE, "EM_NONE");
    this.#require("u32", "e_version", elf.EV_CURRENT, "EV_CURRENT");
    const entry = this.u32("e_entry");
    const offsets = [this.u32("e_phoff"), this.u32("e_shoff")];
    const flags = this.u32("e_flags");
    this.#require("u16", "e_ehsize", elf.HEADER_SIZE, "the size of an ELF32 header");
    const [programHeaders, sectionHeaders] = ["ph", "sh"].map((table, index) => ({
      offset: offsets[index],
      entrySize: this.u16(`e_${table}entsize`),
      count: this.u16(`e_${table}num`),
    }));
    const namesSection = this.u16("e_shstrndx");
    return { entry, flags, identification, namesSection, programHeaders, sectionHeaders };
  }

  #require(type: "u8" | "u16" | "u32", name: string, expected: number, meaning: string): void {
    const { offset } = this;
    const found = this[type](name);
    if (found === expected) return;
    const reason = `an ECI client has ${expected} (${meaning}) here, but this file has ${found}`;
    this.fail("invalid", reason, offset, name);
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

  #readSegment(): DataSegment {
    const type = this.u32("p_type");
    const offset = this.u32("p_offset");
    const address = this.u32("p_vaddr");
    const physicalAddress = this.u32("p_paddr");
    const size = this.u32("p_filesz");
    const bssSize = this.u32("p_memsz") - size;
    if (bssSize < 0 && type === elf.PT_LOAD) {
      this.fail("invalid", `it is less than p_filesz, ${size}`, this.offset - 4, "p_memsz");
    }
    this.#segmentOffsets.push(offset);
    return {
      type,
      flags: this.u32("p_flags"),
      address,
      ...(physicalAddress !== address && { physicalAddress }),
      ...(bssSize !== 0 && { bssSize }),
      alignment: this.u32("p_align"),
      data: this.#readContent(offset, size, "data"),
    };
  }

  #readSection(segments: DataSegment[]): Section {
    const nameOffset = this.u32("sh_name");
    const type = this.u32("sh_type");
    const flags = this.u32("sh_flags");
    const address = this.u32("sh_addr");
    const offset = this.u32("sh_offset");
    const size = this.u32("sh_size");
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
      alignment: this.u32("sh_addralign"),
      entrySize: this.u32("sh_entsize"),
      content: takesNoRoom ? size : this.#readSectionContent(offset, size, segments),
    };
  }

  #readSectionContent(offset: number, size: number, segments: DataSegment[]): Section["content"] {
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

  #seek(offset: number, name: string): void {
    if (offset > this.end) {
      const reason = `the file ends before offset ${offset}, where this should be`;
      this.fail("truncated", reason, this.end, name);
    }
    this.offset = offset;
  }

  #countCopy(size: number): void {
    this.#copied += size;
    if (this.#copied <= MAX_OVERLAP * this.end) return;
    this.fail("limit", `the parts overlap, to over ${MAX_OVERLAP} times the size of the file`);
  }
}
