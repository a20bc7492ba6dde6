import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

const MAGIC_SIZE = 12;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "caml-bytecode",
  name: "OCaml bytecode",
  description: "OCaml's bytecode executables, objects, libraries, interfaces and typed trees",
  package: "@vm/caml-bytecode",
  extensions: [".byte", ".cmo", ".cma", ".cmi", ".cmt", ".cmti"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm", "strip", "diff"],
  targets: [],
  options: [],
  hasMagic: (bytes) =>
    /^Caml(1999[OAIT]|2012T)\d{3}/.test(decodeLatin1(bytes.subarray(0, MAGIC_SIZE))) ||
    /^Caml1999X\d{3}/.test(decodeLatin1(bytes.subarray(-MAGIC_SIZE))),
};
