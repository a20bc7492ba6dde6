import { createNameTable, type NameTable } from "../name-table.js";
import { BY_NAME, type Opcode } from "./opcodes.js";

const TABLE = /* @__PURE__ */ createTable();

/** The opcode of a mnemonic, if it is one. */
export function findOpcode(op: string): Opcode | undefined {
  return typeof op === "string" ? TABLE[op] : undefined;
}

function createTable(): NameTable<Opcode> {
  const table = createNameTable<Opcode>();
  for (const [op, opcode] of BY_NAME) table[op] = opcode;
  return table;
}
