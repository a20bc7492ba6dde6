import { Channel, Emitter, LinkError } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Conversation, Match, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import {
  OPCODES,
  type DeviceMessage,
  type HostMessage,
  type Position,
  type Report,
} from "./messages.js";

/** How a {@link Client} waits. */
export interface ClientOptions {
  /** How long to wait for each reply, in milliseconds. Default: 500. */
  timeout?: number;
  /** How often to repeat a request that gets none. All are safe to repeat. Default: 3. */
  retries?: number;
  /** The clock for time-outs. Default: the real one. */
  clock?: Clock;
}

/** What a {@link Client} tells its listeners. */
export interface ClientEvents extends ChannelEvents<DeviceMessage> {
  /** A status report, asked for or not. */
  report: Report;
}

type Talk = Conversation<DeviceMessage, HostMessage>;

const JOB_TIMEOUT = 120_000;
/** During a job it asks for a report this often, since the one that ends the job can be lost. */
const POLL_INTERVAL = 500;

/** Drives a robot of either dialect. */
export class Client extends Emitter<ClientEvents> {
  readonly #channel: Channel<DeviceMessage, HostMessage>;
  readonly #retries: number;
  /** Ends the wait for the current job. */
  #job: AbortController | undefined;

  constructor(transport: Transport, { timeout = 500, retries = 3, clock }: ClientOptions = {}) {
    super();
    this.#retries = retries;
    this.#channel = new Channel(transport, {
      decoder: createDecoder("device"),
      encode,
      timeout,
      clock,
    });
    this.#channel.on("error", (error) => this.emit("error", error));
    this.#channel.on("close", (reason) => this.emit("close", reason));
    this.#channel.on("message", (message) => {
      this.emit("message", message);
      if (message.type === "report") this.emit("report", message);
    });
  }

  /** Finds the stops, and resolves when it has. The time-out, by default 2 minutes, is for the job. */
  home(options?: CallOptions): Promise<void> {
    return this.#runJob({ type: "home" }, "homed", options);
  }

  /** Moves, and resolves on arrival. A signal or time-out ends only the wait: {@link cancel} stops it. */
  move(position: Position, options?: CallOptions): Promise<void> {
    return this.#runJob({ type: "move", position }, "moved", options);
  }

  /** Stops the current job, whose call is rejected as `superseded`. */
  cancel(options?: CallOptions): Promise<void> {
    return this.#channel.converse((talk) => this.#command(talk, { type: "cancel" }), options);
  }

  /** Asks for a report. */
  status(options?: CallOptions): Promise<Report> {
    const match = (reply: DeviceMessage): Report | undefined =>
      reply.type === "report" ? reply : undefined;
    return this.#channel.converse((talk) => this.#ask(talk, { type: "status" }, match), options);
  }

  /** Closes the transport, and rejects every pending call. The robot goes on with its job. */
  close(): Promise<void> {
    return this.#channel.close();
  }

  async #runJob(
    request: HostMessage,
    notice: "homed" | "moved",
    options: CallOptions = {},
  ): Promise<void> {
    const { timeout = JOB_TIMEOUT, signal } = options;
    // A request that cannot be sent must not end the job before it.
    encode(request);
    const job = new AbortController();
    const either = AbortSignal.any(signal ? [signal, job.signal] : [job.signal]);
    const start = async (talk: Talk): Promise<{ ending: Promise<true> }> => {
      // The end can share a chunk with the acknowledgement, so the watch starts first.
      const ending = this.#channel.waitFor("the job to end", matchEnd(request, notice), {
        timeout,
        signal: either,
      });
      ending.catch(() => job.abort());
      await this.#command(talk, request);
      this.#job = job;
      return { ending };
    };
    try {
      const { ending } = await this.#channel.converse(start, { signal });
      this.#poll(job.signal);
      await ending;
    } finally {
      job.abort();
    }
  }

  #poll(signal: AbortSignal): void {
    if (signal.aborted) return;
    const cancel = this.#channel.clock.after(POLL_INTERVAL, () => {
      signal.removeEventListener("abort", cancel);
      const again = (): void => this.#poll(signal);
      this.status({ signal }).then(again, again);
    });
    signal.addEventListener("abort", cancel);
  }

  async #command(talk: Talk, request: HostMessage): Promise<void> {
    // From here on an idle report no longer proves that the earlier job arrived.
    this.#job?.abort(new LinkError("superseded", `a later "${request.type}" has ended the job`));
    const answer = await this.#ask(talk, request, (reply) => answerTo(request, reply));
    if (answer === "ack") return;
    const hint =
      request.type === "move" ? "is not homed, or is in its error state" : "is in its error state";
    throw new LinkError("refused", `the robot refuses "${request.type}": it ${hint}`);
  }

  async #ask<Result>(
    talk: Talk,
    request: HostMessage,
    match: Match<DeviceMessage, Result>,
  ): Promise<Result> {
    for (let attempt = 0; ; attempt++) {
      try {
        await talk.send(request);
        return await talk.receive(`the answer to "${request.type}"`, match);
      } catch (error) {
        const isTimeout = error instanceof LinkError && error.code === "timeout";
        if (!isTimeout || attempt >= this.#retries) throw error;
        talk.discard();
      }
    }
  }
}

function answerTo(request: HostMessage, reply: DeviceMessage): "ack" | "nack" | undefined {
  return "opcode" in reply && reply.opcode === OPCODES[request.type][0] ? reply.type : undefined;
}

/** Whatever comes before the acknowledgement is about an earlier job. */
function matchEnd(request: HostMessage, notice: "homed" | "moved"): Match<DeviceMessage, true> {
  let hasBegun = false;
  return (message) => {
    hasBegun ||= answerTo(request, message) === "ack";
    if (!hasBegun) return undefined;
    const state = message.type === "report" ? message.state : undefined;
    if (message.type === "failed" || state === "error") {
      throw new LinkError("refused", `the robot has failed during "${request.type}"`);
    }
    if (message.type === "report" && state === "idle" && message.position.some(Number.isNaN)) {
      throw new LinkError("refused", "the robot has stopped and does not know its position");
    }
    return message.type === notice || state === "idle" ? true : undefined;
  };
}
