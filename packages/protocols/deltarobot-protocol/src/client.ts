import { Channel, Emitter, LinkError, Requester } from "@vm/link";
import type { CallOptions, ChannelEvents, Clock, Conversation, Transport } from "@vm/link";
import { createDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { JobWatch, TOLERANCE, type Job } from "./job-watch.js";
import type { DeviceMessage, HostMessage, Position, Report } from "./messages.js";
import { answerTo, kindOf, PROBE, refusalOf, requestFor } from "./requests.js";

/** How a {@link Client} waits. */
export interface ClientOptions {
  /** How long to wait for each reply, in milliseconds. Default: 500. */
  timeout?: number;
  /** How often to repeat a request that gets none. All are safe to repeat. Default: 3. */
  retries?: number;
  /** How far from its target an arm may stop, in millimetres. Default: 0.13, just over the firmware's. */
  tolerance?: number;
  /** The clock for time-outs. Default: the real one. */
  clock?: Clock;
}

/** What a {@link Client} tells its listeners. */
export interface ClientEvents extends ChannelEvents<DeviceMessage> {
  /** A status report, asked for or not. */
  report: Report;
}

/** How {@link Client.reconnect} goes on. */
export interface ReconnectOptions extends CallOptions {
  /** Whether to home a robot that had known its position and has lost it. Default: true. */
  home?: boolean;
}

type Talk = Conversation<DeviceMessage, HostMessage>;

const JOB_TIMEOUT = 120_000;
/** During a job it asks for a report this often, since the one that ends the job can be lost. */
const POLL_INTERVAL = 500;

/** Drives a robot of either dialect. */
export class Client extends Emitter<ClientEvents> {
  readonly #channel: Channel<DeviceMessage, HostMessage>;
  readonly #requester: Requester<DeviceMessage, HostMessage>;
  readonly #tolerance: number;
  /** Whether the robot has ever known its position. */
  #wasHomed = false;
  /** Ends the wait for the current job. */
  #job: AbortController | undefined;

  constructor(
    transport: Transport,
    { timeout = 500, retries = 3, tolerance = TOLERANCE, clock }: ClientOptions = {},
  ) {
    super();
    if (!(tolerance >= 0)) throw new RangeError(`tolerance must be 0 or more, but is ${tolerance}`);
    this.#tolerance = tolerance;
    this.#channel = new Channel(transport, {
      decoder: createDecoder("device"),
      encode,
      timeout,
      clock,
    });
    this.#requester = new Requester(this.#channel, { retries, kindOf, probe: PROBE });
    this.#channel.on("error", (error) => this.emit("error", error));
    this.#channel.on("close", (reason) => this.emit("close", reason));
    this.#channel.on("message", (message) => {
      this.emit("message", message);
      if (message.type !== "report") return;
      this.#wasHomed ||= !message.position.some(Number.isNaN);
      this.emit("report", message);
    });
  }

  /** Finds the stops, and resolves when it has. The time-out, by default 2 minutes, is for the job. */
  home(options?: CallOptions): Promise<void> {
    return this.#runJob({ type: "home" }, options);
  }

  /**
   * Moves, and resolves once a report shows the robot at rest at the target. If it stops anywhere
   * else, the call is rejected as `superseded`. A signal or a time-out ends only the wait:
   * {@link cancel} stops the robot.
   */
  move(position: Position, options?: CallOptions): Promise<void> {
    return this.#runJob({ type: "move", position }, options);
  }

  /** Stops the current job, whose call is rejected as `superseded`. */
  cancel(options?: CallOptions): Promise<void> {
    return this.#channel.converse((talk) => {
      this.#supersede({ type: "cancel" });
      return this.#command(talk, { type: "cancel" });
    }, options);
  }

  /** Asks for a report. */
  status(options?: CallOptions): Promise<Report> {
    const request = requestFor({ type: "status" }, (reply) =>
      reply.type === "report" ? reply : undefined,
    );
    return this.#channel.converse((talk) => this.#requester.ask(talk, request), options);
  }

  /**
   * Goes on over a new transport, and gives the robot's state. One that has lost its position with
   * its power is homed again. A move that was cut off is not taken up.
   */
  async reconnect(
    transport: Transport,
    { home = true, ...options }: ReconnectOptions = {},
  ): Promise<Report> {
    this.#channel.reconnect(transport);
    const report = await this.status(options);
    if (!home || !this.#wasHomed || !report.position.some(Number.isNaN)) return report;
    await this.home({ signal: options.signal });
    return this.status(options);
  }

  /** Closes the transport, and rejects every pending call. The robot goes on with its job. */
  close(): Promise<void> {
    return this.#channel.close();
  }

  async #runJob(request: Job, options: CallOptions = {}): Promise<void> {
    const { timeout = JOB_TIMEOUT, signal } = options;
    // A request that cannot be sent must not end the job before it.
    encode(request);
    if (Number.isNaN(timeout)) throw new RangeError("timeout must be a number, but is NaN");
    const job = new AbortController();
    const either = AbortSignal.any(signal ? [signal, job.signal] : [job.signal]);
    // A notice does not say where the robot has stopped, or whose job it was.
    const onNotice = (): void => void this.status({ signal: job.signal }).catch(() => undefined);
    const watch = new JobWatch(request, this.#tolerance, onNotice);
    const match = (message: DeviceMessage): true | undefined =>
      this.#requester.isStale(message) ? undefined : watch.match(message);
    const start = async (talk: Talk): Promise<{ ending: Promise<true> }> => {
      this.#supersede(request);
      await this.#requester.clear(talk);
      // The end can share a chunk with the acknowledgement, so the watch starts first.
      const ending = this.#channel.waitFor("the job to end", match, { timeout, signal: either });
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

  #supersede({ type }: HostMessage): void {
    this.#job?.abort(new LinkError("superseded", `a later "${type}" has ended the job`));
  }

  async #command(talk: Talk, request: HostMessage): Promise<void> {
    const question = requestFor(request, (reply) => answerTo(request, reply));
    const answer = await this.#requester.ask(talk, question);
    if (answer === "nack") throw refusalOf(request);
  }
}
