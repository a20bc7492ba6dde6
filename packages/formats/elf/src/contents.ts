import { narrowInteger } from "@vm/binary";
import { PT_LOAD, PT_TLS, SHF_ALLOC, SHF_TLS, SIZES } from "./constants.js";
import { layoutOf } from "./layout.js";
import type { ElfFile, Section, Segment, Word } from "./model.js";

/** Bytes that a file puts into a device's memory. {@link loadedParts} lists them. */
export interface LoadedPart {
  /** The physical address of the first byte. */
  address: Word;
  /** The bytes, which share their memory with the model. */
  data: Uint8Array;
  /** The section's name. Empty for a segment. */
  name: string;
  /** Where the model has it, such as `sections[1]`. */
  path: string;
  /** Where the file has the header that describes it. */
  headerOffset: number;
}

/** A section's bytes, wherever the model has them. Undefined if it takes no room in the file. */
export function sectionData(file: ElfFile, { content }: Section): Uint8Array | undefined {
  if (typeof content !== "object") return undefined;
  if (!("segment" in content)) return content;
  const { segment, start, size } = content;
  return file.segments[segment].data.subarray(start, size === undefined ? size : start + size);
}

/**
 * What a programmer would write into a device, by physical address, in the order of the file. That
 * is the allocated sections, since a segment may also hold the file's headers and padding. A file
 * without such sections gives its `PT_LOAD` segments. `.bss` is never among them.
 */
export function loadedParts(file: ElfFile): LoadedPart[] {
  const hasSections = file.sections?.some((section) => hasFlag(section, SHF_ALLOC));
  const parts = hasSections ? sectionParts(file) : segmentParts(file);
  return parts.filter(({ data }) => data.length > 0);
}

function segmentParts(file: ElfFile): LoadedPart[] {
  const { programHeaders } = layoutOf(file);
  const isPhysical = hasPhysicalAddresses(file);
  return file.segments.flatMap((segment, index) => {
    if (segment.type !== PT_LOAD) return [];
    return {
      address: isPhysical ? physicalAddressOf(segment) : segment.address,
      data: segment.data,
      name: "",
      path: `segments[${index}]`,
      headerOffset: programHeaders + index * SIZES[file.bits].programHeader,
    };
  });
}

function sectionParts(file: ElfFile): LoadedPart[] {
  const layout = layoutOf(file);
  const segments = hasPhysicalAddresses(file) ? file.segments : [];

  /** A section lies as far into its segment's physical memory as it does into its bytes. */
  const placeOf = (section: Section, offset: number, length: number): Word => {
    const type = hasFlag(section, SHF_TLS) ? PT_TLS : PT_LOAD;
    for (const [index, segment] of segments.entries()) {
      const start = offset - layout.segments[index];
      if (segment.type !== type || start < 0 || start + length > segment.data.length) continue;
      if (!covers(segment, section.address, length)) continue;
      return narrowInteger(BigInt(physicalAddressOf(segment)) + BigInt(start));
    }
    return section.address;
  };

  return (file.sections ?? []).flatMap((section, index) => {
    const data = sectionData(file, section);
    if (!data || !hasFlag(section, SHF_ALLOC)) return [];
    return {
      address: placeOf(section, layout.sections[index], data.length),
      data,
      name: section.name,
      path: `sections[${index}]`,
      headerOffset: layout.sectionHeaders + index * SIZES[file.bits].sectionHeader,
    };
  });
}

/** Some linkers leave every `p_paddr` at zero, which cannot be meant for more than one segment. */
function hasPhysicalAddresses({ segments }: ElfFile): boolean {
  if (segments.some((segment) => physicalAddressOf(segment) > 0)) return true;
  return segments.filter((each) => each.type === PT_LOAD && memorySizeOf(each) > 0).length < 2;
}

function covers(segment: Segment, address: Word, length: number): boolean {
  const start = BigInt(address) - BigInt(segment.address);
  return start >= 0 && start + BigInt(length) <= memorySizeOf(segment);
}

function physicalAddressOf({ address, physicalAddress = address }: Segment): Word {
  return physicalAddress;
}

function memorySizeOf({ data, bssSize = 0 }: Segment): bigint {
  return BigInt(data.length) + BigInt(bssSize);
}

function hasFlag({ flags }: Section, flag: number): boolean {
  return (BigInt(flags) & BigInt(flag)) !== 0n;
}
