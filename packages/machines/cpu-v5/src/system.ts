import { decodeText, isText } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";

/** Mnemonics that no other assembly language has. */
const SOURCE = /^[^;\n]*\b(MOV_R[IR]|(LOAD|STORE)\d+_(ABS|BO)|(JMP|JZ|CALL)_(ABS|REL))[ \t]/im;
const MEMORY_SIZE = 0x10000;
const TABLE_SIZE = 0x100;
const INSTRUCTION_SIZE = 8;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "cpu-v5",
  name: "CPU v1 to v5",
  description: "A 64-bit CPU in five versions, up to traps, a timer and a user mode",
  package: "@vm/cpu-v5",
  extensions: [".cpu"],
  sourceExtensions: [".cpus"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  targets: [],
  hasCompiler: true,
  syntax: { comment: ";.*" },
  options: [
    {
      name: "cpu",
      commands: ["asm", "disasm", "run"],
      kind: "integer",
      description: "the version of the CPU, from 1 to 5 (default: 5)",
    },
    {
      name: "timerPeriod",
      commands: ["run"],
      kind: "integer",
      description: "the instructions between timer interrupts, or 0 for none (default: 256)",
    },
    {
      name: "entry",
      commands: ["run"],
      kind: "integer",
      description: "the address to start at (default: 0x100, or 0 before v3)",
    },
  ],
  resembles(bytes) {
    if (isText(bytes)) return isSource(decodeText(bytes.subarray(0, MEMORY_SIZE)));
    const hasTable = bytes.subarray(16, TABLE_SIZE).every((byte) => byte === 0);
    const start = hasTable && bytes.length > TABLE_SIZE ? TABLE_SIZE : 0;
    return bytes.length <= MEMORY_SIZE && startsWithCode(bytes.subarray(start));
  },
};

/** A stored model has mnemonics too, but in quotes. */
function isSource(text: string): boolean {
  return SOURCE.test(text) && !/^\s*\{/.test(text);
}

/** An image has no signature, but nearly every program begins with MOV_RI or a jump. */
function startsWithCode(bytes: Uint8Array): boolean {
  const [opcode, rd, ra, rb] = bytes;
  const isStart = opcode === 0x01 ? rd <= 17 : [0x30, 0x42, 0x54].includes(opcode) && rd === 0;
  const second = bytes.subarray(INSTRUCTION_SIZE + 1, INSTRUCTION_SIZE + 4);
  const hasRoom = bytes.length >= 2 * INSTRUCTION_SIZE;
  return hasRoom && isStart && ra === 0 && rb === 0 && second.every((field) => field <= 17);
}
