import { sampleText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { Capability, SystemDescription, SystemOption } from "@vm/binary";

const RESPONSE_START = 0x7f;
const RESPONSE_END = 0xff;
const FRAME = 5;
const HEADER_SIZE = 4;
/** A jump to a label with an `@`, or an instruction that only a rabbit has. */
const STATEMENT =
  /^\S*[ \t]+(?:(?:bra|bsr)[ \t]+@|(?:led|palette|motor)[ \t]+r\d+,r\d|\.frame[ \t]+\d+,\d)/im;

function option(
  name: string,
  kind: SystemOption["kind"],
  commands: Capability[],
  description: string,
): SystemOption {
  return { name, kind, commands, description };
}

/** Follows the operations' lengths to the first frame, or else to the closing byte. */
function skipOperations(bytes: Uint8Array): number {
  let offset = bytes[0] === RESPONSE_START ? 1 : 0;
  while (offset + HEADER_SIZE <= bytes.length && bytes[offset] !== FRAME) {
    if (bytes[offset] === 0 || bytes[offset] > 9) break;
    offset +=
      HEADER_SIZE + ((bytes[offset + 1] << 16) | (bytes[offset + 2] << 8) | bytes[offset + 3]);
  }
  return offset;
}

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "violet",
  name: "Violet Lowcost VM",
  description: "The first Nabaztag rabbit: its server's responses, its programs and its devices",
  package: "@vm/violet-vm",
  extensions: [".frame"],
  sourceExtensions: [".vasm"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run", "serve"],
  targets: [],
  // The files after the first are the answers to the rabbit's polls.
  maxInputs: 256,
  syntax: { comment: ";.*" },
  options: [
    option("id", "integer", ["asm", "run", "serve"], "the id of a source's frame (default: 1)"),
    option(
      "transition",
      "integer",
      ["asm", "run", "serve"],
      "0 makes a source's frame wait its turn (default: 1)",
    ),
    option("audio", "folder", ["asm", "run", "serve"], "where the files are that a source names"),
    option("response", "flag", ["asm"], "write a whole response, as a rabbit takes it"),
    option("time", "integer", ["run"], "stop at this virtual millisecond (default: never)"),
    option("press", "texts", ["run"], "MS or MS:LENGTH, a press of the button (length: 100)"),
    option("switch", "texts", ["run"], "MS:POSITION, a move of the three-way switch"),
    option("turn", "texts", ["run"], "MS:EAR:HOLES, an ear turned forward by hand"),
    option("sources", "text", ["run"], "the first values of the sources, such as 4,0,17"),
    option("seed", "integer", ["run"], "where random numbers start (default: 0)"),
    option("rabbit", "texts", ["serve"], "SERIAL=FILE, a file for that rabbit alone"),
  ],
  hasMagic(bytes) {
    const offset = skipOperations(bytes);
    if (bytes[offset] === RESPONSE_END)
      return bytes[0] === RESPONSE_START && offset === bytes.length - 1;
    const start = offset + HEADER_SIZE;
    return bytes[offset] === FRAME && decodeLatin1(bytes.subarray(start, start + 5)) === "amber";
  },
  resembles: (bytes) =>
    bytes[0] === RESPONSE_START
      ? bytes[skipOperations(bytes)] === FRAME
      : STATEMENT.test(sampleText(bytes)),
};
