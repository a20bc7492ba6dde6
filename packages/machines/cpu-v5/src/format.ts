import { ADDRESS_MASK, hex, REGISTER_NAMES, type Version } from "./architecture.js";
import { operationOf, type Fields, type Operand } from "./opcodes.js";

/** Small numbers read best in decimal, and large ones are mostly addresses or masks. */
const LARGEST_DECIMAL = 255;

/** The largest `imm32` that each narrow operand is written with. The CPU ignores the higher bits. */
export const OPERAND_MASKS: Partial<Record<Operand, number>> = {
  address: ADDRESS_MASK,
  target: ADDRESS_MASK,
  vector: 0xff,
  bit: 1,
};

/** An instruction as the CPU reads it, in assembly. A `label` stands for the target of a jump. */
export function formatInstruction(fields: Fields, version: Version, label?: string): string {
  const operation = operationOf(fields, version);
  if (!operation) return `(illegal, opcode ${hex(fields.opcode, 2)})`;
  const operands = operation.operands.map((operand) => formatOperand(operand, fields, label));
  return `${operation.mnemonic} ${operands.join(", ")}`.trimEnd();
}

function formatOperand(operand: Operand, fields: Fields, label: string | undefined): string {
  const value = fields.imm32 & (OPERAND_MASKS[operand] ?? -1);
  const sign = value < 0 ? "" : "+";
  switch (operand) {
    case "integer":
    case "bit":
      return formatInteger(value);
    case "vector":
      return hex(value, 2);
    case "address":
      return `[${hex(value)}]`;
    case "indexed":
      return `[${REGISTER_NAMES[fields.ra]}${sign}${formatInteger(value)}]`;
    case "target":
      return label ?? hex(value);
    case "distance":
      return label ?? `${sign}${value}`;
    default:
      return REGISTER_NAMES[fields[operand]];
  }
}

function formatInteger(value: number): string {
  return Math.abs(value) <= LARGEST_DECIMAL ? String(value) : hex(value);
}
