import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "caml-marshal",
  name: "OCaml Marshal",
  description: "The values that OCaml's output_value writes",
  package: "@vm/caml-marshal",
  extensions: [".marshal"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm"],
  targets: [],
  options: [],
  hasMagic: (bytes) => /^\x84\x95\xa6[\xbd-\xbf]/.test(decodeLatin1(bytes.subarray(0, 4))),
};
