import { DATA_BASE_ADDRESS, hex } from "../program.js";
import type { DataSegment, SegmentHeader } from "./model.js";

export const MAGIC = "\x7fELF";
export const ELFCLASS32 = 1;
export const ELFDATA2LSB = 1;
export const EV_CURRENT = 1;
export const ET_EXEC = 2;
export const EM_NONE = 0;
export const PT_LOAD = 1;
export const PF_X = 1;
export const PF_W = 2;
export const PF_R = 4;
export const SHT_NULL = 0;
export const SHT_NOBITS = 8;

export const IDENTIFICATION_SIZE = 9;
export const HEADER_SIZE = 52;
export const PROGRAM_HEADER_SIZE = 32;
export const SECTION_HEADER_SIZE = 40;

/** The most data that any machine can be given, and the longest file that is written. */
export const MAX_SIZE = 2 ** 30;
/** A few bytes can put a value far up, and a loader then has to fill all that is below it. */
export const MAX_INITIALIZED_SIZE = 2 ** 25;

export function isCode({ type, flags, address }: SegmentHeader): boolean {
  return type === PT_LOAD && (flags & PF_X) !== 0 && address === 0;
}

export function memorySize({ data, bssSize = 0 }: DataSegment): number {
  return data.length + bssSize;
}

/** The segments that fill data memory, in order of address. */
export function dataSegments(segments: readonly DataSegment[]): DataSegment[] {
  return segments
    .filter((segment) => segment.type === PT_LOAD && !isCode(segment) && memorySize(segment) > 0)
    .sort((a, b) => a.address - b.address);
}

/** Refuses segments that break the memory layout of clauses 5.2.3 and 5.2.4. */
export function checkSegments(
  segments: readonly DataSegment[],
  refuse: (reason: string, index?: number) => never,
): void {
  const code = segments.filter(isCode);
  if (code.length === 0) refuse("there is no code: no executable PT_LOAD segment is at address 0");
  if (code.length > 1) refuse("this is a second code segment", segments.indexOf(code[1]));

  let free = DATA_BASE_ADDRESS;
  for (const segment of dataSegments(segments)) {
    const { address } = segment;
    const fail = (reason: string): never =>
      refuse(`the data at ${hex(address)} ${reason}`, segments.indexOf(segment));
    if (address < DATA_BASE_ADDRESS) fail(`is below DATA_BASE_ADDRESS, ${hex(DATA_BASE_ADDRESS)}`);
    if (address < free) fail("overlaps another segment");
    free = address + memorySize(segment);
    if (free > DATA_BASE_ADDRESS + MAX_SIZE) fail("ends more than 1 GiB above DATA_BASE_ADDRESS");
    const { length } = segment.data;
    if (length > 0 && address + length > DATA_BASE_ADDRESS + MAX_INITIALIZED_SIZE) {
      fail("has values more than 32 MiB above DATA_BASE_ADDRESS");
    }
  }
}
