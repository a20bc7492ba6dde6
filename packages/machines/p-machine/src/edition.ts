import type { Fault } from "@vm/machine";
import type { Edition, Executable, Instruction } from "./model.js";
import { MNEMONICS, PROCEDURES } from "./opcodes.js";

/**
 * The edition that a file is more likely of than the one it was read as, if any. A file does not
 * state its own. Give the `fault` that it has run into, if it has, which is further evidence.
 */
export function suggestEdition(file: Executable, fault?: Pick<Fault, "pc">): Edition | undefined {
  const culprit = fault && file.instructions.at(fault.pc);
  const isLater = file.instructions.some(isLaterOpcode) || (culprit && mayBeRenumbered(culprit));
  return file.edition === "classic" && isLater ? "later" : undefined;
}

/** Read as classic, the later edition's `sti` is an `ixa` with a type, and its `ixa` is undefined. */
function isLaterOpcode({ op, p }: Instruction): boolean {
  return op === MNEMONICS.later.indexOf("ixa") || (op === "ixa" && p > 0);
}

/** Read as classic, the later edition's `csp wln` is `csp sqt`. */
function mayBeRenumbered({ op, q }: Instruction): boolean {
  return op === "csp" && q >= PROCEDURES.later.indexOf("wrt");
}
