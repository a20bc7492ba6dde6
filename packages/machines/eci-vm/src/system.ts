import { decodeText } from "@vm/asm";
import { toHex } from "@vm/binary";
import type { SystemDescription, SystemOption } from "@vm/binary";

/** ELF32, little-endian, ET_EXEC and EM_NONE. The ELF files of real processors differ in the last. */
const HEADER = /^7f454c460101.{20}02000000/;
const HEADER_SIZE = 20;
/** A statement that no other assembly language has. */
const STATEMENT =
  /^(?:[\w.]+:)?[ \t]*(?:SYSCALL[ \t]+(?:SYS_|0x)|(?:ENTER0|RETURNL)\b|MOV[CF][ \t]+[-\w]+[ \t]*,[ \t]*r\d)/im;
const SAMPLE_SIZE = 65536;

function runOption(name: string, kind: SystemOption["kind"], description: string): SystemOption {
  return { name, kind, description, commands: ["run"] };
}

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "eci",
  name: "ECI virtual machine",
  description: "ECI clients (ETSI GS ECI 001-4, ITU-T J.1013) as ELF files or source, in a sandbox",
  package: "@vm/eci-vm",
  // Not `.elf`, which would claim the files of every other machine.
  extensions: [".eci"],
  sourceExtensions: [".ecis"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "run"],
  targets: [],
  hasCompiler: true,
  syntax: { comment: ";.*" },
  options: [
    runOption(
      "send",
      "texts",
      'a message: text, or JSON such as {"tag":1,"hex":"00ff"}; may be repeated',
    ),
    runOption(
      "messages",
      "input",
      "more messages, one a line (default, with no --send: standard input)",
    ),
    runOption(
      "answer",
      "texts",
      "TAG=VALUE, the result of a synchronous call (default: 0); may be repeated",
    ),
    runOption(
      "messageHeader",
      "text",
      "a message's fields and their bytes (default: tag:4,flags:2,id:2,length:4)",
    ),
    runOption("raw", "flag", "take the file as bare code, not as ELF or source"),
    runOption(
      "registerFileSize",
      "integer",
      "registers, 16 for each call that may be open (default: 16384)",
    ),
    runOption("addressableDataSize", "integer", "bytes of data addresses (default: 32 MiB)"),
    runOption(
      "vmReservedSize",
      "integer",
      "bytes above the stack, where messages arrive (default: 64 KiB)",
    ),
    runOption("codeSize", "integer", "the most bytes of code (default: 1 MiB)"),
    runOption("defaultStackSize", "integer", "bytes of stack at the start (default: 64 KiB)"),
    runOption(
      "minRam",
      "integer",
      "bytes for data, heap and stack (default: all that are not reserved)",
    ),
  ],
  hasMagic: (bytes) => HEADER.test(toHex(bytes.subarray(0, HEADER_SIZE))),
  resembles(bytes) {
    const text = decodeText(bytes.subarray(0, SAMPLE_SIZE));
    return !text.includes("\0") && STATEMENT.test(text);
  },
};
