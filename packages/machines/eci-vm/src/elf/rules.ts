import { PF_X, PT_LOAD, type KindField, type Rules } from "@vm/elf";
import { DATA_BASE_ADDRESS, hex } from "../program.js";
import type { DataSegment, SegmentHeader } from "./model.js";

/** The header's fields that Annex D fixes. */
const FIXED_FIELDS: Record<KindField, [value: number, meaning: string]> = {
  EI_CLASS: [1, "ELFCLASS32"],
  EI_DATA: [1, "ELFDATA2LSB"],
  EI_VERSION: [1, "EV_CURRENT"],
  e_type: [2, "ET_EXEC"],
  e_machine: [0, "EM_NONE"],
  e_version: [1, "EV_CURRENT"],
  e_ehsize: [52, "the size of an ELF32 header"],
};

/** What makes an ELF file an ECI client. */
export const RULES: Rules = { checkField, checkSegments };

/** The most data that any machine can be given. */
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

function checkField(name: KindField, found: number): string | undefined {
  const [expected, meaning] = FIXED_FIELDS[name];
  if (found === expected) return undefined;
  return `an ECI client has ${expected} (${meaning}) here, but this file has ${found}`;
}

/** Refuses segments that break the memory layout of clauses 5.2.3 and 5.2.4. */
function checkSegments(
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
