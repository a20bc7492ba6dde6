import { sampleText } from "@vm/asm";
import type { Capability, SystemDescription, SystemOption } from "@vm/binary";

/** A statement that no other assembly language has. */
const STATEMENT =
  /^(?:L\d+)?[^\S\n]*(?:(?:csp\s+(?:rd[bcir]|wr[bcefist]|[rw]ln)|cup\s+\d+\s+L\d+|lv[abcirst]\s+\d+\s+\d+)\b|ldc\s+[abcirst]\s+[-+\d'‘’[])/im;
const DIRECTORY_FIELDS = 12;
const INSTRUCTION_SIZE = 4;
const READERS: Capability[] = ["asm", "disasm", "run"];

function choice(
  name: string,
  commands: Capability[],
  choices: string[],
  description: string,
): SystemOption {
  return { name, commands, kind: "text", choices, description };
}

function runFlag(name: string, description: string): SystemOption {
  return { name, commands: ["run"], kind: "flag", description };
}

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "p-machine",
  name: "P-Machine",
  description: "Pascal P-Code, as the University of Central Oklahoma's compiler course has it",
  package: "@vm/p-machine",
  extensions: [".pex"],
  sourceExtensions: [".pcd"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  hasCompiler: true,
  targets: [],
  syntax: { comment: "\\{.*?(\\}|$)" },
  options: [
    choice(
      "edition",
      READERS,
      ["classic", "later"],
      "later adds lvt and wrt, and renumbers (default: classic)",
    ),
    choice(
      "byteOrder",
      READERS,
      ["little", "big"],
      "of every number (default: little, or detected)",
    ),
    choice(
      "directoryIntegers",
      READERS,
      ["4", "2"],
      "their size in bytes (default: 4, or detected)",
    ),
    choice(
      "directoryOrder",
      READERS,
      ["sets-first", "strings-first"],
      "of the last two pools (default: sets-first, or detected)",
    ),
    choice(
      "booleans",
      READERS,
      ["pooled", "inline"],
      "where ldc b has its value (default: pooled)",
    ),
    {
      name: "start",
      commands: ["asm", "run"],
      kind: "integer",
      description: "the index of the first instruction to run (default: the third from the end)",
    },
    {
      name: "stackSize",
      commands: ["asm", "run"],
      kind: "integer",
      description: "the cells in the stack (default: what the program says, or 1024)",
    },
    runFlag("strict", "fault on unset values, cells above sp and levels beyond the outermost"),
    runFlag("addressOnTop", "ixa has the address on top, and the index under it"),
    runFlag("absoluteXjp", "xjp jumps to the value that it pops, and ignores q"),
  ],
  // There is no magic, but a directory that adds up is as sure a sign.
  hasMagic: (bytes) =>
    [4, 2].some((size) => hasDirectory(bytes, size, true) || hasDirectory(bytes, size, false)),
  resembles: (bytes) => STATEMENT.test(sampleText(bytes)),
};

/** Whether the instructions end the file, and each pool lies between the directory and them. */
function hasDirectory(bytes: Uint8Array, size: number, littleEndian: boolean): boolean {
  const end = DIRECTORY_FIELDS * size;
  if (bytes.length < end) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset, end);
  const field = (index: number): number =>
    size === 4 ? view.getUint32(4 * index, littleEndian) : view.getUint16(2 * index, littleEndian);
  const [code, ...pools] = [2, 4, 6, 8, 10].map((at) => ({
    offset: field(at),
    length: field(at + 1),
  }));
  return (
    code.offset >= end &&
    code.length > 0 &&
    code.length % INSTRUCTION_SIZE === 0 &&
    code.offset + code.length === bytes.length &&
    pools.every(
      ({ offset, length }) => length === 0 || (offset >= end && offset + length <= code.offset),
    )
  );
}
