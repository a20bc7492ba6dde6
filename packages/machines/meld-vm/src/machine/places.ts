import type { Datum } from "./values.js";

export enum Where {
  Register,
  Field,
  Literal,
  Constant,
  Stack,
  Host,
  Counter,
  Missing,
}

/** An operand. All have one shape, as all operations do, which keeps the interpreter fast. */
export interface Place {
  where: Where;
  index: number;
  field: number;
  literal: Datum;
}
