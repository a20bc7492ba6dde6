import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

const MAGIC_SIZE = 12;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "caml-bytecode",
  name: "OCaml bytecode",
  description: "OCaml's bytecode executables, objects, libraries and interfaces",
  package: "@vm/caml-bytecode",
  extensions: [".byte", ".cmo", ".cma", ".cmi"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm"],
  targets: [],
  options: [],
  hasMagic: (bytes) =>
    /^Caml1999[OAI]\d{3}/.test(decodeLatin1(bytes.subarray(0, MAGIC_SIZE))) ||
    /^Caml1999X\d{3}/.test(decodeLatin1(bytes.subarray(-MAGIC_SIZE))),
};
