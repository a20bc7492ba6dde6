import type { Code, Instruction } from "../model/index.js";

/** The lowest label in each method that has been edited, which spares a search for every edit. */
const LOWEST_LABELS = /* @__PURE__ */ new WeakMap<Code, number>();

export function instructionsOf(code: Code): Instruction[] {
  if (Array.isArray(code.code)) return code.code;
  throw new TypeError(
    "expected a Code attribute with instructions, as decode(bytes, { instructions: true }) gives",
  );
}

/** A label that nothing has. It is negative, since an `end` above every label is the code's end. */
export function newLabel(code: Code): number {
  const lowest =
    LOWEST_LABELS.get(code) ??
    instructionsOf(code).reduce((least, { pc = 0 }) => Math.min(least, Math.floor(pc)), 0);
  LOWEST_LABELS.set(code, lowest - 1);
  return lowest - 1;
}

/** The `pc` by which a branch or a table can name an instruction. It gets one if it has none. */
export function labelOf(code: Code, instruction: Instruction): number {
  return (instruction.pc ??= newLabel(code));
}
