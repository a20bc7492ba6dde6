import { addressIn, readInstruction, sizeOf } from "./code.js";
import { ORIGIN, type ProgramItem } from "./model.js";

/** What following the program has shown to start at a byte. */
enum Mark {
  None,
  Code,
  Bytes,
  Addresses,
}

const NEVER_GO_ON = ["bra", "brat", "rts", "rti", "rtij"];
const TABLE_USERS: Partial<Record<string, Mark>> = {
  ldt: Mark.Bytes,
  ldtw: Mark.Bytes,
  brat: Mark.Addresses,
  bsrt: Mark.Addresses,
};
/** The index of a jump table is a signed byte. */
const MAX_JUMPS = 128;

/**
 * Divides a program into instructions and tables, which lie among one another with nothing to say
 * so. What no jump reaches and no table precedes is taken for code, where it reads as code.
 */
export function splitProgram(bytes: Uint8Array): ProgramItem[] {
  const marks = survey(bytes);
  const items: ProgramItem[] = [];
  for (let start = 0, end = 1; start < bytes.length; start = end++) {
    while (end < bytes.length && marks[end] === Mark.None) end++;
    let offset = start;
    if (marks[start] === Mark.Addresses) {
      const addresses = readJumps(bytes, marks, start);
      if (addresses.length > 0) items.push({ addresses });
      offset += 2 * addresses.length;
    }
    if (marks[start] === Mark.Bytes) items.push({ data: bytes.slice(start, end) });
    else sweep(bytes.subarray(offset, end), items);
  }
  return items;
}

function sweep(bytes: Uint8Array, items: ProgramItem[]): void {
  let strays: number[] = [];
  const flush = (): void => {
    if (strays.length > 0) items.push({ data: Uint8Array.from(strays) });
    strays = [];
  };
  for (let offset = 0; offset < bytes.length;) {
    const instruction = readInstruction(bytes, offset);
    const size = instruction ? sizeOf(instruction) : 1;
    // A rabbit ignores the high bits beside a lone register, but no instruction could keep them.
    const hasSpareBits = /^rw?$/.test(instruction?.mode ?? "") && bytes[offset + 1] > 0xf;
    if (instruction && !hasSpareBits) {
      flush();
      items.push(instruction);
    } else {
      strays.push(...bytes.subarray(offset, offset + size));
    }
    offset += size;
  }
  flush();
}

function survey(bytes: Uint8Array): Uint8Array {
  const marks = new Uint8Array(bytes.length);
  const entries = [0];
  const jumpTables: number[] = [];
  for (;;) {
    const offset = entries.pop();
    if (offset === undefined) {
      // A table ends where something else starts, so tables wait until no plain jump is left.
      const table = jumpTables.pop();
      if (table === undefined) return marks;
      entries.push(...readJumps(bytes, marks, table).map((address) => address - ORIGIN));
      continue;
    }
    if (offset < 0 || marks[offset] === Mark.Code) continue;
    const instruction = readInstruction(bytes, offset);
    if (!instruction) continue;
    marks[offset] = Mark.Code;
    if (!NEVER_GO_ON.includes(instruction.op)) entries.push(offset + sizeOf(instruction));

    const address = addressIn(instruction);
    if (address === undefined) continue;
    const target = address - ORIGIN;
    const table = TABLE_USERS[instruction.op];
    if (table === undefined) entries.push(target);
    else if (marks[target] === Mark.None) {
      marks[target] = table;
      if (table === Mark.Addresses) jumpTables.push(target);
    }
  }
}

/** The entries of a jump table, as far as they lead into the program and cover nothing else. */
function readJumps(bytes: Uint8Array, marks: Uint8Array, start: number): number[] {
  const addresses: number[] = [];
  let end = Math.min(bytes.length, start + 2 * MAX_JUMPS);
  for (let offset = start; offset + 2 <= end; offset += 2) {
    const address = (bytes[offset] << 8) | bytes[offset + 1];
    const target = address - ORIGIN;
    const isTaken =
      (offset > start && marks[offset] !== Mark.None) || marks[offset + 1] !== Mark.None;
    if (isTaken || target < 0 || target >= bytes.length) break;
    if (target > offset) end = Math.min(end, target);
    addresses.push(address);
  }
  return addresses;
}
