import { decodeLatin1, type SystemDescription } from "@vm/binary";
import { MAGIC } from "./constants.js";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "elf",
  name: "ELF",
  description: "Executables and object files of any processor, as segments and sections",
  package: "@vm/elf",
  extensions: [".elf", ".axf"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm"],
  targets: [],
  options: [],
  // Other systems keep their programs in ELF files, so the signature must not outrank their names.
  resembles: (bytes) => decodeLatin1(bytes.subarray(0, MAGIC.length)) === MAGIC,
};
