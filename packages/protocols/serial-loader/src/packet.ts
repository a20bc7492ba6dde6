import type { Status } from "./messages.js";

// A packet is its whole size, the sum of its data, and the data. Zeros may come between packets.

export const HEADER_SIZE = 2;
export const MAX_PACKET_SIZE = 0xff;
export const MAX_BLOCK_SIZE = MAX_PACKET_SIZE - HEADER_SIZE - 1;
/** TI's target programs whole words. */
export const WORD_SIZE = 4;
export const STATUS_PACKET_SIZE = 3;

/** What a download leaves in the memory that it erases. */
export const ERASED = 0xff;

export const ANSWERS = { ack: 0xcc, nak: 0x33 };
export const AUTO_BAUD = 0x55;

export const COMMANDS = {
  ping: 0x20,
  download: 0x21,
  run: 0x22,
  "get-status": 0x23,
  "send-data": 0x24,
  reset: 0x25,
};

export const FIRST_STATUS = 0x40;
export const STATUSES: readonly Status[] = [
  "success",
  "unknown-command",
  "invalid-command",
  "invalid-address",
  "memory-failure",
  "bad-checksum",
];

export function checksumOf(data: Uint8Array): number {
  return data.reduce((sum, byte) => (sum + byte) & 0xff, 0);
}
