import { Opcode } from "../opcodes.js";
import { FlagRule } from "./flags.js";
import { CANONICAL_NAN, Cell } from "./layout.js";
import type { State } from "./state.js";

// These work on 32-bit halves, because a bigint for each result would be ten times slower.

const SHIFT_MASK = 63;

/** Runs an integer instruction: sets the flags, and `rd` unless it is CMP. */
export function computeInteger(state: State): void {
  const { words } = state;
  const { opcode, rd, ra, rb } = state.fields;
  const leftLow = words[2 * ra];
  const leftHigh = words[2 * ra + 1];
  const rightLow = words[2 * rb];
  const rightHigh = words[2 * rb + 1];
  switch (opcode as Opcode) {
    case Opcode.ADD: {
      const low = (leftLow + rightLow) | 0;
      const carry = low >>> 0 < leftLow >>> 0 ? 1 : 0;
      setResult(words, low, leftHigh + rightHigh + carry);
      setRule(words, FlagRule.Sum, rightLow, rightHigh);
      break;
    }
    case Opcode.SUB:
    case Opcode.CMP: {
      const borrow = leftLow >>> 0 < rightLow >>> 0 ? 1 : 0;
      setResult(words, leftLow - rightLow, leftHigh - rightHigh - borrow);
      setRule(words, FlagRule.Difference, rightLow, rightHigh);
      if (opcode === Opcode.CMP) return;
      break;
    }
    case Opcode.AND:
      setBits(words, leftLow & rightLow, leftHigh & rightHigh, 0);
      break;
    case Opcode.OR:
      setBits(words, leftLow | rightLow, leftHigh | rightHigh, 0);
      break;
    case Opcode.XOR:
      setBits(words, leftLow ^ rightLow, leftHigh ^ rightHigh, 0);
      break;
    case Opcode.SHL:
      shiftLeft(words, leftLow, leftHigh, rightLow & SHIFT_MASK);
      break;
    default:
      shiftRight(words, leftLow, leftHigh, rightLow & SHIFT_MASK);
  }
  words[2 * rd] = words[2 * Cell.FlagResult];
  words[2 * rd + 1] = words[2 * Cell.FlagResult + 1];
}

export function setFloat(state: State, register: number, value: number): void {
  if (Number.isNaN(value)) state.cells[register] = CANONICAL_NAN;
  else state.floats[register] = value;
}

// JavaScript takes a shift's distance modulo 32, so `-by` stands for both 32 - by and 64 - by.

function shiftLeft(words: Int32Array, low: number, high: number, by: number): void {
  const carry = ((by <= 32 ? high : low) >>> -by) & 1;
  if (by === 0) setBits(words, low, high, 0);
  else if (by < 32) setBits(words, low << by, (high << by) | (low >>> -by), carry);
  else setBits(words, 0, low << by, carry);
}

function shiftRight(words: Int32Array, low: number, high: number, by: number): void {
  const carry = ((by <= 32 ? low : high) >>> (by - 1)) & 1;
  if (by === 0) setBits(words, low, high, 0);
  else if (by < 32) setBits(words, (low >>> by) | (high << -by), high >>> by, carry);
  else setBits(words, high >>> by, 0, carry);
}

function setBits(words: Int32Array, low: number, high: number, carry: number): void {
  setResult(words, low, high);
  setRule(words, FlagRule.Given, carry, 0);
}

function setResult(words: Int32Array, low: number, high: number): void {
  words[2 * Cell.FlagResult] = low;
  words[2 * Cell.FlagResult + 1] = high;
}

function setRule(words: Int32Array, rule: FlagRule, low: number, high: number): void {
  words[2 * Cell.FlagRule] = rule;
  words[2 * Cell.FlagOperand] = low;
  words[2 * Cell.FlagOperand + 1] = high;
}
