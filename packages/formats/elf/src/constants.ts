export const MAGIC = "\x7fELF";
export const ELFCLASS32 = 1;
export const ELFCLASS64 = 2;
export const ELFDATA2LSB = 1;
export const ELFDATA2MSB = 2;
export const EV_CURRENT = 1;

/** The `type` of an object file, which has yet to be linked. */
export const ET_REL = 1;
/** The `type` of an executable. */
export const ET_EXEC = 2;
/** The `type` of a shared object or a position-independent executable. */
export const ET_DYN = 3;
/** The `machine` of a file that names no processor. */
export const EM_NONE = 0;

/** The `type` of a segment that is loaded. */
export const PT_LOAD = 1;
export const PT_TLS = 7;
/** PT_DYNAMIC, PT_INTERP, PT_PHDR and PT_TLS, which point into a segment that is loaded. */
export const PT_VIEWS: readonly number[] = [2, 3, 6, PT_TLS];
/** The flag of a segment that may be executed. */
export const PF_X = 1;
/** The flag of a segment that may be written. */
export const PF_W = 2;
/** The flag of a segment that may be read. */
export const PF_R = 4;

/** The `type` of the first section, which describes nothing. */
export const SHT_NULL = 0;
/** The `type` of a section of code or data. */
export const SHT_PROGBITS = 1;
/** The `type` of a table of names. */
export const SHT_STRTAB = 3;
/** The `type` of a section such as `.bss`, which takes no room in the file. */
export const SHT_NOBITS = 8;
/** The flag of a section that is in memory while the program runs. */
export const SHF_ALLOC = 0x2;
/** The flag of a section that may be executed. */
export const SHF_EXECINSTR = 0x4;
export const SHF_TLS = 0x400;

/** From this many sections on, their count is the size of the first, and `e_shnum` is 0. */
export const SHN_LORESERVE = 0xff00;
/** In `e_shstrndx`, this says that the index is the first section's link. */
export const SHN_XINDEX = 0xffff;
/** In `e_phnum`, this says that the count is elsewhere. Only a core dump needs so many. */
export const PN_XNUM = 0xffff;

export const IDENTIFICATION_SIZE = 9;

/** The bytes of each structure, in each class of file. */
export const SIZES = {
  32: { word: 4, header: 52, programHeader: 32, sectionHeader: 40 },
  64: { word: 8, header: 64, programHeader: 56, sectionHeader: 64 },
} as const;

/** The longest file that is written. */
export const MAX_SIZE = 2 ** 30;
/** Parts may overlap, and each gets its own copy. Together they may be this many times the file. */
export const MAX_OVERLAP = 8;
