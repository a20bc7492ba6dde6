import type { Limits } from "../limits.js";
import type { Image } from "../machine/link.js";
import type { Routine } from "./body.js";
import type { Facts } from "./facts.js";
import type { Pool } from "./pool.js";
import type { Values } from "./values.js";

/** What all the pieces of code in a module share. */
export interface Linkage {
  image: Image;
  limits: Limits;
  /** The addresses at which code gives up. */
  breakpoints: ReadonlySet<number>;
  pool: Pool;
  values: Values;
  facts: Facts;
  /** Runs the built-in with a number, and returns the size of its result. */
  callLibrary: Routine;
  /** The function with an entry. It takes the place to return to, and the depth of the call. */
  functionAt(entry: number): Routine;
  /** How many more bytes the pieces may take. */
  room: number;
}
