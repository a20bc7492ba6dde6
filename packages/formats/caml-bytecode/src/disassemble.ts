import { fieldsOf, format, type Value } from "@vm/caml-marshal";
import { nameOf, recordsOf, relocationsOf } from "./archive.js";
import { countWords, WORD_SIZE } from "./code.js";
import type { CamlFile, Executable, Instruction } from "./model.js";
import { CODES, OPCODES } from "./opcodes.js";
import { findSection, firstText, globalNames } from "./queries.js";

/** What a global or a primitive stands for, given the operand and its own address. */
type Resolver = (role: string, operand: number, address: number) => string | undefined;

const STRING_CONSTANT = 2;
const LONGEST_CONSTANT = 60;
const MOST_CONSTANT_VALUES = 40;

/** The code as text. Addresses count words; jumps, globals and primitives are resolved. */
export function disassemble(file: CamlFile): string {
  if (file.kind === "interface")
    return file.values.map(({ value }) => `${format(value)}\n`).join("");
  if (file.kind === "executable")
    return formatCode(findSection(file, "CODE")?.instructions ?? [], linkedNames(file));
  const units = (recordsOf(file) ?? []).map((record, at) => {
    const relocations = relocationsOf(record);
    const resolve: Resolver = (_, __, address) =>
      describeRelocation(relocations.get(WORD_SIZE * address));
    return `unit ${nameOf(record)}\n${formatCode(file.units.at(at)?.instructions ?? [], resolve)}`;
  });
  return units.join("\n");
}

function linkedNames(file: Executable): Resolver {
  const primitives = findSection(file, "PRIM")?.names ?? [];
  const constants = fieldsOf(findSection(file, "DATA")?.content.value) ?? [];
  const globals = globalNames(file);
  return (role, operand) => {
    if (role === "p") return primitives[operand];
    // A module's slot holds 0 until the module has run.
    return (
      globals.get(operand) ??
      (typeof constants[operand] === "object" ? formatConstant(constants[operand]) : undefined)
    );
  };
}

function describeRelocation(relocation: Value | undefined): string | undefined {
  // A literal is the first constructor, and so a plain block.
  if (!Array.isArray(relocation)) return firstText(relocation);
  // Up to OCaml 5.1 it is the compiler's own record of the constant, around any string.
  const [literal = 0] = relocation;
  const base = Array.isArray(literal) && literal.length === 1 ? literal[0] : undefined;
  const isString = typeof base === "object" && "tag" in base && base.tag === STRING_CONSTANT;
  return formatConstant(isString ? (base.fields.at(0) ?? 0) : literal);
}

/** A large constant is not walked, since every instruction may name it. */
function formatConstant(value: Value): string {
  const parts = [value];
  for (const part of parts) {
    const fields = fieldsOf(part) ?? [];
    if (parts.length + fields.length > MOST_CONSTANT_VALUES) return "(…)";
    parts.push(...fields);
  }
  const text = format(value);
  return text.length > LONGEST_CONSTANT ? `${text.slice(0, LONGEST_CONSTANT)}…` : text;
}

function formatCode(instructions: Instruction[], resolve: Resolver): string {
  let address = 0;
  const lines = instructions.map((instruction) => {
    const first = address + 1 + countWords(instruction);
    const line = `${String(address).padStart(8)}  ${instruction.op} ${formatOperands(instruction, first, resolve)}`;
    address = first + instruction.operands.length;
    return `${line.trimEnd()}\n`;
  });
  return lines.join("");
}

/** An offset counts from the operand that holds it, or in a table from the table's start. */
function formatOperands(
  { op, operands, integerCases = 0 }: Instruction,
  first: number,
  resolve: Resolver,
): string {
  const signature = OPCODES[CODES.get(op) ?? 0][1];
  const texts = operands.map((operand, index) => {
    const role = signature.at(index);
    if (role === "n") return String(operand);
    if (role === "j") return String(first + index + operand);
    if (role) return resolve(role, operand, first + index) ?? String(operand);
    const target = String(first + signature.length + operand);
    if (op !== "SWITCH") return target;
    return `${index < integerCases ? `int ${index}` : `tag ${index - integerCases}`} -> ${target}`;
  });
  return texts.join(", ");
}
