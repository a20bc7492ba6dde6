import type { SystemDescription, SystemOption } from "@vm/binary";
import { EXTENSIONS, recordFormatOf } from "./appearance.js";
import { FORMATS } from "./image.js";

function convertOption(name: string, description: string): SystemOption {
  return { name, kind: "integer", description, commands: ["convert"] };
}

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "firmware-image",
  name: "Firmware images",
  description: "Intel HEX and S-records, and conversion between those, ELF and raw bytes",
  package: "@vm/firmware-image",
  extensions: [...EXTENSIONS.srec, ...EXTENSIONS.ihex],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm", "convert"],
  targets: FORMATS,
  convertsAnyFile: true,
  options: [
    {
      name: "format",
      kind: "text",
      choices: FORMATS,
      description: "the input's format (default: by its content, then its name)",
      commands: ["convert"],
    },
    convertOption("address", "where a raw input belongs (default: 0)"),
    convertOption("entry", "the entry point to write (default: the input's)"),
    convertOption("fill", "for bin: the byte between segments (default: 0xff)"),
    convertOption("maxFill", "for bin: the most bytes to fill (default: 16 MiB)"),
    convertOption("recordSize", "for ihex and srec: bytes of data in a record (default: 16)"),
    convertOption("addressSize", "for srec: 2, 3 or 4 bytes (default: the fewest that do)"),
  ],
  resembles: (bytes) => recordFormatOf(bytes) !== undefined,
};
