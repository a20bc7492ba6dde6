import { Channel, LinkError, type Decoder, type Expectation } from "@vm/link";
import type { Link, Message } from "@vm/link";

/** One message to send. */
export interface Step {
  name: string;
  bytes: Uint8Array;
  expectation: Expectation<Message> | undefined;
}

export interface SendOptions {
  decoder: Decoder<Message>;
  /** How long to listen on after a reply or a sign of progress. */
  wait: number;
  /** How long a reply may take. */
  timeout: number;
  detach?: boolean;
  /** Is given each message of the device, and each error of its framing. */
  onEvent(event: Message): void;
  onFailure(name: string, reason: string): void;
}

/** A robot that is stuck reports for ever that it is moving. */
const LONGEST_JOB = 120_000;

/** Sends each message in turn, and tells of every one that the device has not taken well. */
export async function sendAll(link: Link, steps: Step[], options: SendOptions): Promise<void> {
  const sender = new Sender(link, options);
  try {
    for (const [index, step] of steps.entries()) {
      const later = steps.slice(index + 1);
      // To wait for a job's end would leave nothing to interrupt.
      const next = later.find(({ expectation }) => expectation?.role)?.expectation;
      const isOpen = await sender.send(step, !options.detach && next?.role !== "interrupt");
      if (isOpen) continue;
      for (const { name } of later) options.onFailure(name, "not sent, since the link has ended");
      return;
    }
    await sender.finish();
  } finally {
    await sender.close();
  }
}

/** What has become of the message that was sent last. */
interface Outcome {
  step: Step;
  followsJob: boolean;
  isAnswered: boolean;
  /** Whether its job was under way when the device last spoke of it. */
  isWorking: boolean;
  hasFailed: boolean;
}

class Sender {
  readonly #channel: Channel<Message, Uint8Array>;
  #outcome: Outcome | undefined;
  #closed: LinkError | undefined;
  /** Ends the current wait, with whether the device has said anything to the point. */
  #wake: (hasNews: boolean) => void = () => undefined;

  constructor(
    link: Link,
    private readonly options: SendOptions,
  ) {
    this.#channel = new Channel(link, { decoder: options.decoder, encode: (bytes) => bytes });
    this.#channel.on("message", (message) => this.#hear(message));
    this.#channel.on("error", (error) => {
      options.onEvent(error);
      // A program that has just been started may well print something.
      if (error.code !== "noise") this.#fail(`a reply is damaged: ${error.message}`);
    });
    this.#channel.on("close", (reason) => {
      this.#closed = reason;
      this.#wake(false);
    });
  }

  /** Sends a message and hears the device out. Gives whether the link is still open. */
  async send(step: Step, followsJob: boolean): Promise<boolean> {
    const outcome = { step, followsJob, isAnswered: false, isWorking: false, hasFailed: false };
    this.#outcome = outcome;
    const timeout = Math.max(this.options.timeout, this.options.wait);
    try {
      await this.#channel.send(step.bytes, { timeout });
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      this.#fail(`not sent: ${error.message}`);
      return false;
    }
    if (step.expectation?.needsReply) await this.#awaitReply(outcome, timeout);
    const limit = performance.now() + LONGEST_JOB;
    while (!this.#closed && (await this.#hasNews(this.options.wait))) {
      if (performance.now() < limit) continue;
      this.#fail(`its job has not ended after ${LONGEST_JOB / 1000} seconds`);
      break;
    }
    // A device may hang up once it has answered, but that is also how one refuses.
    if (this.#closed && (!outcome.isAnswered || outcome.isWorking))
      this.#fail(`the device has hung up (${this.#closed.message})`);
    return !this.#closed;
  }

  /** Gives a frame that is still arriving the time to do so, and then reports it as cut. */
  async finish(): Promise<void> {
    const { decoder, wait } = this.options;
    if (!decoder.pending) return;
    const hasGoneOn = await this.#channel
      .waitFor("the rest of a frame", () => true, { timeout: wait })
      .catch(() => false);
    if (hasGoneOn || this.#closed) return;
    await this.#channel.converse((talk) => Promise.resolve(talk.discard()));
  }

  close(): Promise<void> {
    return this.#channel.close(this.#outcome?.isAnswered ? { linger: 0 } : {});
  }

  async #awaitReply(outcome: Outcome, timeout: number): Promise<void> {
    const isOver = (): boolean => outcome.isAnswered || outcome.hasFailed || !!this.#closed;
    if (!isOver()) await this.#hasNews(timeout);
    if (!isOver()) this.#fail(`no reply in ${timeout} ms`);
  }

  #hasNews(time: number): Promise<boolean> {
    return new Promise((resolve) => {
      const cancel = this.#channel.clock.after(time, () => resolve(false));
      this.#wake = (hasNews) => {
        cancel();
        resolve(hasNews);
      };
    });
  }

  #hear(message: Message): void {
    this.options.onEvent(message);
    const outcome = this.#outcome;
    if (!outcome || outcome.hasFailed) return;
    const wasAnswered = outcome.isAnswered;
    try {
      const verdict = outcome.step.expectation?.judge(message);
      outcome.isAnswered ||= verdict === "reply";
      outcome.isWorking = outcome.followsJob && verdict === "progress";
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      [outcome.isAnswered, outcome.isWorking] = [true, false];
      this.#fail(error.message);
    }
    if (outcome.isWorking || outcome.isAnswered !== wasAnswered) this.#wake(true);
  }

  /** Tells of the first thing that has gone wrong with a message. */
  #fail(reason: string): void {
    if (!this.#outcome || this.#outcome.hasFailed) return;
    this.#outcome.hasFailed = true;
    this.options.onFailure(this.#outcome.step.name, reason);
  }
}
