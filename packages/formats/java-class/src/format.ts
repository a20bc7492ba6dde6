import type { Constant, Instruction } from "./model/index.js";

const FLOAT_DIGITS = 9;

/** A string in quotes, with whatever is invisible escaped. */
export function quote(text: string): string {
  const escapeUnit = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) =>
    character.split("").map(escapeUnit).join(""),
  );
}

/** A name or a descriptor, which is quoted only if it could be misread. */
export function formatName(name: string): string {
  return /^[^\p{C}\p{Z}"]+$/u.test(name) ? name : quote(name);
}

/** A constant as `disassemble` prints it. */
export function formatConstant(constant: Constant): string {
  switch (constant.kind) {
    case "String":
    case "Utf8":
      return quote(constant.value);
    case "Integer":
      return String(constant.value);
    case "Long":
      return `${constant.value}L`;
    case "Float":
      return `${formatFloat(shortestFloat(constant.value))}f`;
    case "Double":
      return `${formatFloat(constant.value)}d`;
    case "Class":
    case "Module":
    case "Package":
      return `${constant.kind.toLowerCase()} ${formatName(constant.name)}`;
    case "Fieldref":
    case "Methodref":
    case "InterfaceMethodref":
      return `${formatName(constant.owner)}.${formatNameAndType(constant)}`;
    case "NameAndType":
      return formatNameAndType(constant);
    case "MethodHandle":
      return `${constant.referenceKind} ${formatConstant(constant.reference)}`;
    case "MethodType":
      return formatName(constant.descriptor);
    case "Dynamic":
    case "InvokeDynamic":
      return `#${constant.bootstrap}:${formatNameAndType(constant)}`;
  }
}

export function formatNameAndType(member: { name: string; descriptor: string }): string {
  return `${formatName(member.name)}:${formatName(member.descriptor)}`;
}

function formatFloat(value: number): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** The number with the fewest digits that rounds to the same single-precision float. */
function shortestFloat(value: number): number {
  for (let digits = 1; value !== 0 && digits <= FLOAT_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** An instruction as `disassemble` prints it, without its `pc`. */
export function formatInstruction(instruction: Instruction): string {
  const name = "wide" in instruction && instruction.wide ? `${instruction.op}_w` : instruction.op;
  const operands = listOperands(instruction);
  return operands.length > 0 ? `${name} ${operands.join(", ")}` : name;
}

function listOperands(instruction: Instruction): (string | number)[] {
  switch (instruction.op) {
    case "tableswitch": {
      const cases = instruction.targets.map((target, at) => `${instruction.low + at}: ${target}`);
      return [...cases, `default: ${instruction.default}`];
    }
    case "lookupswitch": {
      const cases = instruction.cases.map(({ key, target }) => `${key}: ${target}`);
      return [...cases, `default: ${instruction.default}`];
    }
    case "iinc":
      return [instruction.local, instruction.increment];
    case "newarray":
      return [instruction.type];
    case "multianewarray":
      return [formatName(instruction.class), instruction.dimensions];
  }
  if ("constant" in instruction) return [formatConstant(instruction.constant)];
  if ("class" in instruction) return [formatName(instruction.class)];
  if ("local" in instruction) return [instruction.local];
  if ("target" in instruction) return [instruction.target];
  return "value" in instruction ? [instruction.value] : [];
}
