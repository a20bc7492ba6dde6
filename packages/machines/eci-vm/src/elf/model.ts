import type * as elf from "@vm/elf";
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
  layout?: elf.Layout;
}

/** The executable `PT_LOAD` segment at address 0 is code. Any other holds plain bytes. */
export type Segment = CodeSegment | DataSegment;

/** What every program header states. */
export type SegmentHeader = elf.SegmentHeader<number>;

/** The segment that holds the code. */
export interface CodeSegment extends elf.SegmentHeader<number> {
  /** The client's instructions. */
  code: Instruction[];
}

/** A segment of data, or one that is not loaded. */
export type DataSegment = elf.Segment<number>;

/** A section header, and what it describes. */
export type Section = elf.Section<number>;

/** A file whose code has not been split into instructions. */
export type Container = elf.ElfFile<number>;
