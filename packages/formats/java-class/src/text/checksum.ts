import { crc32, encodeModifiedUtf8 } from "@vm/binary";
import { AccessFlags } from "../flags.js";
import { slotsOfVariables } from "../frames/locals.js";
import type { ClassOutline, Code, Instruction, MemberOutline } from "../model/index.js";
import { FIRST_MAJOR_NEEDING_FRAMES } from "../version.js";
import type { Printing } from "./forms.js";
import { frame, plainFrame } from "./frames.js";
import { handler, printInstruction } from "./instructions.js";
import { printSwitch } from "./switches.js";

// Exact text that users have stored holds these checksums, so what goes into one must not change.

/** Instructions that do the same to the types on the stack, whatever their values. */
const FAMILIES: [RegExp, string][] = [
  [/^(iconst_.*|bipush|sipush)$/, "Integer"],
  [/^lconst_.$/, "Long"],
  [/^fconst_.$/, "Float"],
  [/^dconst_.$/, "Double"],
  [/^([ilfd])(add|sub|mul|div|rem|and|or|xor)$/, "$1add"],
  [/^if(_[ia]cmp|)(eq|ne|lt|ge|gt|le)$/, "if$1"],
];
/** A longer name counts by its own checksum, so that no line grows vast. */
const LONG_TEXT = 1000;
const families = new Map<string, string>();

function familyOf(op: string): string {
  let family = families.get(op);
  if (family === undefined) {
    family = FAMILIES.reduce((name, [pattern, common]) => name.replace(pattern, common), op);
    families.set(op, family);
  }
  return family;
}

/**
 * A checksum of a method's limits and frames, and of all that they depend on. It outlasts an edit
 * that cannot change them, such as of a string. Each `pc` must be the instruction's offset.
 */
export function checksumOf(
  file: Pick<ClassOutline, "name" | "superclass" | "majorVersion">,
  method: MemberOutline,
  code: Code,
): number {
  const instructions = code.code as Instruction[];
  const indexes = new Map(instructions.map(({ pc }, index) => [pc, index]));
  const printing: Printing = {
    spend: (text) => (text.length > LONG_TEXT ? String(crc32(encodeModifiedUtf8(text))) : text),
    label: (pc) => String(indexes.get(pc) ?? "elsewhere"),
    isInline: false,
    bootstrapCount: 0,
  };
  let checksum = 0;
  const add = (...parts: (string | number | boolean | null)[]): void => {
    checksum = crc32(encodeModifiedUtf8(`${parts.join(" ")}\n`), checksum);
  };

  add(file.majorVersion >= FIRST_MAJOR_NEEDING_FRAMES);
  add(file.name, file.superclass, method.name === "<init>", method.descriptor);
  add(method.accessFlags & AccessFlags.static, code.maxStack, code.maxLocals);
  if (slotsOfVariables(code.attributes) > code.maxLocals) add("a variable is out of range");
  // A raw attribute may hold offsets, which any edit can make stale.
  const isStrict = code.attributes.some(({ kind }) => kind === "raw");
  for (const instruction of instructions) {
    add(shapeOf(instruction, printing), isStrict ? (instruction.pc ?? null) : null);
  }
  for (const entry of code.exceptionTable) add(handler.print(entry, printing));
  for (const attribute of code.attributes) {
    if (attribute.kind === "StackMapTable") {
      for (const each of attribute.frames) add(frame.print(each, printing));
    } else if (attribute.kind === "StackMap") {
      for (const each of attribute.frames) add(plainFrame.print(each, printing));
    }
  }
  return checksum;
}

function shapeOf(instruction: Instruction, printing: Printing): string {
  const { op } = instruction;
  if (op === "tableswitch" || op === "lookupswitch") {
    return printSwitch({ ...instruction, padding: undefined }, printing).join();
  }
  if ("local" in instruction) return `${op} ${instruction.local}`;
  if ("target" in instruction)
    return `${familyOf(op)} ${printing.label(instruction.target, false)}`;
  if ("class" in instruction || "type" in instruction)
    return printInstruction(instruction, printing);
  if (!("constant" in instruction)) return familyOf(op);
  const { constant } = instruction;
  if ("owner" in constant) {
    return [op, constant.owner, constant.name === "<init>", constant.descriptor].join(" ");
  }
  return "bootstrap" in constant ? `${op} ${constant.descriptor}` : constant.kind;
}
