import type { PathStep, Writer } from "@vm/binary";
import type { Constant, Instruction } from "../model/index.js";
import type { PoolWriter } from "../pool/builder.js";
import { Tag } from "../pool/tags.js";
import { isU8 } from "../unsigned.js";
import type { Labels } from "./labels.js";
import { findOpcode } from "./mnemonics.js";
import { OPCODES } from "./opcodes.js";

/** A branch's operand, which is filled in once every instruction has its place. */
export interface Branch {
  /** The position of its instruction, and its own path within that. */
  index: number;
  steps: readonly PathStep[];
  from: number;
  at: number;
  size: 2 | 4;
  target: number;
}

export const TARGET = ["target"];

/** The most bytes that one of the common instructions takes. */
const LONGEST = 5;

/**
 * Writes instructions straight into the bytes, from a position on, for code that starts at the
 * offset `start`. It stops at one that is rare or faulty, or that names a constant which is not at
 * hand. It gives that one's position, and leaves it to the general writer.
 */
export function writeCommonInstructions(
  writer: Writer,
  pool: PoolWriter,
  labels: Labels,
  branches: Branch[],
  instructions: readonly Instruction[],
  position: number,
  start: number,
): number {
  writer.makeRoom(LONGEST * (instructions.length - position));
  const bytes = writer.claim(0);
  let at = writer.length;
  let index = position;
  writing: for (; index < instructions.length; index++) {
    const instruction = instructions[index] as Operands | null | undefined;
    if (!instruction) break;
    const { pc, op } = instruction;
    const opcode = findOpcode(op);
    if (!opcode || !labels.isFree(pc)) break;
    let { code, size } = opcode;
    let constant = -1;
    // The commonest forms come first, since the cases are tried in order.
    switch (opcode.form) {
      case "none":
        break;
      case "method":
      case "field":
      case "constant":
        constant = pool.useKnown(opcode.tags, instruction.constant);
        break;
      case "local": {
        const { local, wide } = instruction;
        if (wide || !isU8(local)) break writing;
        bytes[at + 1] = local;
        break;
      }
      case "branch": {
        const { target } = instruction;
        branches.push({ index, steps: TARGET, from: at - start, at: at + 1, size: 2, target });
        break;
      }
      case "byte":
      case "short": {
        const { value } = instruction;
        const limit = size === 2 ? 0x80 : 0x8000;
        if (!Number.isInteger(value) || value < -limit || value >= limit) break writing;
        bytes[at + 1] = value >> 8;
        bytes[at + size - 1] = value;
        break;
      }
      case "class":
        constant = pool.useKnownNamed(Tag.Class, instruction.class);
        break;
      case "nearConstant": {
        const near = pool.useKnown(opcode.tags, instruction.constant);
        if (near === 0) break writing;
        if (isU8(near)) bytes[at + 1] = near;
        else [code, size, constant] = [OPCODES.constant.ldc_w, size + 1, near];
        break;
      }
      case "interfaceMethod":
        if (!isU8(instruction.count)) break writing;
        constant = pool.useKnown(opcode.tags, instruction.constant);
        bytes[at + 3] = instruction.count;
        bytes[at + 4] = 0;
        break;
      default:
        break writing;
    }
    if (constant === 0) break;
    if (constant > 0) {
      bytes[at + 1] = constant >> 8;
      bytes[at + 2] = constant;
    }
    bytes[at] = code;
    labels.placeFree(pc, at - start);
    at += size;
  }
  writer.claim(at - writer.length);
  return index;
}

/** The operands of the common forms at once. An instruction's form tells which of them it has. */
interface Operands {
  pc?: number;
  op: string;
  constant: Constant | undefined;
  local: number;
  wide?: boolean;
  value: number;
  count: number;
  class: string;
  target: number;
}
