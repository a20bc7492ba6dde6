import { describeCharacter, type Expression, type Place } from "@vm/asm";
import { decodeUtf8 } from "@vm/binary";
import { MAX_CHARACTER, poolOf } from "../constants.js";
import { ITEM_SIZES } from "../directory.js";
import { writeInstruction } from "../encode.js";
import type { Instruction } from "../model.js";
import { MNEMONICS, PROCEDURES, REGISTERS, shapeOf, Type, TYPES } from "../opcodes.js";
import type { Mnemonic, Operand } from "../opcodes.js";
import { isAtText, readInteger, readText } from "./literals.js";
import type { Program } from "./program.js";

/** The greatest p. */
export const MAX_P = 0xff;
/** The greatest q. */
export const MAX_Q = 0xffff;

/** What an error calls each operand, and a value for its example. */
const OPERANDS: Record<Operand, [what: string, example: string]> = {
  arguments: ["a count of argument cells", "1"],
  level: ["a level difference", "0"],
  register: ["a register", "sp"],
  type: ["a type", "i"],
  constant: ["a constant", "42"],
  offset: ["an offset", "5"],
  procedure: ["a standard procedure", "wri"],
  size: ["the frame's size", "L00002"],
  stride: ["a stride", "1"],
  target: ["the target", "L00001"],
};
const LITERAL_EXAMPLES = ["5", "1", "'x'", "42", "2.5", "'some text'", "[1, 3..5]"];

/** Reads the operands of an instruction, and adds it to the program. */
export function readInstruction(program: Program, op: Mnemonic): void {
  const { scanner, file } = program;
  const shape = shapeOf(op);
  const examples = [shape.p, shape.q].flatMap((operand) => (operand ? OPERANDS[operand][1] : []));
  scanner.example = [op, ...examples].join(" ");
  if (!MNEMONICS[file.edition].includes(op)) refuseEdition(program, op);

  if (op === "ldc") return emit(program, readLoadConstant(program));
  const p = shape.p ? readOperand(program, shape.p, MAX_P) : 0;
  if (shape.q === "target" || shape.q === "size") {
    const { q: operand } = shape;
    const label = scanner.value();
    return emit(program, { op, p, q: 0 }, (place) => resolve(place, label, operand));
  }
  emit(program, { op, p, q: shape.q ? readOperand(program, shape.q, MAX_Q) : 0 });
}

/** Adds an instruction, whose q may have to wait for the labels. */
export function emit(
  { scanner, layout, file, ranges }: Program,
  instruction: Instruction,
  lateQ?: (place: Place) => number,
): void {
  const range = scanner.since(scanner.first);
  file.instructions.push(instruction);
  ranges.push(range);
  layout.emit(range, {
    size: ITEM_SIZES.instructions,
    write(writer, place) {
      if (lateQ) instruction.q = lateQ(place);
      writeInstruction(writer, instruction, file.edition);
    },
  });
}

function resolve(place: Place, label: Expression, operand: "target" | "size"): number {
  const value = place.integer(label, 0, MAX_Q, OPERANDS[operand][0]);
  const isName = typeof label.terms[0] !== "bigint";
  if (operand === "size" && place.usesLabel(label)) {
    place.warn(label, "this labels an instruction, but ent takes a size from #define");
  } else if (operand === "target" && isName && !place.usesLabel(label)) {
    place.warn(label, "this is a value from #define, and not the label of an instruction");
  }
  return value;
}

function refuseEdition({ scanner }: Program, name: string): never {
  const message = `${name} is only in the later edition; put "#edition later" at the top`;
  return scanner.fail(scanner.since(scanner.first), message);
}

function readOperand(program: Program, operand: Operand, max: number): number {
  const { scanner, file } = program;
  const [what] = OPERANDS[operand];
  switch (operand) {
    case "type":
      return scanner.choice(what, TYPES);
    case "register":
      return scanner.choice(what, REGISTERS);
    case "procedure":
      if (file.edition === "classic" && scanner.accept("wrt")) refuseEdition(program, "wrt");
      return scanner.choice(what, PROCEDURES[file.edition]);
    default:
      return scanner.integer(what, 0, max);
  }
}

function readLoadConstant(program: Program): Instruction {
  const { scanner, file, pools } = program;
  const letter = scanner.peek();
  let p: Type = scanner.choice("a type", TYPES.slice(0, Type.Procedure));
  scanner.example = `ldc ${TYPES[p]} ${LITERAL_EXAMPLES[p]}`;
  const first = scanner.peek();
  if (p !== Type.String && isAtString(program)) {
    scanner.warn(letter, `this constant is a string, so its type is taken as s, not ${TYPES[p]}`);
    p = Type.String;
  }

  const pool = poolOf(p, file);
  let q: number;
  if (p === Type.Boolean) q = readBoolean(program);
  else q = pool ? pools.read(scanner, pool) : readCharacter(program);
  if (q > MAX_Q) {
    scanner.fail(scanner.since(first), `too many constants: this one is at ${q}, beyond ${MAX_Q}`);
  }
  return { op: "ldc", p, q };
}

/** Whether quoted text comes next that is not just one character. */
function isAtString({ scanner }: Program): boolean {
  if (!isAtText(scanner)) return false;
  const { offset } = scanner;
  const bytes = readText(scanner);
  scanner.offset = offset;
  return Array.from<unknown>(decodeUtf8(bytes) ?? bytes).length !== 1;
}

function readBoolean({ scanner, file, pools }: Program): number {
  const token = scanner.peek();
  const isPooled = file.booleans === "pooled";
  let value = ["false", "true"].findIndex((word) => scanner.accept(word));
  if (value < 0) value = isPooled ? readInteger(scanner) : scanner.integer("a boolean", 0, MAX_Q);
  if (value !== 0 && value !== 1) scanner.warn(token, `a boolean is 0 or 1; ${value} counts as 1`);
  return isPooled ? pools.integer(value) : value;
}

function readCharacter({ scanner }: Program): number {
  const first = scanner.peek();
  if (first.kind === "number") return scanner.integer("a character's code", 0, MAX_CHARACTER);
  const bytes = readText(scanner);
  if (bytes.length === 1) return bytes[0];
  const name = describeCharacter(decodeUtf8(bytes) ?? "");
  const message = `${name} takes ${bytes.length} bytes, but a character has one; ldc s can load it`;
  return scanner.fail(scanner.since(first), message);
}
