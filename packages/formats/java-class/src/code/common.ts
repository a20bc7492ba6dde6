import type { PoolInput } from "../codec.js";
import type { Instruction } from "../model/index.js";
import { memberAt, nameAt, resolveConstant } from "../pool/resolve.js";
import { hasTag } from "../pool/tags.js";
import { BY_CODE } from "./opcodes.js";
import type { Targets } from "./targets.js";

/**
 * Reads instructions straight from the bytes, for code that starts at the offset `start`. It stops
 * before one that is rare or faulty, which is left to the general reader. The commonest forms come
 * first, since the cases are tried in order.
 */
export function readCommonInstructions(
  { reader, pool, tags }: PoolInput,
  start: number,
  instructions: Instruction[],
  targets: Targets,
): void {
  const { source, view, end } = reader;
  let at = reader.offset;
  reading: while (at < end) {
    const opcode = BY_CODE[source[at]];
    if (opcode === undefined || at + opcode.size > end) break;
    const { op, form } = opcode;
    const pc = at - start;
    let instruction: object;
    switch (form) {
      case "none":
        instruction = { pc, op };
        break;
      case "method":
      case "field": {
        const index = view.getUint16(at + 1);
        if (!hasTag(opcode.tags, tags.tagAt(index))) break reading;
        instruction = { pc, op, constant: memberAt(pool, index) };
        break;
      }
      case "constant":
      case "longConstant":
      case "nearConstant": {
        const index = form === "nearConstant" ? source[at + 1] : view.getUint16(at + 1);
        if (!hasTag(opcode.tags, tags.tagAt(index))) break reading;
        instruction = { pc, op, constant: resolveConstant(pool, index) };
        break;
      }
      case "local":
        instruction = { pc, op, local: source[at + 1] };
        break;
      case "branch":
        instruction = { pc, op, target: targets.addBranch(pc, view.getInt16(at + 1)) };
        break;
      case "byte":
        instruction = { pc, op, value: view.getInt8(at + 1) };
        break;
      case "short":
        instruction = { pc, op, value: view.getInt16(at + 1) };
        break;
      case "class": {
        const index = view.getUint16(at + 1);
        if (!hasTag(opcode.tags, tags.tagAt(index))) break reading;
        instruction = { pc, op, class: nameAt(pool, index) };
        break;
      }
      case "interfaceMethod": {
        const index = view.getUint16(at + 1);
        if (!hasTag(opcode.tags, tags.tagAt(index)) || source[at + 4] !== 0) break reading;
        instruction = { pc, op, constant: memberAt(pool, index), count: source[at + 3] };
        break;
      }
      case "increment":
        instruction = { pc, op, local: source[at + 1], increment: view.getInt8(at + 2) };
        break;
      default:
        break reading;
    }
    targets.addStart(pc);
    instructions.push(instruction as Instruction);
    at += opcode.size;
  }
  reader.offset = at;
}
