import { Constants } from "../src/constants.js";
import { assemble, PROCEDURES, REGISTERS, type Instruction } from "../src/index.js";
import { Type } from "../src/opcodes.js";

/** A program and its input, as switch.c reads them. */
export function predecode(source: string, input: number): string {
  const { model } = assemble(source);
  const constants = new Constants(model);

  function nameOf({ op, p, q }: Instruction): string {
    if (op === "csp") return PROCEDURES[model.edition][q];
    if (op === "ent") return REGISTERS[p];
    return String(op).replace(/^lv.$/, "lv");
  }

  function bitsOf({ op, p, q }: Instruction): bigint {
    const value = op === "ldc" ? constants.valueAt(p, q) : 0;
    if (p !== Type.Real) return BigInt.asIntN(64, BigInt(value));
    return new BigInt64Array(Float64Array.of(Number(value)).buffer)[0];
  }

  const lines = model.instructions.map((each) => [nameOf(each), each.p, each.q, bitsOf(each)]);
  return [[input, model.stackSize, model.start], ...lines].map((line) => line.join(" ")).join("\n");
}
