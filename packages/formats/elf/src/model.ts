/** An address or a size. It is a `bigint` only beyond 2^53, so never in a file of 32 bits. */
export type Word = number | bigint;

/** An ELF file. `decode` returns one. */
export interface ElfFile<Value extends Word = Word> {
  /** `EI_CLASS`: the width of its addresses. */
  bits: 32 | 64;
  /** `EI_DATA`: which end of a number comes first. */
  byteOrder: "little" | "big";
  /** `e_type`, such as `ET_EXEC`. */
  type: number;
  /** `e_machine`: the processor. */
  machine: number;
  /** `e_version`. Default: 1. */
  version?: number;
  /** The address of the first instruction to run. */
  entry: Value;
  /** `e_flags`, whose meaning depends on the processor. Default: 0. */
  flags?: number;
  /** The last nine bytes of `e_ident`: the OS ABI, its version and padding. Default: zeros. */
  identification?: Uint8Array;
  /** The program headers, each with what it describes. */
  segments: Segment<Value>[];
  /** The section headers, each with what it describes. Default: none. */
  sections?: Section<Value>[];
  /** `e_shstrndx`: the index of the section that holds the sections' names. Default: 0, for none. */
  namesSection?: number;
  /** Where the parts lay, if not where `encode` would put them. It is used while they still fit. */
  layout?: Layout;
}

/** What every program header states. */
export interface SegmentHeader<Value extends Word = Word> {
  /** `p_type`. Only 1, `PT_LOAD`, is loaded. */
  type: number;
  /** `p_flags`: 4 to read, 2 to write, 1 to execute. */
  flags: number;
  /** `p_vaddr`. */
  address: Value;
  /** `p_paddr`. Default: the same as `address`. */
  physicalAddress?: Value;
  /** `p_memsz` less `p_filesz`: how many zero bytes follow the content. Default: 0. */
  bssSize?: Value;
  /** `p_align`. */
  alignment: Value;
}

/** A program header, and what it describes. */
export interface Segment<Value extends Word = Word> extends SegmentHeader<Value> {
  /** The segment's bytes in the file. */
  data: Uint8Array;
}

/** A section header, and what it describes. */
export interface Section<Value extends Word = Word> {
  /** The section's name. `encode` adds it to the table of names if it is not there. */
  name: string;
  /** `sh_name`. It is used while the table has the name there. */
  nameOffset?: number;
  /** `sh_type`. */
  type: number;
  /** `sh_flags`. */
  flags: Value;
  /** `sh_addr`. */
  address: Value;
  /** `sh_link`. */
  link: number;
  /** `sh_info`. */
  info: number;
  /** `sh_addralign`. */
  alignment: Value;
  /** `sh_entsize`. */
  entrySize: Value;
  /** The section's own bytes, a part of a segment, or only a size if it takes no room in the file. */
  content: Uint8Array | SegmentPart | Value;
}

/** The content of a section that lies inside a segment. */
export interface SegmentPart {
  /** The segment's index. */
  segment: number;
  /** The offset in the segment. */
  start: number;
  /** The length. Default: the rest of the segment. */
  size?: number;
}

/** The place of each part in a file. */
export interface Layout {
  /** `e_phoff`. */
  programHeaders: number;
  /** `e_shoff`. */
  sectionHeaders: number;
  /** `e_shentsize`, which a file without sections may set to anything. */
  sectionHeaderSize: number;
  /** The offset of each segment. */
  segments: number[];
  /** The offset of each section. */
  sections: number[];
  /** The bytes that belong to no part, unless they are all zero. */
  gaps: {
    /** The offset of these bytes in the file. */ offset: number;
    /** The bytes. */ data: Uint8Array;
  }[];
  /** The length of the file. */
  size: number;
  /** `e_phentsize`, in a file that has no segments and yet does not set it to 0. */
  programHeaderSize?: number;
}
