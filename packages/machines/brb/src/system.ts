import { decodeText, isText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";
import { OPERATIONS } from "./bril/operations.js";
import { BASE_TYPES } from "./bril/types.js";

/** The count of functions and the first one's name. BRB has no signature. */
const BINARY_START = /^[^\0].\0{6}[\w%.]+\n/s;
const TEXT_START = /^[ \t]*@[\w%.]+\s*[({:]/m;
/** A stored model has functions too, but it names its system first. */
const JSON_START = /^\s*\{(?!\s*"system").*"functions"\s*:/s;
const SAMPLE_SIZE = 65536;
const OTHER_WORDS = ["ptr", "true", "false", "nullptr", "nan"];

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "brb",
  name: "Bril",
  description: "Bril programs as text, JSON or BRB bytecode, and a virtual machine for them",
  package: "@vm/brb",
  extensions: [".brb"],
  sourceExtensions: [".bril"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "convert", "run"],
  targets: ["brb", "bril", "bril-json"],
  takesArguments: true,
  hasCompiler: true,
  syntax: { comment: "#.*", keywords: [...Object.keys(OPERATIONS), ...BASE_TYPES, ...OTHER_WORDS] },
  options: [
    {
      name: "profile",
      short: "p",
      commands: ["run"],
      kind: "flag",
      description: "print total_dyn_inst on standard error, as brili does",
    },
    {
      name: "maxCallDepth",
      commands: ["run"],
      kind: "integer",
      description: "how many calls may be open at once (default: 1000000)",
    },
    {
      name: "maxStackBytes",
      commands: ["run"],
      kind: "integer",
      description: "the size of all open calls (default: 256 MiB)",
    },
    {
      name: "maxHeapBytes",
      commands: ["run"],
      kind: "integer",
      description: "the size of all live allocations (default: 512 MiB)",
    },
  ],
  resembles(bytes) {
    const sample = bytes.subarray(0, SAMPLE_SIZE);
    if (!isText(sample)) return BINARY_START.test(decodeLatin1(sample));
    const text = decodeText(sample);
    return TEXT_START.test(text) || JSON_START.test(text);
  },
};
