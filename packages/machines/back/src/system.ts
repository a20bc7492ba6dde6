import { sampleText } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";

/** A thread's name and then numbers, the first of which is an opcode that needs nothing on the stack. */
const BYTECODE = /^\s*[^\s\d[:({]\S*\s+(26|21|2)\s[^[\]]*$/;
const SOURCE = /^[^\s"[]+\s*\[\s[^\]"]*(?<=\s)(emit|recv#?|send|dup|\.)\s/m;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "back",
  name: "Back",
  description: "A small Forth whose threads pass messages",
  package: "@vm/back",
  extensions: [".backc"],
  sourceExtensions: [".back"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  hasCompiler: true,
  targets: [],
  syntax: { comment: "\\(.*?(\\)|$)", keywords: ["if", "then", "do", "loop"] },
  options: [
    { name: "seed", commands: ["run"], kind: "integer", description: "shuffle the threads' turns" },
    {
      name: "maxStack",
      commands: ["run"],
      kind: "integer",
      description: "the cells of all stacks (default: 4194304)",
    },
    {
      name: "maxMessages",
      commands: ["run"],
      kind: "integer",
      description: "how many may wait (default: 1000000)",
    },
    {
      name: "maxMemory",
      commands: ["run"],
      kind: "integer",
      description: "the bytes for alloc (default: 67108864)",
    },
  ],
  resembles: (bytes) => [BYTECODE, SOURCE].some((pattern) => pattern.test(sampleText(bytes))),
  isCompiled: (bytes) => !/[[:(]/.test(sampleText(bytes)),
};
