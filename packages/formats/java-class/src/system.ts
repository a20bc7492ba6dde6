import { sampleText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import type { SystemDescription } from "@vm/binary";

const MAGIC = "\xca\xfe\xba\xbe";
const FIRST_MAJOR_VERSION = 45;
/** The line that names a class. Other languages with such a line end it with `;` or a brace. */
const CLASS_LINE = /^[ \t]*\.(class|interface)([ \t]+[^\s;{]+)+([ \t]+;.*|[ \t]*)$/m;
const BYTE_ORDERS = ["big", "little", "big-swapped", "little-swapped"];

/** What the tools know of this system before they load its code. */
export const description: SystemDescription = {
  id: "java-class",
  name: "Java class",
  description: "Java class files, from the 1995 layout to Java 25",
  package: "@vm/java-class",
  extensions: [".class"],
  sourceExtensions: [".j"],
  capabilities: ["inspect", "pack", "verify", "asm", "disasm", "convert", "strip", "diff"],
  targets: ["jeff", "jar"],
  archiveTargets: ["jar"],
  maxInputs: Infinity,
  syntax: { comment: "(?<!\\S);.*" },
  options: [
    {
      name: "exact",
      commands: ["disasm"],
      kind: "flag",
      description: "print source that asm turns into the same bytes",
    },
    {
      name: "classPath",
      commands: ["asm"],
      kind: "texts",
      description:
        "jars and folders for frames, after the JDK (default: the source's folder and .)",
    },
    {
      name: "integerOrder",
      commands: ["convert"],
      kind: "text",
      choices: BYTE_ORDERS,
      description: "how JEFF stores integers; swapped exchanges a long's halves (default: big)",
    },
    {
      name: "floatOrder",
      commands: ["convert"],
      kind: "text",
      choices: BYTE_ORDERS,
      description: "how JEFF stores floats and doubles (default: as integers)",
    },
    {
      name: "strip",
      commands: ["convert"],
      kind: "flag",
      description: "for JEFF, leave out annotations, generic types, nesting and throws clauses",
    },
    {
      name: "relocate",
      commands: ["convert"],
      kind: "texts",
      description: "for a jar, move a package, as in a.b=c.d; it may be repeated",
    },
    {
      name: "keepStrings",
      commands: ["convert"],
      kind: "flag",
      description: "with --relocate, change no string constant, even one that names a class",
    },
    {
      name: "maxInflatedSize",
      commands: ["convert", "strip"],
      kind: "integer",
      description: "how many bytes the rewriting of a jar may inflate",
    },
  ],
  hasMagic,
  resembles: (bytes) => CLASS_LINE.test(sampleText(bytes)),
};

/** A Mach-O universal binary has the same magic, but a small count in place of the version. */
function hasMagic(bytes: Uint8Array): boolean {
  const majorVersion = (bytes[6] << 8) | bytes[7];
  return decodeLatin1(bytes.subarray(0, 4)) === MAGIC && majorVersion >= FIRST_MAJOR_VERSION;
}
