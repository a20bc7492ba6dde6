import { realClock, type Clock } from "./clock.js";
import { Emitter } from "./emitter.js";
import { closedError, LinkError } from "./errors.js";
import { isFramingError, type Decoder, type FramingError, type Message } from "./framing.js";
import { ignore, type CloseOptions, type Link, type Transport } from "./link.js";
import { toLink } from "./transports/to-link.js";

/** How a {@link Channel} speaks. */
export interface ChannelOptions<In, Out> {
  /** Reads what the peer sends. */
  decoder: Decoder<In>;
  /** The bytes of a message. */
  encode(message: Out): Uint8Array;
  /** What time-outs are measured by. Default: the real clock. */
  clock?: Clock;
  /** The time-out of a call that names none, in milliseconds. Default: 1000. */
  timeout?: number;
}

/** What bounds one call. */
export interface CallOptions {
  /** How long to wait, in milliseconds. It may be `Infinity`. */
  timeout?: number;
  /** Ends the call with the signal's reason. What has been sent stays sent. */
  signal?: AbortSignal;
}

/** Returns a result for the message that is waited for, and undefined for others. It may throw. */
export type Match<In, Result> = (message: In) => Result | undefined;

/** The link, while one caller has it alone. It keeps all that has arrived since then. */
export interface Conversation<In, Out> {
  /** Sends a message. */
  send(message: Out): Promise<void>;
  /** Takes messages until one matches. `what` is for the error, such as "the status". */
  receive<Result>(what: string, match: Match<In, Result>, timeout?: number): Promise<Result>;
  /** Forgets all that has arrived, a frame's start included, as before a second try. */
  discard(): void;
}

/** What a {@link Channel} tells its listeners. */
export interface ChannelEvents<In> {
  /** Every message, whether or not a call waits for it. */
  message: In;
  /** Bytes that were no message. */
  error: FramingError;
  /** The link has ended, from either side. */
  close: LinkError;
}

/** A conversation that never listens keeps only this many of the latest messages. */
const INBOX_SIZE = 1024;

/** Messages over a link, with requests, replies, time-outs and cancellation. It never repeats one. */
export class Channel<In extends Message, Out> extends Emitter<ChannelEvents<In>> {
  /** What its time-outs are measured by. */
  readonly clock: Clock;
  #link: Link;
  readonly #options: ChannelOptions<In, Out>;
  #closed: LinkError | undefined;
  /** Resolves when the last conversation in line has ended. */
  #turn: Promise<unknown> = Promise.resolve();
  /** What rejects each pending wait. */
  readonly #waits = new Set<(error: unknown) => void>();
  /** Whether the last message has had its reply, which shows that the peer has all that was sent. */
  #isAnswered = false;

  constructor(transport: Transport, options: ChannelOptions<In, Out>) {
    super();
    checkTimeout(options.timeout);
    this.#link = toLink(transport);
    this.#options = options;
    this.clock = options.clock ?? realClock;
    void this.#listen(this.#link);
  }

  /** Goes on over a new transport. If the old one is still open, its calls are rejected and it is closed. */
  reconnect(transport: Transport): void {
    const link = toLink(transport);
    const reason = new LinkError("closed", "the link is closed: another has taken its place");
    for (const fail of [...this.#waits]) fail(reason);
    this.#link.close({ linger: 0 }).catch(ignore);
    this.#options.decoder.end();
    this.#link = link;
    this.#closed = undefined;
    void this.#listen(link);
  }

  /** Sends a message at once, even during a conversation. Resolves when the link has taken it. */
  async send(message: Out, options: CallOptions = {}): Promise<void> {
    const bytes = this.#options.encode(message);
    await this.#wait<undefined>("the link to take a message", options, (resolve, reject) => {
      this.#isAnswered = false;
      this.#link.write(bytes).then(() => resolve(undefined), reject);
      return ignore;
    });
  }

