import type { Instruction } from "../code.js";

/** An ECI client's ELF file, less the header fields that Annex D fixes. `decode` returns one. */
export interface ElfFile {
  /** The address of the first instruction to run. */
  entry: number;
  /** `e_flags`, which the machine ignores. Default: 0. */
  flags?: number;
  /** The last nine bytes of `e_ident`: the OS ABI, its version and padding. Default: zeros. */
  identification?: Uint8Array;
  /** The program headers, each with what it describes. */
  segments: Segment[];
  /** The section headers, which the machine ignores. Default: none. */
  sections?: Section[];
  /** The index of the section that holds the sections' names. Default: 0, for none. */
  namesSection?: number;
  /** Where the parts lay, if not where `encode` would put them. It is used while they still fit. */
  layout?: Layout;
}

/** The executable `PT_LOAD` segment at address 0 is code. Any other holds plain bytes. */
export type Segment = CodeSegment | DataSegment;

/** What every program header states. */
export interface SegmentHeader {
  /** `p_type`. Only 1, `PT_LOAD`, is loaded. */
  type: number;
  /** `p_flags`: 4 to read, 2 to write, 1 to execute. */
  flags: number;
  /** `p_vaddr`. */
  address: number;
  /** `p_paddr`. Default: the same as `address`. */
  physicalAddress?: number;
  /** `p_memsz` less `p_filesz`: how many zero bytes follow the content. Default: 0. */
  bssSize?: number;
  /** `p_align`. */
  alignment: number;
}

/** The segment that holds the code. */
export interface CodeSegment extends SegmentHeader {
  /** The client's instructions. */
  code: Instruction[];
}

/** A segment of data, or one that is not loaded. */
export interface DataSegment extends SegmentHeader {
  /** The segment's bytes in the file. */
  data: Uint8Array;
}

/** A section header, and what it describes. */
export interface Section {
  /** The section's name. `encode` adds it to the table of names if it is not there. */
  name: string;
  /** `sh_name`. It is used while the table has the name there. */
  nameOffset?: number;
  /** `sh_type`. */
  type: number;
  /** `sh_flags`. */
  flags: number;
  /** `sh_addr`. */
  address: number;
  /** `sh_link`. */
  link: number;
  /** `sh_info`. */
  info: number;
  /** `sh_addralign`. */
  alignment: number;
  /** `sh_entsize`. */
  entrySize: number;
  /** The section's own bytes, a part of a segment, or only a size if it takes no room in the file. */
  content: Uint8Array | SegmentPart | number;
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
}

/** A file whose code has not been split into instructions. */
export interface Container extends ElfFile {
  segments: DataSegment[];
}
