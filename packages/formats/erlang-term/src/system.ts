import type { SystemDescription } from "@vm/binary";

const VERSION = 131;
/** One byte is a weak signature, so a tag must follow it. Most tags are letters. */
const TAGS = /[CFMPXYZa-x]/;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "erlang-term",
  name: "Erlang terms",
  description: "The external term format that term_to_binary writes",
  package: "@vm/erlang-term",
  extensions: [".etf", ".bert"],
  sourceExtensions: [],
  capabilities: ["inspect", "pack", "verify", "disasm"],
  targets: [],
  options: [],
  // A signature this short can start another system's file, so a file's name outranks it.
  resembles: (bytes) => bytes[0] === VERSION && TAGS.test(String.fromCharCode(bytes[1])),
};
