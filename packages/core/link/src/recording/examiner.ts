import type { Link, Message } from "@vm/link";
import type { Expectation, Part } from "./script.js";
import type { Finding, Sifter } from "./sieve.js";

/** The first thing that a device has done otherwise than in the recording. */
export interface Difference {
  /**
   * Another message has come (`wrong`), none in time (`missing`), or one too many (`extra`). Or the
   * device has hung up (`hang-up`), or has not where the recorded one did (`no-hang-up`).
   */
  kind: "wrong" | "missing" | "extra" | "hang-up" | "no-hang-up";
  /** The connection's number. */
  connection: number;
  /** Where in the recording, in milliseconds. */
  time: number;
  /** The host's last message before it. */
  after?: Message;
  /** What the recorded device sent. */
  expected?: Message;
  /** What this one has sent. */
  actual?: Message;
}

/** Plays the host on one connection, and holds what the device says against its part. */
export class Examiner {
  /** The first that it has found. */
  difference: Difference | undefined;
  /** The messages that have come as expected. */
  readonly matched = new Set<Message>();
  /** Whether the device will send no more. */
  hasEnded = false;
  /** The time in the recording of its latest step. */
  time = 0;
  readonly #link: Link;
  readonly #part: Part;
  readonly #sifter: Sifter;
  /** What has yet to come, in order. */
  readonly #awaited: Record<Finding["kind"], Set<Expectation>> = {
    answer: new Set(),
    notice: new Set(),
    outside: new Set(),
  };
  #sends = 0;
  /** Whether the recorded host had gone by now, or had at least finished sending. */
  #isLeaving = false;
  #isClosed = false;

  constructor(link: Link, part: Part, sifter: Sifter) {
    this.#link = link;
    this.#part = part;
    this.#sifter = sifter;
    for (const expectation of part.expectations) this.#awaited[expectation.kind].add(expectation);
  }

  /** Reads until the device or {@link close} ends the link, and calls back after each change. */
  async listen(onChange: () => void): Promise<void> {
    for (;;) {
      // A link that fails is a device that has hung up.
      const bytes = await this.#link.read().catch(() => undefined);
      if (this.#isClosed) return;
      if (bytes) this.#compareAll(this.#sifter.hearDevice(bytes));
      else this.#hearEnd();
      onChange();
      if (!bytes) return;
    }
  }

  awaits(expectation: Expectation): boolean {
    return this.#awaited[expectation.kind].has(expectation);
  }

  async send(bytes: Uint8Array): Promise<void> {
    this.#sifter.hearHost(bytes);
    this.#sends++;
    await this.#link.write(bytes).catch(() => this.differ("hang-up"));
  }

  /** Tells the device that the host will send no more, where the link can. */
  end(): void {
    this.#isLeaving = true;
    // If this fails then so does reading.
    this.#link.end?.().catch(() => undefined);
  }

  /** Waits no longer. Bytes that are no whole message are compared, and the rest is missing. */
  conclude(): void {
    this.#compareAll(this.#sifter.end());
    const expected = this.#firstAwaited();
    if (expected) this.differ("missing", expected);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#link.close({ linger: 0 });
  }

  differ(kind: Difference["kind"], expected?: Expectation, actual?: Message): void {
    const { time, after } = expected ?? { time: this.time, after: this.#sifter.lastRequest };
    const { connection } = this.#part;
    this.difference ??= { kind, connection, time, after, expected: expected?.message, actual };
  }

  #compareAll(findings: Finding[]): void {
    for (const finding of findings) if (!this.difference) this.#compare(finding);
  }

  #compare({ kind, key, message }: Finding): void {
    if (kind === "outside") return;
    const expected = firstOf(this.#awaited[kind]);
    if (expected?.key === key) {
      this.#awaited[kind].delete(expected);
      this.matched.add(message);
    } else if (expected) {
      this.differ("wrong", expected, message);
    } else if (!this.#isBeyondRecording(kind)) {
      this.differ("extra", undefined, message);
    }
  }

  /** Whether the recorded device may have sent such a message too, when nobody was listening. */
  #isBeyondRecording(kind: Finding["kind"]): boolean {
    const { isCut, sends } = this.#part;
    return (isCut && this.#sends === sends) || (kind === "notice" && this.#isLeaving);
  }

  #hearEnd(): void {
    this.hasEnded = true;
    this.#compareAll(this.#sifter.end());
    const { staysOn, sends } = this.#part;
    const expected = this.#firstAwaited();
    const isEarly = this.#sends < sends || (staysOn && !this.#isLeaving);
    if (expected) this.differ(this.#isLeaving ? "missing" : "hang-up", expected);
    else if (isEarly) this.differ("hang-up");
  }

  #firstAwaited(): Expectation | undefined {
    const [answer, notice] = [this.#awaited.answer, this.#awaited.notice].map(firstOf);
    return notice && notice.time < (answer?.time ?? Infinity) ? notice : answer;
  }
}

function firstOf(expectations: Set<Expectation>): Expectation | undefined {
  return expectations.values().next().value;
}
