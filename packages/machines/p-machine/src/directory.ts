import type { Executable, Pool, Section, Variant } from "./model.js";

/** Where a section is, in bytes. */
export interface Extent {
  /** Where the section lies, in bytes from the start of the file. */
  offset: number;
  /** How many it has. */
  length: number;
}

/** Where each section is. */
export type Extents = Record<Section, Extent>;

const DIRECTORY_FIELDS = 12;

/** The pools, in the order of a usual file. */
export const POOLS: readonly Pool[] = ["strings", "sets", "reals", "integers"];

/** The sections, in the order of a usual file. */
export const SECTIONS: readonly Section[] = [
  "strings",
  "sets",
  "reals",
  "integers",
  "instructions",
];

/** The bytes in each item of a section. */
export const ITEM_SIZES = { strings: 1, sets: 8, reals: 8, integers: 4, instructions: 4 } as const;

/** The bytes in a directory. */
export function directorySize({ directoryIntegers }: Variant): number {
  return DIRECTORY_FIELDS * directoryIntegers;
}

/** The least and the greatest integer of a directory. Two bytes are unsigned, to reach 64 KiB. */
export function directoryRange({ directoryIntegers }: Variant): [min: number, max: number] {
  return directoryIntegers === 4 ? [-(2 ** 31), 2 ** 31 - 1] : [0, 0xffff];
}

/** The sections, in the order in which a directory lists them. */
export function listedSections({ directoryOrder }: Variant): Section[] {
  const last: Section[] = ["sets", "strings"];
  if (directoryOrder === "strings-first") last.reverse();
  return ["instructions", "integers", "reals", ...last];
}

/** Where a file's sections go, given their lengths. */
export function placeSections(
  file: Variant & Pick<Executable, "layout" | "emptyOffsets">,
  lengthOf: (section: Section) => number,
): Extents {
  const extents: Partial<Extents> = {};
  let offset = directorySize(file);
  for (const part of file.layout ?? SECTIONS) {
    const length = typeof part === "string" ? lengthOf(part) : part.length;
    if (typeof part === "string") {
      const stated = length === 0 ? file.emptyOffsets?.[part] : undefined;
      extents[part] = { offset: stated ?? offset, length };
    }
    offset += length;
  }
  return extents as Extents;
}
