import { GuestError } from "@vm/machine";
import type { Limits } from "../limits.js";
import type { FaultCode } from "./contract.js";

export function trap(code: FaultCode, message: string): never {
  throw new GuestError(code, message);
}

const LIMITS: Record<keyof Limits, [code: FaultCode, what: string]> = {
  maxFacts: ["fact-limit", "facts, stored or on their way"],
  maxCells: ["memory-limit", "cells of data"],
  maxValueSize: ["memory-limit", "cells in one value"],
  maxNodes: ["node-limit", "nodes"],
  maxStack: ["stack-limit", "stack cells or open blocks"],
};

export function exceed(limits: Limits, name: keyof Limits): never {
  const [code, what] = LIMITS[name];
  trap(code, `the program needs more than ${limits[name]} ${what} (the limit ${name})`);
}
