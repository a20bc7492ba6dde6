import { equalBytes } from "@vm/binary";
import { Draft } from "./draft.js";
import type { SyncCall } from "./host.js";
import type { Area } from "./memory.js";
import type { State } from "./state.js";

/** All that a SYS_SYNCCALL does to its client. It is plain data, so that a timeline can keep it. */
export interface CallAnswer {
  result: number;
  writes: Area[];
}

/** The part of a machine that its calls to the host need, beside its state. */
export interface Caller {
  readonly steps: number;
  writeMemory(address: number, bytes: Uint8Array): void;
}

const TAG = 1;
const ARGUMENTS = [2, 3, 4, 5, 6, 7, 8];

/**
 * A SYS_SYNCCALL from when it is made until it is answered. If the host takes its time, the machine
 * may be edited or taken back meanwhile, and the host still sees the memory of its call.
 */
export class OpenCall {
  readonly #caller: Caller;
  readonly #state: State;
  readonly #steps: number;
  readonly #pc: number;
  readonly #tag: number;
  readonly #args: number[];
  /** What the host has read, which its answer may depend on. */
  readonly #reads: [start: number, end: number][] = [];
  #draft: Draft | undefined;
  /** The memory of the call, while the machine may have other. */
  #kept: Area[] | undefined;
  #isAnswered = false;

  constructor(caller: Caller, state: State) {
    this.#caller = caller;
    this.#state = state;
    this.#steps = caller.steps;
    this.#pc = state.pc;
    this.#tag = state.argument(TAG);
    this.#args = ARGUMENTS.map((register) => state.argument(register));
  }

  /** The call as the host is given it. */
  describe(): SyncCall {
    return {
      tag: this.#tag,
      args: [...this.#args],
      read: (address, length) => this.#read(address >>> 0, length),
      write: (address, bytes) => this.#write(address >>> 0, bytes),
    };
  }

  /** Ends the call with the host's result. Whatever the host writes later is an edit like any other. */
  close(result: number | undefined): CallAnswer {
    const answer = { result: (result ?? 0) | 0, writes: this.#draft?.writes ?? [] };
    this.#isAnswered = true;
    this.#draft = this.#kept = undefined;
    return answer;
  }

  /** Whether the machine is about to make this call: at its step, with its arguments and memory. */
  isCurrent(): boolean {
    const state = this.#state;
    const isHere = this.#caller.steps === this.#steps && state.pc === this.#pc;
    if (!isHere || state.argument(TAG) !== this.#tag) return false;
    if (ARGUMENTS.some((register, at) => state.argument(register) !== this.#args[at])) return false;
    const areas = state.memory.areas();
    return this.#kept?.every(({ bytes }, at) => equalBytes(bytes, areas[at].bytes)) ?? true;
  }

  hasRead(address: number, length: number): boolean {
    return this.#reads.some(([start, end]) => start < address + length && address < end);
  }

  /** Keeps a copy of the memory, before the machine leaves the call. */
  detach(): void {
    this.#kept ??= this.#state.memory
      .areas()
      .map(({ address, bytes }) => ({ address, bytes: bytes.slice() }));
  }

  /** Goes back to the machine's own memory. The call must be current. */
  attach(): void {
    this.#kept = undefined;
  }

  #read(address: number, length: number): Uint8Array | undefined {
    const bytes = this.#view(address, length)?.slice();
    if (!bytes || this.#isAnswered) return bytes;
    this.#reads.push([address, address + length]);
    this.#draft?.applyTo({ address, bytes });
    return bytes;
  }

  #write(address: number, bytes: Uint8Array): boolean {
    if (bytes.length === 0) return true;
    if (!this.#view(address, bytes.length)) return false;
    if (this.#isAnswered) this.#caller.writeMemory(address, bytes);
    else (this.#draft ??= new Draft()).writes.push({ address, bytes: new Uint8Array(bytes) });
    return true;
  }

  /** Undefined unless all of it is mapped. */
  #view(address: number, length: number): Uint8Array | undefined {
    if (length === 0) return new Uint8Array();
    const area = this.#kept?.findLast((each) => each.address <= address);
    const rest = this.#kept
      ? area?.bytes.subarray(address - area.address)
      : this.#state.memory.from(address);
    return rest && length > 0 && length <= rest.length ? rest.subarray(0, length) : undefined;
  }
}
