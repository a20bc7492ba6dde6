import { sampleText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "corewar",
  name: "Corewar",
  description: "School 42's game of programs that fight for memory",
  package: "@vm/corewar",
  extensions: [".cor"],
  sourceExtensions: [".s"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run", "tournament"],
  targets: [],
  maxInputs: 4,
  hasCompiler: true,
  syntax: { comment: "[#;].*" },
  options: [
    {
      name: "originalErrors",
      commands: ["asm"],
      kind: "flag",
      description: "word errors as the school's assembler does",
    },
    {
      name: "dump",
      short: "d",
      commands: ["run"],
      kind: "integer",
      description: "print the memory after this many cycles, and stop",
    },
    {
      name: "verbose",
      short: "v",
      commands: ["run"],
      kind: "integer",
      description: "a sum of 1 lives, 2 cycles, 4 operations, 8 deaths, 16 moves",
    },
    {
      name: "aff",
      short: "a",
      commands: ["run"],
      kind: "flag",
      description: "print what aff shows",
    },
    {
      name: "lldSize",
      commands: ["run", "tournament"],
      kind: "integer",
      choices: ["2", "4"],
      description: "the bytes that lld reads (default: 2)",
    },
    {
      name: "maxProcesses",
      commands: ["run", "tournament"],
      kind: "integer",
      description: "how many may be alive at once (default: 1000000)",
    },
    { name: "watch", commands: ["run"], kind: "flag", description: "draw the arena as it plays" },
  ],
  hasMagic: (bytes) => decodeLatin1(bytes.subarray(0, 4)) === "\x00\xea\x83\xf3",
  resembles: (bytes) => /^[ \t]*\.(name|comment)[ \t]*x?"/m.test(sampleText(bytes)),
};
