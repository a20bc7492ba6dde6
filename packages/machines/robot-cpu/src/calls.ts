import { stored } from "@vm/machine";
import { MEMORY_SIZE } from "./opcodes.js";

const JAL_SIZE = 4;
/** A program may use `jal` and never return, so the oldest calls are forgotten. */
const MAX_CALLS = 256;

export const CALLS = /* @__PURE__ */ (() =>
  stored.list(stored.integer(0, MEMORY_SIZE), 0, MAX_CALLS))();

/** The calls that are open, for a debugger. The CPU itself has no stack, only a link register. */
export class CallStack {
  /** The address of each `jal`, outermost first. */
  sites: number[] = [];

  noteCall(site: number): void {
    if (this.sites.push(site) > MAX_CALLS) this.sites.shift();
  }

  /** A jump to just after an open call returns from it, and from all that it has made. */
  noteJump(address: number): void {
    const index = this.sites.lastIndexOf(address - JAL_SIZE);
    if (index >= 0) this.sites.length = index;
  }
}
