import type { Mode } from "./opcodes.js";

/** What a server answers to a poll, or one frame by itself. `decode` returns it. */
export interface VioletResponse {
  /** What the rabbit is told, in order. */
  operations: Operation[];
  /**
   * Absent for what a rabbit takes, which runs from `7f` to `ff`. `frame` is one frame with neither
   * byte, as the assembler makes it. `unmarked` is the specification's form, which has no `7f`.
   */
  form?: "frame" | "unmarked";
  /** Bytes after the `ff`, which a rabbit does not read. */
  trailer?: Uint8Array;
}

/** One order from the server. */
export type Operation = Delay | SourceUpdate | Frame | Leave | OtherOperation;

/** Operation 03: how often to poll. */
export interface Delay {
  /** Its kind. */
  type: "delay";
  /** The time between polls, in units of 10 seconds; of 5 for firmware 12. */
  units: number;
}

/** Operation 04: new values for the `src` instruction to read. */
export interface SourceUpdate {
  /** Its kind. */
  type: "sources";
  /** The running or the waiting frame. For any other id nothing happens. */
  id: number;
  /** The values from source 0 on. After 64 they wrap around. */
  values: Uint8Array;
}

/** Operation 05: a program with its sounds, from `amber` to `mind`. */
export interface Frame {
  /** Its kind. */
  type: "frame";
  /** What polls and other operations call it. To a rabbit, 0 means no frame. */
  id: number;
  /** With 0 the frame waits its turn. With any other byte it starts at the response's end. */
  transition: number;
  /** The code and its tables, from address 17 on. */
  program: ProgramItem[];
  /** MIDI files and ADPCM sounds. */
  music: Uint8Array[];
  /** Bytes between the last music and the checksum. */
  spare?: Uint8Array;
}

/** Operation 06: leave a frame for the one that waits. */
export interface Leave {
  /** Its kind. */
  type: "leave";
  /** The running frame. For any other id nothing happens. */
  id: number;
}

/** A stored setting (01, 02, 07), or an operation that firmware 2.0b does not know. */
export interface OtherOperation {
  /** Its kind. */
  type: "other";
  /** Its operation code. */
  code: number;
  /** Its arguments. */
  data: Uint8Array;
}

/** A stretch of a program. */
export type ProgramItem = Instruction | ByteTable | AddressTable;

/** One instruction. */
export interface Instruction {
  /** Its mnemonic, in lower case. */
  op: string;
  /** Its addressing mode, which says what each operand is. */
  mode: Mode;
  /** Register numbers, bytes and addresses, in the order that a source gives them. */
  operands: number[];
}

/** A table that the program reads, or bytes that are no instruction. */
export interface ByteTable {
  /** The bytes. */
  data: Uint8Array;
}

/** A table for `brat` or `bsrt`. */
export interface AddressTable {
  /** Where each index leads. */
  addresses: number[];
}

export const RESPONSE_START = 0x7f;
export const RESPONSE_END = 0xff;
export const OPERATION_CODES = { delay: 3, sources: 4, frame: 5, leave: 6 } as const;

export const FRAME_START = "amber";
export const FRAME_END = "mind";
/** The most that an operation's length may be for a frame: what the flash memory has room for. */
export const MAX_FRAME_SIZE = 0xfe000;

/** Memory holds a frame from its length on, so the header comes before the first instruction. */
export const ORIGIN = 17;
export const ADDRESS_SPACE = 0x10000;
export const MAX_PROGRAM_SIZE = ADDRESS_SPACE - ORIGIN;
export const RAM_SIZE = 256;
export const SOURCE_COUNT = 64;

/** The frames among a response's operations. */
export function framesOf({ operations }: VioletResponse): Frame[] {
  return operations.filter((operation) => operation.type === "frame");
}

export function isModelled(code: number): boolean {
  return code >= OPERATION_CODES.delay && code <= OPERATION_CODES.leave;
}

/** The byte that these bytes lack to add up to 255. */
export function checksumOf(bytes: Uint8Array): number {
  let sum = 0;
  for (let index = 0; index < bytes.length; index++) sum += bytes[index];
  return ~sum & 0xff;
}

export function hexOf(value: number, digits: number): string {
  return value.toString(16).padStart(digits, "0");
}
