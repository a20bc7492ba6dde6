import type { Channel, Conversation, Match } from "./channel.js";
import { LinkError } from "./errors.js";
import type { Message } from "./framing.js";
import { isUnsettled, Ledger, type Expected } from "./ledger.js";

/** One question for a {@link Requester}. */
export interface Request<In, Out, Result> {
  /** What is waited for, for an error, such as "the reply to PCP". */
  what: string;
  /** The kind of its reply. It has none if the device also sends such a message unasked. */
  kind?: string;
  /** Sends it. `failures` is how many of its tries have failed. */
  send(talk: Conversation<In, Out>, failures: number): Promise<void>;
  /** Is given each message that may be its reply, and never one that answers an earlier request. */
  match: Match<In, Result>;
  /** Whether it may be sent again after a time-out or a refusal. */
  isRepeatable: boolean;
  /** Whether the reply to the request before it serves as well, if that was of its kind. */
  takesEarlierReply?: boolean;
  /** How long to wait for the reply to each try. Default: as the conversation says. */
  timeout?: number;
}

/** What a {@link Requester} has to know of its protocol. */
export interface RequesterOptions<In, Out> {
  /** How often to try a repeatable request again. */
  retries: number;
  /** The kind of a reply. Undefined for a message that is unasked, or that any request can get. */
  kindOf(message: In): string | undefined;
  /** A request that does no harm, and whose reply no other request can get. */
  probe?: Request<In, Out, unknown> & { kind: string };
  /** Whether a reply that has arrived twice can be told by the probe or by its kind. Default: true. */
  guardsAgainstCopies?: boolean;
}

const STALE = Symbol("stale");

/**
 * Asks, tries again, and keeps late and duplicated replies from answering the wrong request. After
 * any doubt it sends the probe before the next request: once that is answered, no older reply can
 * come. With no probe, it repeats a request until it has had more replies than could be stale.
 */
export class Requester<In extends Message, Out> {
  readonly #options: RequesterOptions<In, Out>;
  readonly #ledger: Ledger;
  /** The entry that each reply of a kind was put down to. */
  readonly #owners = new WeakMap<In, Expected>();
  /** The messages that have come since the current request was first sent. */
  #fresh = new WeakSet<In>();
  /** A probe goes between two like requests only once one has been used, or a copy has come. */
  #probesForCopies = false;

  constructor(channel: Channel<In, Out>, options: RequesterOptions<In, Out>) {
    const { retries, guardsAgainstCopies = true } = options;
    if (!(retries >= 0)) throw new RangeError(`retries must be 0 or more, but is ${retries}`);
    this.#options = options;
    this.#ledger = new Ledger(guardsAgainstCopies ? 2 : 1);
    channel.on("message", (message) => {
      this.#fresh.add(message);
      const kind = options.kindOf(message);
      if (kind === undefined) return;
      const isCopy = this.#ledger.entries.some((old) => old.kind === kind && !isUnsettled(old));
      this.#probesForCopies ||= isCopy;
      const owner = this.#ledger.noteReply(kind);
      if (owner) this.#owners.set(message, owner);
    });
  }

  /** Whether every request so far, the probe included, has had its one reply. */
  get isSettled(): boolean {
    return !this.#ledger.entries.some(isUnsettled);
  }

  /** Whether a message is known to answer a request before the latest. */
  isStale(message: In): boolean {
    const owner = this.#owners.get(message);
    return owner !== undefined && owner !== this.#ledger.entries.at(-1);
  }

  /** Notes that the latest request may get more replies, whatever it has had. */
  doubt(): void {
    const latest = this.#ledger.entries.at(-1);
    if (latest) latest.isDoubtful = true;
  }

  /** Notes that no reply to any request so far can come, as on a new connection to a server. */
  forget(): void {
    this.#ledger.entries.length = 0;
  }

  /** Sends the probe if a reply to any other request may be on its way, or a copy of that `kind`. */
  async clear(talk: Conversation<In, Out>, kind?: string): Promise<void> {
    const { probe, guardsAgainstCopies = true } = this.#options;
    const copied = guardsAgainstCopies && this.#probesForCopies ? kind : undefined;
    const isInTheWay = (entry: Expected): boolean =>
      entry.kind !== probe?.kind && (isUnsettled(entry) || entry.kind === copied);
    if (probe && this.#ledger.entries.some(isInTheWay))
      await this.ask(talk, { ...probe, takesEarlierReply: true });
  }

  /** Sends a request within a conversation, and gives what `match` makes of its reply. */
  async ask<Result>(
    talk: Conversation<In, Out>,
    request: Request<In, Out, Result>,
  ): Promise<Result> {
    const { kind, isRepeatable, takesEarlierReply = false } = request;
    if (!takesEarlierReply) await this.clear(talk, kind);
    const { probe } = this.#options;
    this.#probesForCopies ||= probe !== undefined && kind === probe.kind;
    // With a probe, an earlier request of this kind is left only if it can get no more replies.
    const isShared = takesEarlierReply || probe !== undefined;
    const entry = kind === undefined ? undefined : this.#ledger.open(kind, isShared);
    this.#fresh = new WeakSet();
    for (let failures = 0; ;) {
      try {
        if (entry) this.#ledger.noteTry(entry);
        await request.send(talk, failures);
        const match = (message: In): Result | typeof STALE | undefined =>
          this.#match(message, request, entry);
        const result = await talk.receive(request.what, match, request.timeout);
        if (result !== STALE) return result;
      } catch (error) {
        const isPassing = error instanceof LinkError && error.code !== "closed";
        if (!isPassing || !isRepeatable || failures++ >= this.#options.retries) throw error;
      }
    }
  }

  /** A reply that was put down to an earlier request may have been this one's, so it asks again. */
  #match<Result>(
    message: In,
    request: Request<In, Out, Result>,
    entry: Expected | undefined,
  ): Result | typeof STALE | undefined {
    if (!this.#fresh.has(message)) return undefined;
    const owner = this.#owners.get(message);
    if (owner && owner !== entry)
      return owner.kind === entry?.kind && request.isRepeatable ? STALE : undefined;
    const result = request.match(message);
    if (result !== undefined && entry && !owner) this.#ledger.noteAnswer(entry);
    return result;
  }
}
