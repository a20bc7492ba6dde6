import { decodeText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription, SystemOption } from "@vm/binary";

const MAGIC = "meld fil";
/** A directive that no other assembly language has. */
const DIRECTIVE = /^[ \t]*\.(?:predicate[ \t]+\S+[ \t]*\(|standard\b|node[ \t]+@)/im;
const SAMPLE_SIZE = 65536;

function integer(name: string, description: string): SystemOption {
  return { name, kind: "integer", description, commands: ["run"] };
}

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "meld",
  name: "Linear Meld",
  description: "Bytecode of Linear Meld, a logic language for graphs, or its assembly source",
  package: "@vm/meld-vm",
  extensions: [".m"],
  sourceExtensions: [".melds"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  targets: [],
  takesArguments: true,
  hasCompiler: true,
  syntax: { comment: ";.*" },
  options: [
    integer("time", "stop at this virtual time, in milliseconds (default: never)"),
    integer("seed", "the seed of random numbers (default: 0)"),
    integer("maxFacts", "the most facts, stored or on their way (default: 2000000)"),
    integer("maxCells", "the most fields and list elements in them (default: 20000000)"),
    integer("maxValueSize", "the most cells in one list, struct or string (default: 1000000)"),
    integer("maxNodes", "the most nodes (default: 1000000)"),
    integer("maxStack", "the most stack cells, 34 for a call (default: 1000000)"),
  ],
  hasMagic: (bytes) => decodeLatin1(bytes.subarray(0, MAGIC.length)) === MAGIC,
  resembles: (bytes) => DIRECTIVE.test(decodeText(bytes.subarray(0, SAMPLE_SIZE))),
};
