import type { HostPort } from "@vm/machine";
import { Port } from "../architecture.js";
import { Cell, OUTPUT, OUTPUT_SIZE } from "./layout.js";
import type { State } from "./state.js";

const READ_SIZE = 4096;

/** The devices at 0xFE00 and above. An address with no device reads as 0 and ignores writes. */
export class Console {
  /** The input that the host has given, of which the guest has read up to `#position`. */
  #input: ArrayLike<number> = [];
  #position = 0;
  readonly #state: State;
  readonly #port: HostPort;
  hasInputEnded = false;

  constructor(state: State, port: HostPort) {
    this.#state = state;
    this.#port = port;
  }

  get unread(): Uint8Array {
    return Uint8Array.from(this.#input).subarray(this.#position);
  }

  set unread(bytes: Uint8Array) {
    // A copy, since the host may fill its buffer again.
    this.#input = new Uint8Array(bytes);
    this.#position = 0;
  }

  /** Whether the run should stop after the instruction that has used the console. */
  get shouldYield(): boolean {
    return this.#port.shouldYield;
  }

  /** Gets what a read of an address needs. False if the host cannot yet say whether there is input. */
  prepare(address: number): boolean {
    if (!isInput(address) || this.hasInputEnded || this.#position < this.#input.length) return true;
    // The guest's prompt has to be out before the host waits for an answer.
    this.flush();
    const bytes = this.#port.read(READ_SIZE);
    if (!bytes) return false;
    this.unread = bytes;
    this.hasInputEnded = bytes.length === 0;
    return true;
  }

  /** Reads an address that has been prepared. */
  read(address: number): number {
    if (!isInput(address) || this.hasInputEnded) return 0;
    return address === Port.ConsoleStatus ? 1 : this.#input[this.#position++];
  }

  write(address: number, byte: number): void {
    if (address !== Port.ConsoleOut) return;
    const state = this.#state;
    if (state.get(Cell.OutputLength) === OUTPUT_SIZE) this.flush();
    const length = state.get(Cell.OutputLength);
    state.bytes[OUTPUT + length] = byte;
    state.set(Cell.OutputLength, length + 1);
  }

  flush(): void {
    const state = this.#state;
    const length = state.get(Cell.OutputLength);
    if (length === 0) return;
    state.set(Cell.OutputLength, 0);
    this.#port.write(state.bytes.slice(OUTPUT, OUTPUT + length));
  }
}

function isInput(address: number): boolean {
  return address === Port.ConsoleStatus || address === Port.ConsoleIn;
}
