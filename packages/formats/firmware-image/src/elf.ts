import { DecodeError, EncodeError, type Bytes } from "@vm/binary";
import * as elf from "@vm/elf";
import { checkAddresses, highestAddress } from "./checks.js";
import { ADDRESSES_32, hex, type Image } from "./image.js";
import { joinPieces } from "./segments.js";

/** How an ELF file is written. */
export interface ElfOptions {
  /** The width of its addresses. Default: 32, or 64 if an address needs that. */
  bits?: 32 | 64;
  /** The byte order of its headers. The data stays as it is. Default: `"little"`. */
  byteOrder?: "little" | "big";
  /** `e_machine`, such as 40 for Arm. Default: 0, for none. */
  machine?: number;
}

/** A reader matches each section against each segment, and refuses a file where that takes too long. */
const MAX_SEGMENTS = 1000;
const TYPE_OFFSET = 16;
const ENTRY_OFFSET = 24;
const TOO_HIGH = "beyond 2^53, where an image's addresses end";

export function readElf(bytes: Uint8Array): Image {
  const file = elf.decode(bytes);
  if (file.type !== elf.ET_EXEC && file.type !== elf.ET_DYN) {
    const reason =
      file.type === elf.ET_REL
        ? "an object file has no addresses yet; link it first"
        : `a ${elf.fileTypeName(file.type)} is not a program`;
    throw new DecodeError("unsupported", TYPE_OFFSET, "header.e_type", reason);
  }

  const pieces = elf.loadedParts(file).map((part) => {
    const end = BigInt(part.address) + BigInt(part.data.length);
    if (end > Number.MAX_SAFE_INTEGER) refuse(part, "limit", `ends ${TOO_HIGH}`);
    if (file.bits === 32 && end > ADDRESSES_32) {
      refuse(part, "invalid", "runs past the last address, 0xffffffff");
    }
    return { ...part, address: Number(part.address) };
  });
  const segments = joinPieces(pieces, (part, other) =>
    refuse(part, "invalid", `overlaps ${other.name || other.path}`),
  );
  // Zero is how ELF says that there is no entry point.
  return file.entry === 0 ? { segments } : { segments, entry: entryOf(file) };
}

function refuse(part: elf.LoadedPart, code: DecodeError["code"], problem: string): never {
  const reason = `${part.name || "the data"} at ${hex(part.address)} ${problem}`;
  throw new DecodeError(code, part.headerOffset, part.path, reason);
}

/** A kernel may run at the very top of memory. Its entry point is then given where it is loaded. */
function entryOf({ entry, segments }: elf.ElfFile): number {
  if (typeof entry === "number") return entry;
  for (const { type, address, physicalAddress = address, data } of segments) {
    const offset = Number(entry - BigInt(address));
    const isInside = type === elf.PT_LOAD && offset >= 0 && offset < data.length;
    if (isInside && typeof physicalAddress === "number") return physicalAddress + offset;
  }
  throw new DecodeError("limit", ENTRY_OFFSET, "header.e_entry", `${hex(entry)} is ${TOO_HIGH}`);
}

/** An executable with a section for each segment, since `objcopy` and `gdb` load only sections. */
export function writeElf(image: Image, options: ElfOptions): Bytes {
  const { bits = highestAddress(image) < ADDRESSES_32 ? 32 : 64 } = options;
  const { byteOrder = "little", machine = elf.EM_NONE } = options;
  if (bits === 32) checkAddresses(image, 4, "ELF32");
  const count = image.segments.length;
  if (count > MAX_SEGMENTS) {
    const reason = `an ELF file is written with at most ${MAX_SEGMENTS} segments, not ${count}`;
    throw new EncodeError("segments", reason);
  }
  const blank = { flags: 0, address: 0, link: 0, info: 0, alignment: 1, entrySize: 0 };
  const sections = image.segments.map(({ address }, segment): elf.Section => {
    const flags = elf.SHF_ALLOC | elf.SHF_EXECINSTR;
    const content = { segment, start: 0 };
    return { ...blank, name: ".text", type: elf.SHT_PROGBITS, flags, address, content };
  });
  const file: elf.ElfFile = {
    bits,
    byteOrder,
    type: elf.ET_EXEC,
    machine,
    entry: image.entry ?? 0,
    segments: image.segments.map(({ address, data }) => {
      return { type: elf.PT_LOAD, flags: elf.PF_R | elf.PF_X, address, alignment: 1, data };
    }),
    sections: [
      { ...blank, name: "", type: elf.SHT_NULL, alignment: 0, content: 0 },
      { ...blank, name: ".shstrtab", type: elf.SHT_STRTAB, content: Uint8Array.of(0) },
      ...sections,
    ],
    namesSection: 1,
  };
  return elf.encode(file);
}
