import { stored, type StateCodec } from "@vm/machine";

// A call's three cells look like any others on the stack, and `stinc` uncovers those of calls that
// are over. So the processor keeps its own record of the open calls, which only a debugger reads.

/** A subroutine call that has not returned. */
export interface OpenCall {
  /** The address of the token that made it. */
  readonly site: number;
  /** The address that it went to. */
  readonly entry: number;
  /** The first of its cells on the stack. */
  readonly base: number;
}

/** Open calls, from the innermost on. A chain never changes, so keeping one needs no copy. */
export type CallChain = (OpenCall & { readonly caller: CallChain }) | undefined;

/** The calls of a chain, innermost first. */
export function listCalls(chain: CallChain): OpenCall[] {
  const calls: OpenCall[] = [];
  for (let call = chain; call; call = call.caller) calls.push(call);
  return calls;
}

/** Puts calls, innermost first, on top of a chain. */
export function chainCalls(calls: OpenCall[], outer?: CallChain): CallChain {
  return calls.reduceRight<CallChain>(
    (caller, { site, entry, base }) => ({ site, entry, base, caller }),
    outer,
  );
}

/** The calls that still have a cell on a stack of `sp` cells. */
export function callsBelow(chain: CallChain, sp: number): CallChain {
  let call = chain;
  while (call && call.base >= sp) call = call.caller;
  return call;
}

export function areSameCalls(first: CallChain, second: CallChain): boolean {
  for (let a = first, b = second; a !== b; a = a.caller, b = b.caller) {
    if (!a || !b || a.site !== b.site || a.entry !== b.entry || a.base !== b.base) return false;
  }
  return true;
}

/** How a snapshot keeps the calls of a machine with a stack of this size. */
export function storedCalls(stackSize: number): StateCodec<CallChain> {
  const address = stored.integer(0, 0xffff);
  const base = stored.integer(0, stackSize - 1);
  const list = stored.list(stored.record<OpenCall>({ site: address, entry: address, base }));
  return {
    write: (writer, chain) => list.write(writer, listCalls(chain)),
    read: (reader) => chainCalls(list.read(reader)),
  };
}
