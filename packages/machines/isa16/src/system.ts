import { sampleText } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";

const BITS = /^\s*[01]{16}[ \t]*(\n|$)/;
/** A line of this language, known by operands that have no commas between them. */
const STATEMENT = /^\s*(\w+:\s*)?(hlt\s*$|[a-z]+\s+R\d\s+(R\d|\$|FLAGS))/m;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "isa16",
  name: "ISA16",
  description: "The 16-bit CPU of IIIT Delhi's Computer Organisation course",
  package: "@vm/isa16",
  extensions: [".isa16"],
  sourceExtensions: [".asm"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  targets: [],
  syntax: { comment: ";.*" },
  options: [
    {
      name: "plot",
      commands: ["run"],
      kind: "output",
      description: "draw the memory accesses as SVG",
    },
  ],
  // The first bytes are checked first, since this is asked of every file.
  hasMagic: (bytes) =>
    /[01]/.test(String.fromCharCode(...bytes.subarray(0, 8))) &&
    BITS.test(sampleText(bytes.subarray(0, 128))),
  resembles: (bytes) => STATEMENT.test(sampleText(bytes)),
  isCompiled: (bytes) => /^\s*[01]{4}[01\s]*$/.test(sampleText(bytes)),
};
