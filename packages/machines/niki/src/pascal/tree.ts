import type { Range, Token } from "@vm/asm";
import type { Sensor } from "../opcodes.js";

export type Condition = { range: Range } & (
  | { kind: "sensor"; sensor: Sensor }
  | { kind: "constant"; value: boolean }
  | { kind: "not"; operand: Condition }
  | { kind: "and" | "or"; operands: Condition[] }
);

export type Statement =
  | { kind: "call"; range: Token }
  | { kind: "if"; range: Range; condition: Condition; then: Statement[]; otherwise: Statement[] }
  | { kind: "while" | "repeat"; range: Range; condition: Condition; body: Statement[] };

/** The program, or a procedure. */
export interface Block {
  procedures: Procedure[];
  body: Statement[];
  /** Its `end`. */
  end: Range;
}

export interface Procedure extends Block {
  name: Token;
}
