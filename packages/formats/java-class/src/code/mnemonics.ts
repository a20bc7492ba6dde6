import { BY_NAME, type Opcode } from "./opcodes.js";

/** V8 finds a key of such an object by its address, in half the time that a `Map` takes. */
const TABLE = /* @__PURE__ */ createTable();

/** The opcode of a mnemonic, if it is one. */
export function findOpcode(op: string): Opcode | undefined {
  return typeof op === "string" ? TABLE[op] : undefined;
}

function createTable(): Record<string, Opcode | undefined> {
  const table = Object.create(null) as Record<string, Opcode>;
  for (const [op, opcode] of BY_NAME) table[op] = opcode;
  return table;
}
