import { isText, sampleText } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";

const WORD = /\b(drehe_links|nimm_auf|gib_ab|vorne_frei|front_free|turn_left|BINE|CJMP)\b/i;
const SAMPLE_SIZE = 64;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "niki",
  name: "Niki",
  description: "Niki the robot: its instruction set, its Pascal and its grid",
  package: "@vm/niki",
  extensions: [".niki"],
  sourceExtensions: [".niks", ".pas"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  targets: [],
  syntax: {
    comment: "\\{.*?(\\}|$)|//.*|^;.*",
    keywords: [
      "program",
      "procedure",
      "begin",
      "end",
      "if",
      "then",
      "else",
      "while",
      "do",
      "repeat",
      "until",
      "not",
      "and",
      "or",
    ],
  },
  options: [
    {
      name: "world",
      commands: ["run"],
      kind: "input",
      description: "the grid, as text (default: 15 × 10 and empty)",
    },
    {
      name: "maxCallDepth",
      commands: ["run"],
      kind: "integer",
      description: "how many calls may be open (default: 4096)",
    },
    { name: "watch", commands: ["run"], kind: "flag", description: "draw each move" },
  ],
  resembles: (bytes) =>
    isText(bytes)
      ? WORD.test(sampleText(bytes)) && !/^\s*\{\s*"/.test(sampleText(bytes))
      : isCode(bytes),
};

/** Any bytes are a program, but a real one leaves the spare bits clear and jumps within itself. */
function isCode(bytes: Uint8Array): boolean {
  let moves = false;
  for (let at = 0; at < Math.min(bytes.length, SAMPLE_SIZE); at++) {
    const byte = bytes[at];
    moves ||= byte >> 2 === 4;
    const isValid =
      byte >= 0x80
        ? ((byte - 0x80) << 8) + bytes[++at] <= bytes.length
        : byte >= 0x40
          ? (byte & 0x2f) <= 8
          : byte >= 0x20
            ? byte <= 0x21
            : (byte & 4) === 0 && byte < 0x14;
    if (!isValid) return false;
  }
  return moves;
}
