import { LinkError, realClock, toLink, type Clock, type Message, type Transport } from "@vm/link";
import type { Recording } from "./entries.js";
import { Examiner, type Difference } from "./examiner.js";
import { writeScript, type Part, type Step } from "./script.js";
import { siftersOf, type SiftedCodec, type Sifter } from "./sieve.js";

/** How to {@link replay}. */
export interface ReplayOptions extends SiftedCodec {
  /** Reaches the device. It is called for each connection of the recording. */
  connect(): Transport | Promise<Transport>;
  /** How much later than in the recording a message may come, in milliseconds. Default: 2000. */
  timeout?: number;
  /** What the pauses and the time-out are measured by. Default: the real clock. */
  clock?: Clock;
}

/** How a {@link replay} has gone. */
export interface Verdict {
  /** Undefined if the device has answered as in the recording. */
  difference?: Difference;
  /** How many of the device's messages were compared, and found the same. */
  matched: number;
  /** The recording's messages that the outside world caused, which are not compared. */
  outside: Message[];
}

/** How long to listen for a message too many, after the last that is expected. */
const LAST_LOOK = 250;
/** A step that is later than this puts off those after it. Less is only a timer's jitter. */
const JITTER = 5;

/**
 * Plays a recording's host side to a device, and compares the device's messages with those that
 * were recorded. It keeps the recorded pauses, and sends nothing until all that came before it has
 * come again. It rejects with a {@link RecordingError} if no host sends anything in the recording,
 * and with a `LinkError` if the device cannot be reached or takes no bytes.
 */
export async function replay(
  { entries }: Pick<Recording, "entries">,
  options: ReplayOptions,
): Promise<Verdict> {
  const { steps, outside } = writeScript(entries, options);
  const player = new Player(options, steps[0].time);
  try {
    for (const step of steps) if (!player.difference) await player.play(step);
    return { difference: player.difference, matched: player.matched, outside };
  } finally {
    await player.close();
  }
}

/** Takes a script's steps at their times. */
class Player {
  difference: Difference | undefined;
  readonly #options: ReplayOptions;
  readonly #clock: Clock;
  readonly #timeout: number;
  readonly #sifterFor: (connection: number) => Sifter;
  readonly #examiners = new Map<Part, Examiner>();
  /** What to add to a time of the recording to get one of the clock. */
  #offset: number;
  #failure: { error: unknown } | undefined;
  #onChange: (() => void) | undefined;

  constructor(options: ReplayOptions, start: number) {
    this.#options = options;
    this.#clock = options.clock ?? realClock;
    this.#timeout = options.timeout ?? 2000;
    this.#sifterFor = siftersOf(options);
    this.#offset = this.#clock.now() - start;
  }

  get matched(): number {
    return [...this.#examiners.values()].reduce((sum, { matched }) => sum + matched.size, 0);
  }

  async play(step: Step): Promise<void> {
    const due = step.time + this.#offset;
    const isHosts = step.type !== "expect" && step.type !== "expect-hang-up";
    if (isHosts) await this.#until(() => false, due);
    if (this.difference) return;
    const examiner = this.#examiners.get(step.part) ?? (await this.#open(step.part));
    examiner.time = step.time;
    await this.#act(examiner, step, due + this.#timeout);
    this.difference ??= examiner.difference;
    const lateness = this.#clock.now() - due;
    if (lateness > JITTER) this.#offset += lateness;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.#examiners.values()].map((examiner) => examiner.close()));
  }

  async #open(part: Part): Promise<Examiner> {
    const link = toLink(await this.#options.connect());
    const examiner = new Examiner(link, part, this.#sifterFor(part.connection));
    this.#examiners.set(part, examiner);
    const onChange = (): void => {
      this.difference ??= examiner.difference;
      this.#onChange?.();
    };
    examiner.listen(onChange).catch((error: unknown) => {
      this.#failure ??= { error };
      onChange();
    });
    return examiner;
  }

  async #act(examiner: Examiner, step: Step, deadline: number): Promise<void> {
    switch (step.type) {
      case "open":
        return;
      case "send":
        return this.#send(examiner, step.bytes);
      case "end":
        return examiner.end();
      case "expect":
        if (await this.#until(() => !examiner.awaits(step.expectation), deadline)) return;
        return examiner.conclude();
      case "expect-hang-up":
        if (await this.#until(() => examiner.hasEnded, deadline)) return;
        return examiner.differ("no-hang-up");
      case "close":
        examiner.end();
        await this.#until(() => examiner.hasEnded, this.#clock.now() + LAST_LOOK);
        examiner.conclude();
        return examiner.close();
    }
  }

  async #send(examiner: Examiner, bytes: Uint8Array): Promise<void> {
    let isSent = false;
    void examiner.send(bytes).then(() => {
      isSent = true;
      this.#onChange?.();
    });
    if (await this.#until(() => isSent, this.#clock.now() + this.#timeout)) return;
    throw new LinkError("timeout", `waited ${this.#timeout} ms for the device to take a message`);
  }

  /** Waits for a condition, or for any difference. Resolves to false if the deadline comes first. */
  async #until(isMet: () => boolean, deadline: number): Promise<boolean> {
    const isOver = (): boolean => Boolean(this.difference ?? this.#failure) || isMet();
    const delay = deadline - this.#clock.now();
    if (!isOver() && delay > 0) {
      await new Promise<void>((resolve) => {
        const cancel = this.#clock.after(delay, resolve);
        this.#onChange = () => {
          if (!isOver()) return;
          cancel();
          resolve();
        };
      });
    }
    if (this.#failure) throw this.#failure.error;
    return isOver();
  }
}
