import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "jeff",
  name: "JEFF",
  description: "Java classes in the J Consortium's format, which is read in place",
  package: "@vm/jeff",
  extensions: [".jeff"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm", "convert"],
  targets: ["java-class"],
  options: [
    {
      name: "class",
      commands: ["disasm", "convert"],
      kind: "texts",
      description: "read only this class, such as java.lang.Object; may be repeated",
    },
  ],
  hasMagic,
};

/** Text may start with the same word, but not with a version after it. */
function hasMagic(bytes: Uint8Array): boolean {
  return decodeLatin1(bytes.subarray(0, 4)) === "JEFF" && bytes[4] < "\t".charCodeAt(0);
}
