// How the functions of a module call one another, and those that belong to no region.

import { Access, Op, ValueType, type Code, type Signature } from "@vm/wasm";
import { DECLINED, FUEL_AT, RECORD_SIZE, STOPPED, TOP_AT, type Site } from "./transfer.js";

/** What the functions of a module share. */
export interface Linkage {
  /** The function of each region, by its first address. */
  callees: Map<number, number>;
  /** The function that calls a code reference, which it takes as its last parameter. */
  dispatcher: number;
  /** The import that does a COPY, and returns zero if it cannot. */
  copy: number;
  /** The function that {@link emitRecorder} makes. */
  recorder: number;
  sites: Site[];
  dataAt: number;
}

/** The parameters of every function. */
export const FUEL = 0;
/** The place of the first window in the memory. */
export const WINDOW = 1;
/** Which of the region's entries to start at. */
export const SELECTOR = 2;

export const SIGNATURE: Signature = {
  parameters: [ValueType.I32, ValueType.I32, ValueType.I32],
  results: [ValueType.I32],
};

/** Each entry has a node that loads its registers. These come first in the graph. */
export const ROOT_ENTRY = 0;
/** Where a caller goes that has inlined the function's guard. */
export const REST_ENTRY = 1;

/** A function that records a site, keeps the fuel unless that is STOPPED, and returns STOPPED. */
export function emitRecorder(code: Code): void {
  const [fuel, site, top] = [0, 1, code.local(ValueType.I32)];
  code.i32(0).access(Access.I32Load, TOP_AT).tee(top).get(site).access(Access.I32Store);
  code.i32(0).get(top).i32(RECORD_SIZE).op(Op.I32Add).access(Access.I32Store, TOP_AT);
  code.get(fuel).i32(STOPPED).op(Op.I32Ne);
  code.if(() => code.i32(0).get(fuel).access(Access.I32Store, FUEL_AT));
  code.i32(STOPPED);
}

/** Ends a function by giving the call back to the interpreter. */
export function emitDecline(code: Code, { recorder }: Linkage): void {
  code.get(FUEL).i32(DECLINED).call(recorder).op(Op.Return);
}

export function emitDispatcher(
  code: Code,
  callees: [reference: number, index: number][],
  linkage: Linkage,
): void {
  emitSearch(code, SELECTOR, callees, ([reference, index]) => {
    code.get(SELECTOR).i32(reference).op(Op.I32Eq);
    code.if(() => code.get(FUEL).get(WINDOW).i32(ROOT_ENTRY).call(index).op(Op.Return));
  });
  emitDecline(code, linkage);
}

/** Runs the last of the sorted cases whose key is at most the local's unsigned value, or the first. */
export function emitSearch<Case extends [key: number, value: number]>(
  code: Code,
  local: number,
  cases: Case[],
  emit: (found: Case) => void,
): void {
  if (cases.length <= 1) return cases.forEach(emit);
  const middle = cases.length >> 1;
  code.get(local).i32(cases[middle][0]).op(Op.I32LtU);
  code.if(
    () => emitSearch(code, local, cases.slice(0, middle), emit),
    () => emitSearch(code, local, cases.slice(middle), emit),
  );
}
