import { readExpression, type Expression, type Place, type TokenReader } from "@vm/asm";
import { REGISTER_NAMES, Since, type Version } from "./architecture.js";
import { OPERAND_MASKS } from "./format.js";
import {
  isRegisterField,
  lastSelector,
  type Operand,
  type Operation,
  type RegisterField,
} from "./opcodes.js";

/** An instruction's operands, as far as they are known before the labels are. */
export interface Operands {
  registers: Partial<Record<RegisterField, number>>;
  immediate?: (place: Place) => number;
}

const MIN_IMM32 = -(2 ** 31);
const MAX_IMM32 = 2 ** 31 - 1;

const NOUNS = {
  integer: "the value",
  bit: "the flag",
  vector: "the vector",
  address: "the address",
  target: "the address",
  indexed: "the offset",
  distance: "the distance",
};

export function readOperands(
  tokens: TokenReader,
  operation: Operation,
  version: Version,
): Operands {
  const operands: Operands = { registers: {} };
  for (const [index, operand] of operation.operands.entries()) {
    if (index > 0) tokens.expect(",");
    if (isRegisterField(operand)) {
      operands.registers[operand] = readRegister(tokens, operation, version);
      continue;
    }
    const isAddress = operand === "address" || operand === "indexed" || operand === "target";
    const hasBracket = isAddress && tokens.accept("[");
    if (operand === "indexed") operands.registers.ra = readRegister(tokens, operation, version);
    const isLeftOut = operand === "indexed" && !["+", "-"].includes(tokens.peek().text);
    operands.immediate = isLeftOut ? () => 0 : evaluator(operand, readValue(tokens));
    if (hasBracket) tokens.expect("]");
  }
  return operands;
}

function readRegister(tokens: TokenReader, { opcode }: Operation, version: Version): number {
  const selector = selectorOf(tokens.peek().text);
  if (selector < 0) tokens.expected("a register from R0 to R15");
  const token = tokens.next();
  if (selector <= lastSelector(opcode, version)) return selector;
  const name = REGISTER_NAMES[selector];
  const reason =
    version < Since.Stack
      ? `${name} needs CPU v${Since.Stack}, and this is v${version}`
      : `only MOV_RI and MOV_RR take ${name}; move it to one of R0 to R15 first`;
  return tokens.fail(token, reason);
}

function selectorOf(text: string): number {
  return REGISTER_NAMES.indexOf(text.toUpperCase());
}

function readValue(tokens: TokenReader): Expression {
  if (selectorOf(tokens.peek().text) >= 0) tokens.expected("a number or a label");
  return readExpression(tokens);
}

function evaluator(
  operand: Exclude<Operand, RegisterField>,
  expression: Expression,
): (place: Place) => number {
  const mask = OPERAND_MASKS[operand];
  const [min, max] = mask === undefined ? [MIN_IMM32, MAX_IMM32] : [0, mask];
  return (place) => {
    // A relative jump takes a distance as it stands, and works one out for a label.
    const origin = operand === "distance" && place.usesLabel(expression) ? place.address : 0;
    const value = place.value(expression) - BigInt(origin);
    return Number(place.check(expression, value, min, max, NOUNS[operand]));
  };
}
