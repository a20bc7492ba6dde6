import type { Host, MachineEvent } from "./contract.js";
import type { Recorder } from "./recorder.js";

/**
 * A machine's only way to its host. It keeps the contract's promises about callbacks, so that no
 * system has to: a throw loses nothing, a promise is no answer, and a replay calls nobody.
 *
 * A *notice*, such as output, needs no answer. It never throws: if the host does, the notice is
 * held for the next run, and {@link shouldYield} asks the machine to return after this instruction.
 * A *question* throws what the host throws, and its instruction runs again from the start. So an
 * instruction asks at most one question, and does so before it changes or tells anything.
 */
export class HostPort {
  /** @internal */
  recorder: Recorder | undefined;
  readonly #host: Host;
  /** The notices that the host has yet to take, oldest first. */
  #held: (() => void)[] = [];
  /** What a notice threw, until that has reached the caller. */
  #failure: { error: unknown } | undefined;
  #openCalls = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Whether the machine should return from `execute` before its next instruction. */
  get shouldYield(): boolean {
    return this.#failure !== undefined || this.recorder?.needsPause === true;
  }

  /** Whether the run is a replay, of which the host hears nothing. */
  get isReplaying(): boolean {
    return this.recorder?.isReplaying === true;
  }

  /** Whether anyone takes output. If not, the machine need not make any. */
  get wantsOutput(): boolean {
    return this.#host.write !== undefined && !this.isReplaying;
  }

  /** Whether anyone takes events. */
  get wantsEvents(): boolean {
    return this.#host.event !== undefined && !this.isReplaying;
  }

  /** Whether one of the host's callbacks is running. */
  get isInCallback(): boolean {
    return this.#openCalls > 0;
  }

  /** Gives the host output. The bytes must not change afterwards. */
  write(bytes: Uint8Array): void {
    if (this.#host.write) this.tell(() => this.#host.write?.(bytes));
  }

  /** Gives the host an event. */
  event(event: MachineEvent): void {
    if (this.#host.event) this.tell(() => this.#host.event?.(event));
  }

  /** Asks the host for input, as `Host.read` describes it. */
  read(maxLength: number): Uint8Array | undefined {
    if (!this.#host.read) return new Uint8Array();
    return this.take("read", () => this.#host.read?.(maxLength));
  }

  /** Gives any other notice. `notice` calls one callback, with values that will not change. */
  tell(notice: () => void): void {
    if (this.isReplaying) return;
    if (this.#held.length === 0 && this.#tryToTell(notice)) return;
    this.#held.push(notice);
  }

  /** Asks a question whose answer depends on what is asked. The answer must be plain data. */
  ask<Answer>(name: string, question: () => Answer): Answer {
    const put = (): Answer => this.#put(name, question);
    return this.recorder ? this.recorder.answer(name, put) : put();
  }

  /** Asks for the next item of a stream, which must be plain data. Undefined means "not yet". */
  take<Item>(name: string, question: () => Item | undefined): Item | undefined {
    const put = (): Item | undefined => this.#put(name, question);
    return this.recorder ? this.recorder.input(name, put) : put();
  }

  /** Asks a part of the host whose state is in the machine's snapshots. A replay asks it again. */
  consult<Answer>(name: string, question: () => Answer): Answer {
    return this.#put(name, question);
  }

  /**
   * Throws what a notice has thrown, if that has not reached the caller yet.
   * @internal
   */
  throwFailure(): void {
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
  }

  /**
   * Gives the host the notices that are held, and throws if it fails again.
   * @internal
   */
  flush(): void {
    if (this.#held.length === 0) return;
    this.throwFailure();
    let taken = 0;
    while (taken < this.#held.length && this.#tryToTell(this.#held[taken])) taken++;
    this.#held = this.#held.slice(taken);
    this.throwFailure();
  }

  /**
   * Calls a callback at once, and lets it throw.
   * @internal
   */
  call<Result>(callback: () => Result): Result {
    this.#openCalls++;
    try {
      return callback();
    } finally {
      this.#openCalls--;
      this.recorder?.noteCall();
    }
  }

  #tryToTell(notice: () => void): boolean {
    try {
      this.call(notice);
      return true;
    } catch (error) {
      this.#failure = { error };
      return false;
    }
  }

  #put<Answer>(name: string, question: () => Answer): Answer {
    // A prompt has to be out before the host is asked for the reply.
    if (!this.isInCallback) this.flush();
    const answer = this.call(question);
    if (!isPromise(answer)) return answer;
    // The refusal is the error to report, and a later rejection must not end the process.
    answer.then(undefined, () => undefined);
    throw new TypeError(`the host's ${name} returned a promise, but it has to answer at once`);
  }
}

/** Whether a value is a promise, or acts as one. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === "function";
}