  /** Waits for a message that arrives from now on, and holds no other call up. */
  waitFor<Result>(
    what: string,
    match: Match<In, Result>,
    options: CallOptions = {},
  ): Promise<Result> {
    return this.#wait(what, options, (resolve, reject) =>
      this.on("message", (message) => {
        try {
          const result = match(message);
          if (result !== undefined) resolve(result);
        } catch (error) {
          reject(error);
        }
      }),
    );
  }

  /** Sends a message when the link is free, and waits for its reply. */
  request<Result>(
    message: Out,
    what: string,
    match: Match<In, Result>,
    options: CallOptions = {},
  ): Promise<Result> {
    return this.converse(async (conversation) => {
      await conversation.send(message);
      return conversation.receive(what, match);
    }, options);
  }

  /** Holds a conversation, once the earlier ones have ended. The time-out is for each of its steps. */
  async converse<Result>(
    work: (conversation: Conversation<In, Out>) => Promise<Result>,
    options: CallOptions = {},
  ): Promise<Result> {
    checkTimeout(options.timeout);
    const earlier = this.#turn;
    let release = ignore;
    const own = new Promise<void>((resolve) => (release = resolve));
    this.#turn = earlier.then(() => own);
    let stopListening = ignore;
    try {
      await this.#wait<undefined>("a turn", { ...options, timeout: Infinity }, (resolve) => {
        void earlier.then(() => resolve(undefined));
        return ignore;
      });
      const inbox: In[] = [];
      stopListening = this.on(
        "message",
        (message) => inbox.push(message) > INBOX_SIZE && inbox.shift(),
      );
      return await work(this.#createConversation(inbox, options));
    } finally {
      stopListening();
      release();
    }
  }

  /** Closes the link, and rejects every pending call. It lingers unless its last message was answered. */
  async close({ linger = this.#isAnswered ? 0 : undefined }: CloseOptions = {}): Promise<void> {
    // A listener may reconnect.
    const link = this.#link;
    this.#finish();
    await link.close({ linger });
  }

  #createConversation(inbox: In[], options: CallOptions): Conversation<In, Out> {
    const link = this.#link;
    const checkLink = (): void => {
      if (link !== this.#link) throw closedError();
    };
    return {
      send: async (message) => {
        checkLink();
        await this.send(message, options);
      },
      receive: async (what, match, timeout = options.timeout) => {
        const search = (): ReturnType<typeof match> => {
          for (let message = inbox.shift(); message; message = inbox.shift()) {
            const result = match(message);
            if (result === undefined) continue;
            this.#isAnswered = true;
            return result;
          }
          return undefined;
        };
        options.signal?.throwIfAborted();
        checkLink();
        const found = search();
        return found === undefined ? this.waitFor(what, search, { ...options, timeout }) : found;
      },
      discard: () => {
        this.#dispatch(this.#options.decoder.end());
        inbox.length = 0;
      },
    };
  }

  /** Waits on whatever `start` begins, for as long as the time, the signal and the link allow. */
  #wait<Result>(
    what: string,
    { timeout = this.#options.timeout ?? 1000, signal }: CallOptions,
    start: (resolve: (result: Result) => void, reject: (error: unknown) => void) => () => void,
  ): Promise<Result> {
    return new Promise((resolve, reject: (error: unknown) => void) => {
      signal?.throwIfAborted();
      checkTimeout(timeout);
      if (this.#closed) throw this.#closed;
      const cleanUps: (() => void)[] = [];
      const ending =
        <Value>(settle: (value: Value) => void) =>
        (value: Value): void => {
          for (const cleanUp of cleanUps.splice(0)) cleanUp();
          settle(value);
        };
      const fail = ending(reject);
      const abort = (): void => fail(signal?.reason);
      const expire = (): void => fail(new LinkError("timeout", `waited ${timeout} ms for ${what}`));
      signal?.addEventListener("abort", abort);
      this.#waits.add(fail);
      cleanUps.push(
        () => signal?.removeEventListener("abort", abort),
        () => this.#waits.delete(fail),
        timeout < Infinity ? this.clock.after(timeout, expire) : ignore,
        start(ending(resolve), fail),
      );
    });
  }

  async #listen(link: Link): Promise<void> {
    const { decoder } = this.#options;
    let cause: unknown;
    try {
      for (let bytes = await link.read(); bytes; bytes = await link.read()) {
        if (link !== this.#link) break;
        this.#dispatch(decoder.push(bytes));
      }
      if (link === this.#link) this.#dispatch(decoder.end());
    } catch (error) {
      cause = error;
    }
    if (link === this.#link) this.#finish(cause);
    await link.close().catch(ignore);
  }

  #dispatch(events: (In | FramingError)[]): void {
    for (const event of events) {
      if (this.#closed) return;
      if (isFramingError(event)) this.emit("error", event);
      else this.emit("message", event);
    }
  }

  #finish(cause?: unknown): void {
    if (this.#closed) return;
    this.#closed = closedError(cause);
    for (const fail of [...this.#waits]) fail(this.#closed);
    this.emit("close", this.#closed);
  }
}

/** No time is ever past `NaN`, so it would be a wait for ever that nobody has asked for. */
function checkTimeout(timeout: number | undefined): void {
  if (timeout !== undefined && !(timeout <= Infinity))
    throw new RangeError(`timeout must be a number of milliseconds, but is ${timeout}`);
}
