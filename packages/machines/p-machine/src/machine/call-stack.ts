import { fail } from "./faults.js";
import { CALL_SIZE, CallField, type Layout } from "./layout.js";

/** A call that has not returned, with what its mark does not say. */
export interface Call {
  /** The index of the `cup`. */
  site: number;
  /** The caller's mp. */
  mp: number;
  /** The last cell of the fixed part of the caller's frame. */
  floor: number;
}

/** The calls that have not returned, from the first on. The guest cannot reach them. */
export class CallStack {
  /** How many there are. */
  length = 0;
  readonly #layout: Layout;
  #records: DataView;

  constructor(layout: Layout, buffer: ArrayBuffer) {
    this.#layout = layout;
    this.#records = new DataView(buffer, layout.callsAt);
  }

  /** The innermost call, if there is any. */
  get last(): Call | undefined {
    return this.length > 0 ? this.at(this.length - 1) : undefined;
  }

  /** The call with this many outside it. */
  at(depth: number): Call {
    const record = CALL_SIZE * depth;
    return {
      site: this.#records.getInt32(record + CallField.Site, true),
      mp: this.#records.getInt32(record + CallField.Mp, true),
      floor: this.#records.getInt32(record + CallField.Floor, true),
    };
  }

  /** A copy of them all. */
  list(): Call[] {
    return Array.from({ length: this.length }, (_, depth) => this.at(depth));
  }

  /** Adds a call. Frames only rise, so there is room unless a debugger has lowered mp. */
  push({ site, mp, floor }: Call): void {
    if (this.length === this.#layout.size) {
      fail("stack-overflow", `stack overflow: ${this.length} calls are open`);
    }
    const record = CALL_SIZE * this.length++;
    this.#records.setInt32(record + CallField.Site, site, true);
    this.#records.setInt32(record + CallField.Mp, mp, true);
    this.#records.setInt32(record + CallField.Floor, floor, true);
  }

  /** Replaces them all. */
  replace(calls: Call[]): void {
    this.length = 0;
    for (const call of calls) this.push(call);
  }

  /** Goes on in another buffer. */
  moveTo(buffer: ArrayBuffer): void {
    const { callsAt } = this.#layout;
    const records = new Uint8Array(this.#records.buffer, callsAt, CALL_SIZE * this.length);
    new Uint8Array(buffer).set(records, callsAt);
    this.#records = new DataView(buffer, callsAt);
  }
}
