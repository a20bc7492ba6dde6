import { equalBytes } from "@vm/binary";
import type { HostPort } from "@vm/machine";
import type { BrickEvent, BrickHost } from "./contract.js";
import { releasedNotice } from "./deprecated.js";

/** What is asked of the host or of a peer. */
export interface Question {
  /** The callback's name. */
  name: string;
  /** Which port or peer is asked. */
  party?: number | string;
  /** What it is sent. */
  request?: Uint8Array;
}

interface Exchange extends Question {
  answer: unknown;
}

/**
 * A brick's only way to its host and its Bluetooth peers.
 *
 * The port allows an instruction one question, but some have more: sending a file takes a packet
 * to open it, some to write it and one to close it. Those make up a *conversation*, which the port
 * takes for one question. If it breaks off with a throw, the answers so far are kept, so that
 * nobody is asked twice when the instruction runs again.
 */
export class Outside {
  /** The exchanges of the conversation that is under way. */
  #open: Exchange[] | undefined;
  /** In a replay, the answers that the conversation has yet to use. */
  #recorded: unknown[] | undefined;
  /** The conversation that last broke off, and the step at which it did. */
  #broken: { steps: number; exchanges: Exchange[] } | undefined;
  #lastThrown: unknown;

  constructor(
    private readonly port: HostPort,
    /** Call it only from inside {@link ask} or {@link tell}. */
    readonly host: BrickHost,
    private readonly steps: () => number,
  ) {}

  /** Runs `work`, which may ask many questions. If that throws, it must have changed nothing. */
  converse<Result>(name: string, work: () => Result): Result {
    if (this.#open || this.#recorded) return work();
    if (this.port.isReplaying) return this.#replay(name, work);
    const exchanges: Exchange[] = [];
    let result: Result | undefined;
    const hold = (): unknown[] => {
      result = this.#within(exchanges, work);
      return exchanges.map(({ answer }) => answer);
    };
    try {
      // A replay does not repeat what a callback does to the brick, so that is not recorded.
      if (this.port.isInCallback) hold();
      else this.port.ask(name, hold);
    } catch (error) {
      this.#lastThrown = error;
      if (exchanges.length > 0) this.#broken = { steps: this.steps(), exchanges };
      throw error;
    }
    if (exchanges.at(0) === this.#broken?.exchanges[0]) this.#broken = undefined;
    return result as Result;
  }

  /** Asks one question, by itself or in a conversation. The answer must be plain data. */
  ask<Answer>(question: Question, call: () => Answer): Answer {
    if (this.#recorded) return this.#recorded.shift() as Answer;
    const exchanges = this.#open;
    if (!exchanges) return this.converse(question.name, () => this.ask(question, call));
    const exchange = this.#answeredBefore(exchanges, question) ?? this.#put(question, call);
    exchanges.push(exchange);
    return exchange.answer as Answer;
  }

  /** Makes a call that needs no answer. It never throws. */
  tell(notice: () => void): void {
    this.#within(undefined, () => this.port.tell(notice));
  }

  /** Gives the host an event. */
  announce(event: BrickEvent): void {
    const notice = releasedNotice(this.host, event);
    this.port.event(event);
    if (notice) this.tell(notice);
  }

  /** Whether an error is the host's or a peer's, whatever its class. It has to reach the caller. */
  hasThrown(error: unknown): boolean {
    return error === this.#lastThrown;
  }

  #put(question: Question, call: () => unknown): Exchange {
    // Both sides keep their own bytes, since either may use them again.
    const request = question.request?.slice();
    const given = this.#within(undefined, () => this.port.consult(question.name, call));
    const answer = ArrayBuffer.isView(given) ? Uint8Array.from(given as Uint8Array) : given;
    return { ...question, request, answer };
  }

  /** The next exchange of the conversation that broke off, if this one is the same so far. */
  #answeredBefore(exchanges: Exchange[], question: Question): Exchange | undefined {
    if (this.#broken?.steps !== this.steps()) return undefined;
    const earlier = this.#broken.exchanges;
    const next = earlier.at(exchanges.length);
    const isOnCourse = exchanges.every((exchange, index) => exchange === earlier[index]);
    return next && isOnCourse && isSame(next, question) ? next : undefined;
  }

  /** A callback runs outside the conversation, since it may call the brick and so start another. */
  #within<Result>(exchanges: Exchange[] | undefined, work: () => Result): Result {
    const outer = this.#open;
    this.#open = exchanges;
    try {
      return work();
    } finally {
      this.#open = outer;
    }
  }

  #replay<Result>(name: string, work: () => Result): Result {
    this.#recorded = this.port.ask<unknown[]>(name, () => []);
    try {
      return work();
    } finally {
      this.#recorded = undefined;
    }
  }
}

function isSame(a: Question, b: Question): boolean {
  const nothing = new Uint8Array();
  const isSameRequest = equalBytes(a.request ?? nothing, b.request ?? nothing);
  return a.name === b.name && a.party === b.party && isSameRequest;
}
