import { firstDifference } from "@vm/binary";
import { hex } from "../program.js";
import { ERRORS, ROUTINES } from "../system-numbers.js";
import { fault } from "./faults.js";
import { unmapped, type Memory } from "./memory.js";

const NULL = 0;

/** Runs a routine of Annex C. The arguments are unsigned. */
export function callLibrary(
  memory: Memory,
  routine: number,
  a: number,
  b: number,
  n: number,
): number {
  const string = (address: number, limit = Infinity): Uint8Array => scan(memory, address, 0, limit);
  /** With its terminator, if that lies within the limit. */
  const whole = (address: number, limit = Infinity): Uint8Array =>
    memory.range(address, Math.min(string(address, limit).length + 1, limit));
  const pointerTo = (index: number): number => (index < 0 ? NULL : a + index);
  const byte = b & 0xff;

  switch (routine) {
    case ROUTINES.memmove:
      memory.copy(b, a, n);
      return a;
    case ROUTINES.strcpy:
      copyString(memory, b, a, string(b).length, true);
      return a;
    case ROUTINES.strncpy: {
      // Unlike C's, this one pads nothing, and ends a string that it cuts short with a zero at n.
      const { length } = string(b, n);
      copyString(memory, b, a, length, length < n || (memory.from(b + n).at(0) ?? 0) !== 0);
      return a;
    }
    case ROUTINES.strcat:
      copyString(memory, b, a + string(a).length, string(b).length, true);
      return a;
    case ROUTINES.strncat:
      copyString(memory, b, a + string(a).length, string(b, n).length, true);
      return a;
    case ROUTINES.memcmp:
      return compare(memory.range(a, n), memory.range(b, n));
    case ROUTINES.strcmp:
      return compare(whole(a), whole(b));
    case ROUTINES.strncmp:
      return compare(whole(a, n), whole(b, n));
    case ROUTINES.memchr: {
      const { length } = scan(memory, a, byte, n);
      return length < n ? a + length : NULL;
    }
    case ROUTINES.strchr:
      return pointerTo(whole(a).indexOf(byte));
    case ROUTINES.strrchr:
      return pointerTo(whole(a).lastIndexOf(byte));
    case ROUTINES.strspn:
      return span(string(a), string(b), true);
    case ROUTINES.strcspn:
      return span(string(a), string(b), false);
    case ROUTINES.strpbrk: {
      const text = string(a);
      const length = span(text, string(b), false);
      return length < text.length ? a + length : NULL;
    }
    case ROUTINES.strstr:
      return pointerTo(search(string(a), string(b)));
    case ROUTINES.memset:
      memory.range(a, n).fill(byte);
      return a;
    default:
      return ERRORS.EPERM;
  }
}

/** The bytes before the first `end`, or the first `limit` bytes if that comes sooner. */
function scan(memory: Memory, address: number, end: number, limit: number): Uint8Array {
  const bytes = memory.from(address).subarray(0, limit);
  const length = bytes.indexOf(end);
  if (length >= 0) return bytes.subarray(0, length);
  if (bytes.length < limit) throw unmapped(address + bytes.length, 1);
  return bytes;
}

function copyString(
  memory: Memory,
  source: number,
  target: number,
  length: number,
  isTerminated: boolean,
): void {
  const bytes = memory.range(target, isTerminated ? length + 1 : length);
  if (length > 0 && source < target + bytes.length && target < source + length) {
    throw fault("overlapping-strings", `the strings at ${hex(source)} and ${hex(target)} overlap`);
  }
  bytes.set(memory.range(source, length));
  bytes.fill(0, length);
}

function compare(left: Uint8Array, right: Uint8Array): number {
  const index = firstDifference(left, right);
  return index === undefined ? 0 : left[index] - right[index];
}

/** How many bytes at the start of the text are all in the set, or all outside it. */
function span(text: Uint8Array, set: Uint8Array, isInside: boolean): number {
  const members = new Set(set);
  const index = text.findIndex((byte) => members.has(byte) !== isInside);
  return index < 0 ? text.length : index;
}

/** Knuth, Morris and Pratt's search. It is linear, so no client can make one step last for hours. */
function search(text: Uint8Array, pattern: Uint8Array): number {
  const borders = new Int32Array(pattern.length);
  const extend = (matched: number, byte: number): number => {
    while (matched > 0 && pattern[matched] !== byte) matched = borders[matched - 1];
    return pattern[matched] === byte ? matched + 1 : 0;
  };
  for (let index = 1; index < pattern.length; index++) {
    borders[index] = extend(borders[index - 1], pattern[index]);
  }
  for (let index = 0, matched = 0; index <= text.length; matched = extend(matched, text[index++])) {
    if (matched === pattern.length) return index - matched;
  }
  return -1;
}
