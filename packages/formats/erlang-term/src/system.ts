import { sampleText } from "@vm/asm";
import type { SystemDescription } from "@vm/binary";

const VERSION = 131;
/** One byte is a weak signature, so a tag must follow it. Most tags are letters. */
const TAGS = /[CFMPXYZa-x]/;
/** How a file of settings starts: `{application,` or `[{kernel,`. */
const TAGGED_TUPLE = /^(\[\s*)?\{\s*[a-z]\w*\s*,/;

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "erlang-term",
  name: "Erlang terms",
  description: "The external term format that term_to_binary writes",
  package: "@vm/erlang-term",
  extensions: [".etf", ".bert"],
  // Many other kinds of file end with .app or .config, so those are known by their look.
  sourceExtensions: [".app.src", ".appup"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm"],
  targets: [],
  syntax: { comment: "(?<!\\$)%.*", keywords: ["fun"] },
  options: [
    {
      name: "consult",
      commands: ["asm"],
      kind: "flag",
      description: "write the list of the file's terms, as file:consult gives it",
    },
    {
      name: "minorVersion",
      commands: ["asm"],
      kind: "text",
      choices: ["0", "1", "2"],
      description: "as in term_to_binary; 1 writes atoms as old libraries read them (default: 2)",
    },
    { name: "compressed", commands: ["asm"], kind: "flag", description: "compress the term" },
  ],
  isCompiled: (bytes) => bytes[0] === VERSION,
  // A signature this short can start another system's file, so a file's name outranks it.
  resembles: (bytes) =>
    (bytes[0] === VERSION && TAGS.test(String.fromCharCode(bytes[1]))) || isTermFile(bytes),
};

function isTermFile(bytes: Uint8Array): boolean {
  const text = sampleText(bytes).replace(/%.*/g, "").trim();
  return TAGGED_TUPLE.test(text) && /[}\]]\.$/.test(text);
}
