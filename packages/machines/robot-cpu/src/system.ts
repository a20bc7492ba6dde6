import { isText, sampleText } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";

const STATEMENT =
  /^\s*(\w+:\s*)?(r(init|sens|speed)\b|(ld|st|and|or|eor|add|j(gt|lt|eq|ez|al))\s+R[\da-f],)/im;
/** The words that each opcode's instruction takes. */
const SIZES = "1115132212211322113221132211222224442113221";
const SAMPLED_INSTRUCTIONS = 5;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "robot-cpu",
  name: "Robot CPU",
  description: "A 32-bit teaching CPU that drives a two-wheeled robot",
  package: "@vm/robot-cpu",
  extensions: [".rcpu"],
  sourceExtensions: [".s"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  targets: [],
  syntax: { comment: "#.*" },
  options: [
    {
      name: "format",
      commands: ["asm"],
      kind: "text",
      choices: ["binary", "gas"],
      description: "a memory image, or directives for GNU as (default: binary)",
    },
    {
      name: "world",
      commands: ["run"],
      kind: "input",
      description: "the robot's room, as a map in text",
    },
    { name: "watch", commands: ["run"], kind: "flag", description: "draw the robot as it drives" },
  ],
  resembles: (bytes) =>
    isText(bytes)
      ? STATEMENT.test(sampleText(bytes)) && !/^\s*\{/.test(sampleText(bytes))
      : startsWithCode(bytes),
};

/** An image has no signature, so its first instructions must all be valid, and must differ. */
function startsWithCode(bytes: Uint8Array): boolean {
  const opcodes = new Set<number>();
  for (let at = 0, count = 0; count < SAMPLED_INSTRUCTIONS; count++) {
    if (!(bytes[at] < SIZES.length)) return false;
    opcodes.add(bytes[at]);
    at += 2 * Number(SIZES[bytes[at]]);
  }
  return (
    opcodes.size > 2 &&
    bytes.length <= 0x10000 &&
    (bytes[0] === 0 ? bytes[1] === 0 : bytes[0] === 0x05 && bytes[1] % 16 === 0)
  );
}
