import { sampleText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "nxt",
  name: "LEGO NXT",
  description: "Programs, pictures and sounds of the LEGO MINDSTORMS NXT brick",
  package: "@vm/nxt-vm",
  extensions: [".rxe", ".rtm", ".ric", ".rso", ".rmd"],
  sourceExtensions: [".rxs"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "convert", "run"],
  hasCompiler: true,
  targets: ["png", "wav"],
  syntax: {
    comment: ";.*",
    // prettier-ignore
    keywords: [
      "after", "then", "none",
      "void", "ubyte", "sbyte", "uword", "sword", "ulong", "slong", "mutex", "float",
    ],
  },
  options: [
    {
      name: "firmware",
      commands: ["run"],
      kind: "text",
      choices: ["standard", "enhanced"],
      description: "LEGO's, or that of NBC and NXC (default: standard)",
    },
    {
      name: "files",
      commands: ["run"],
      kind: "folder",
      description: "the brick's files; new and changed ones are written back",
    },
    {
      name: "script",
      commands: ["run"],
      kind: "input",
      description: "what happens to the sensors and buttons, as JSON",
    },
    {
      name: "time",
      commands: ["run"],
      kind: "integer",
      description: "stop after this many virtual milliseconds",
    },
    {
      name: "seed",
      commands: ["run"],
      kind: "integer",
      description: "the seed of the random numbers (default: 1)",
    },
    {
      name: "screenshot",
      commands: ["run"],
      kind: "output",
      description: "save the last screen as PNG",
    },
    {
      name: "scale",
      commands: ["run", "convert"],
      kind: "integer",
      choices: ["1", "2", "4", "8"],
      description: "enlarge a PNG (default: 1)",
    },
    {
      name: "watch",
      commands: ["run"],
      kind: "flag",
      description: "draw the screen as it changes",
    },
  ],
  hasMagic: (bytes) => decodeLatin1(bytes.subarray(0, 14)) === "MindstormsNXT\0",
  resembles: (bytes) => /^[ \t]*\.clump\s/im.test(sampleText(bytes)),
};
