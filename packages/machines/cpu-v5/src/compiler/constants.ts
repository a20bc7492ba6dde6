import type { Code } from "@vm/wasm";
import { GENERAL_REGISTER_COUNT } from "../architecture.js";
import type { State } from "../machine/state.js";
import { Opcode } from "../opcodes.js";
import type { Cells } from "./context.js";
import type { Plan } from "./plan.js";

// No arithmetic instruction has an immediate operand, so programs keep constants in registers.
// Compiling those as constants frees the host's registers, of which it has fewer than the guest.

/** The value of each register that compiled code takes for granted. */
export type Constants = ReadonlyMap<number, bigint>;

/** The registers that the plan reads and cannot change from their present values. */
export function findConstants(state: State, plan: Plan, excluded: ReadonlySet<number>): Constants {
  const constants = new Map<number, bigint>();
  for (const { operation, ra, rb } of plan.values()) {
    if (operation.uses.ra) constants.set(ra, state.cells[ra]);
    if (operation.uses.rb) constants.set(rb, state.cells[rb]);
  }
  for (const { opcode, operation, rd, imm32 } of plan.values()) {
    const isSame = opcode === Opcode.MOV_RI && state.signed(rd) === imm32;
    if (operation.uses.rd && !isSame) constants.delete(rd);
  }
  for (const register of constants.keys()) {
    if (register >= GENERAL_REGISTER_COUNT || excluded.has(register)) constants.delete(register);
  }
  return constants;
}

/** The same cells, but for those that are constant. A write to one of these changes nothing. */
export function withConstants(code: Code, cells: Cells, constants: Constants): Cells {
  return {
    get(cell) {
      const value = constants.get(cell);
      if (value === undefined) cells.get(cell);
      else code.i64(value);
    },
    set(cell, push) {
      if (!constants.has(cell)) cells.set(cell, push);
    },
  };
}
