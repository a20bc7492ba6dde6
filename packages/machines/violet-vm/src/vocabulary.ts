import { describeLines, lastLineOf, namesOf, termOf, termsOf } from "@vm/asm";
import type { Naming, Term, Vocabulary } from "@vm/asm";
import { MEANINGS } from "./assembler/meanings.js";
import { FORMS, operandKinds, REGISTER_COUNT, type Mode } from "./opcodes.js";

export { analyze } from "@vm/violet-vm";

const FRAME = /^\S*[ \t]+\.frame\b/gim;
const OURS = "Violet's assembler lacks it.";

/** The words of a rabbit's source, for an editor. */
export function vocabularyOf(): Vocabulary {
  const instructions = Object.entries(MEANINGS).map(([name, meaning]) => {
    const forms = FORMS.get(name)?.map(({ mode }) => formatMode(mode)) ?? [];
    return termOf("instruction", name, [...forms, meaning]);
  });
  const statements = [...instructions, ...listDirectives()];
  const registers = Array.from({ length: REGISTER_COUNT }, (_, index) => {
    const role = index === REGISTER_COUNT - 1 ? "The stack pointer" : "A register";
    return termOf("register", `r${index}`, `${role}, of 8 bits.`);
  });
  return {
    terms: [...statements, ...registers],
    word: /[^\s,]+/,
    comment: /(?<!\S);.*/,
    quoted: /(?!)/,
    expect(before) {
      // A name stands in column 0, and all that follows the operands is a comment.
      if (!/^\S*\s+(\S+\s+\S*)?$/.test(lastLineOf(before))) return [];
      const constant = namesOf("constant", { definedBefore: before.length });
      const n = [constant, namesOf("variable", { definedBefore: before.length })];
      const [named, label] = [
        [constant, ...registers],
        [constant, labelsAfter(before)],
      ];
      const operands = { rx: named, ry: named, n, label, value: [...n, ...named, ...label] };
      return describeLines({ statements, operands, margin: /^\S*/ }).expect(before);
    },
  };
}

function formatMode(mode: Mode): string {
  const registers = ["rx", "ry"];
  return Array.from(operandKinds(mode), (kind) => {
    if (kind === "r") return registers.shift();
    return kind === "i" ? "n" : "@label";
  }).join(",");
}

/** Each frame has labels of its own. Those of the first have no scope. */
function labelsAfter(before: string): Naming {
  const starts = Array.from(before.matchAll(FRAME), ({ index }) => index);
  return ({ kind, name, scope, definitions: [{ offset }] }) => {
    const isOwn =
      offset < before.length
        ? offset >= (starts.at(-1) ?? 0)
        : scope === (starts.length > 1 ? `frame ${starts.length}` : undefined);
    return kind === "label" && isOwn ? name : undefined;
  };
}

function listDirectives(): Term[] {
  const naming = termsOf("directive", {
    equ: ["value", "Gives a name to a register, a number or a label."],
    rmb: ["n", "Names the next n bytes of the RAM."],
    srcdef: "Names the next source, for src.",
    file: ["path", "Adds a sound of up to 360,000 bytes, and names its number."],
    filecut: ["path", "Adds the first 30,000 bytes of a sound, and names its number."],
    ".music": `Adds a sound made of the fcb lines that follow, and names its number. ${OURS}`,
  });
  const others = termsOf("directive", {
    fcb: ["n,…", "Places bytes."],
    fdb: ["@label,…", "Places addresses, as a table for brat or bsrt."],
    binary: ["path", "Places the bytes of a file that starts with its length. Put it last."],
    end: "Ends the source.",
    ".frame": ["n,n", `Starts a frame, with its id and its transition byte. ${OURS}`],
    ".response": `Makes a whole response, which starts with 7f. ${OURS}`,
    ".unmarked": `Makes a whole response without its first byte, 7f. ${OURS}`,
    ".delay": ["n", `Sets the time between polls, in units of 10 seconds. ${OURS}`],
    ".leave": [
      "n",
      `Tells a rabbit that runs the frame with this id to start the one that waits. ${OURS}`,
    ],
    ".spare": `Puts the fcb lines that follow after the frame's sounds. ${OURS}`,
    ".sources": ["n", `Sends the fcb lines that follow as the sources, with an id. ${OURS}`],
    ".operation": [
      "n",
      `Adds an operation of any code, made of the fcb lines that follow. ${OURS}`,
    ],
    ".trailer": `Puts the fcb lines that follow after the end of the response. ${OURS}`,
  });
  return [...naming.map((term) => ({ ...term, usage: [`NAME ${term.usage[0]}`] })), ...others];
}
