import { checkInput, Emitter, Hosts, isFramingError, realClock } from "@vm/link";
import type { Clock, Device, FramingError, Ignored, Peer } from "@vm/link";
import { createTargetDecoder } from "./decode.js";
import { encode } from "./encode.js";
import { OPCODES } from "./messages.js";
import type { DeviceMessage, Dialect, HostMessage, Position, Report, State } from "./messages.js";

/** How a {@link Simulator} behaves. The times and the speed are our own. */
export interface SimulatorOptions {
  /** The firmware ends a job with an idle report, the document with a notice. Default: "firmware". */
  dialect?: Dialect;
  /** The speed of the arm that has furthest to go, in millimetres a second. Default: 50. */
  speed?: number;
  /** How long homing takes, in milliseconds. Default: 1000. */
  homingTime?: number;
  /** The clock that the device runs by. Default: the real one. */
  clock?: Clock;
}

/** What a {@link Simulator} tells its listeners. */
export interface SimulatorEvents {
  /** A request has had no effect, or bytes were no request. It comes before the reply. */
  ignored: Ignored<HostMessage>;
  /** All that the device does, as plain data. */
  event: DeviceEvent;
}

/** What a {@link Simulator} does. The position is where the arms are at that moment. */
export type DeviceEvent =
  /** A job has begun. */
  | { type: "homing" | "moving"; position: Position; target: Position }
  /** A job has ended at its target, or was stopped on the way. */
  | { type: "arrived" | "stopped"; position: Position }
  /** It has jammed, or was turned off and on. */
  | { type: "failed" | "reset" };

/** What the world can do to a {@link Simulator}. */
export type Input =
  /** Holds or lets go the end switch of arm 0, 1 or 2. That shows in reports, and stops no arm. */
  | { type: "set-stop"; arm: number; active: boolean }
  /** As the methods of these names. */
  | { type: "fail" | "reset" };

interface Job {
  state: "homing" | "moving";
  from: Position;
  to: Position;
  start: number;
  duration: number;
  /** Who has asked for it, and is owed the news of its end. */
  host: Peer;
}

const REPORT_INTERVAL = 100;
/** A frame that has paused for this long is given up, so that it swallows no later one. */
const SILENCE = 100;
/** The errors of a frame that has arrived whole. */
const WHOLE_FRAME_ERRORS = ["opcode", "direction", "length"];

/**
 * The controller, with arms that home and move over time. A reply goes to the host that has asked,
 * and to any that has never spoken. Every host hears of a failure, and the reports during a job.
 */
export class Simulator extends Emitter<SimulatorEvents> implements Device {
  readonly #options: Required<SimulatorOptions>;
  readonly #hosts = new Hosts();
  /** The hosts that have finished sending, and stay only for the end of their job. */
  readonly #leaving = new Set<Peer>();
  #position: Position = [NaN, NaN, NaN];
  readonly #heldStops: Report["stops"] = [false, false, false];
  #job: Job | undefined;
  #hasFailed = false;
  #cancelTick: (() => void) | undefined;

  constructor({
    dialect = "firmware",
    speed = 50,
    homingTime = 1000,
    clock = realClock,
  }: SimulatorOptions = {}) {
    super();
    if (!(speed > 0)) throw new RangeError(`speed must be above 0, but is ${speed}`);
    if (!(homingTime >= 0))
      throw new RangeError(`homingTime must be 0 or more, but is ${homingTime}`);
    this.#options = { dialect, speed, homingTime, clock };
  }

  /** What it would report now. */
  get report(): Report {
    const position = this.#positionNow();
    const state: State = this.#hasFailed ? "error" : (this.#job?.state ?? "idle");
    const stops = position.map(
      (value, arm) => value <= 0 || this.#heldStops[arm],
    ) as Report["stops"];
    return { type: "report", layout: this.#options.dialect, state, stops, position };
  }

  /** Whether each arm's end switch is being held by an input. */
  get heldStops(): Report["stops"] {
    return [...this.#heldStops];
  }

  connect(host: Peer): Peer {
    const decoder = createTargetDecoder(this.#options.dialect);
    let cancelSilence: (() => void) | undefined;
    const handle = (events: (HostMessage | FramingError)[]): void => {
      for (const event of events) this.#handle(event, host);
      this.#dismissHosts();
    };
    this.#hosts.add(host);
    return {
      write: (bytes) => {
        if (bytes.length > 0) this.#hosts.noteSpeaker(host);
        cancelSilence?.();
        cancelSilence = this.#options.clock.after(SILENCE, () => handle(decoder.end()));
        handle(decoder.push(bytes));
      },
      end: () => {
        this.#leaving.add(host);
        handle(decoder.end());
      },
      close: () => {
        cancelSilence?.();
        this.#leaving.delete(host);
        handle(decoder.end());
        this.#hosts.delete(host);
      },
    };
  }

  /** Takes an input that may have come as JSON. Throws for one that is wrong, and changes nothing. */
  apply(input: Input): void {
    checkInput(input, {
      "set-stop": { arm: [0, 1, 2], active: [false, true] },
      fail: {},
      reset: {},
    });
    if (input.type === "set-stop") this.#heldStops[input.arm] = input.active;
    else if (input.type === "fail") this.fail();
    else this.reset();
  }

  /** Stops in the error state, as after a jam. It then refuses every job until {@link reset}. */
  fail(): void {
    this.#stop();
    this.#hasFailed = true;
    this.emit("event", { type: "failed" });
    this.#send(this.#options.dialect === "document" ? { type: "failed" } : this.report);
    this.#dismissHosts();
  }

  /** Turns it off and on again, which loses its position. */
  reset(): void {
    this.#stop();
    this.#hasFailed = false;
    this.#position = [NaN, NaN, NaN];
    this.emit("event", { type: "reset" });
    this.#dismissHosts();
  }

  #handle(event: HostMessage | FramingError, host: Peer): void {
    if (isFramingError(event)) return this.#handleError(event, host);
    if (event.type === "status") return this.#send(this.report, host);
    if (event.type === "ack" || event.type === "nack") {
      const reason = "the controller waits for no answer from a host";
      return this.emit("ignored", { message: event, reason, isRefused: false });
    }
    const isLost = event.type === "move" && this.#positionNow().some(Number.isNaN);
    const reason = this.#objectionTo(event, isLost);
    if (reason) this.emit("ignored", { message: event, reason, isRefused: true });
    else if (event.type === "move") this.#move(event.position, host);
    else if (event.type === "home") this.#home(host);
    else this.#stop();
    const [opcode] = OPCODES[event.type];
    if (isLost) this.#send({ type: "nack", opcode }, host);
    else this.#answer(reason ? "nack" : "ack", opcode, host);
  }

  /** The document refuses any whole frame that it does not understand, the firmware only a move. */
  #handleError(error: FramingError, host: Peer): void {
    const opcode = String.fromCharCode(error.bytes[1]);
    const isRefused =
      this.#options.dialect === "document"
        ? WHOLE_FRAME_ERRORS.includes(error.code) && error.length > 1
        : error.code === "length" && opcode === OPCODES.move[0];
    this.emit("ignored", { message: error, reason: error.message, isRefused });
    if (isRefused) this.#answer("nack", opcode, host);
  }

  #objectionTo(request: HostMessage, isLost: boolean): string | undefined {
    if (this.#hasFailed) return "the robot is in the error state, which only a reset ends";
    if (isLost) return "the robot does not know where it is until homing has ended";
    const isFinite = request.type !== "move" || request.position.every(Number.isFinite);
    return isFinite ? undefined : "the position is not three finite numbers";
  }

  #home(host: Peer): void {
    this.#begin({ state: "homing", to: [0, 0, 0], duration: this.#options.homingTime, host });
  }

  #move(to: Position, host: Peer): void {
    const from = this.#positionNow();
    const distance = Math.max(...to.map((value, arm) => Math.abs(value - from[arm])));
    this.#begin({ state: "moving", to, duration: (1000 * distance) / this.#options.speed, host });
  }

  #answer(type: "ack" | "nack", opcode: string, host: Peer): void {
    this.#send({ type, opcode }, host);
    if (this.#options.dialect === "firmware") this.#send(this.report, host);
  }

  #begin(job: Omit<Job, "from" | "start">): void {
    this.#stop();
    this.#job = { ...job, from: this.#position, start: this.#options.clock.now() };
    this.#scheduleTick(this.#job, job.duration);
    this.emit("event", { type: job.state, position: this.#positionNow(), target: [...job.to] });
  }

  #scheduleTick(job: Job, left: number): void {
    const { clock, dialect } = this.#options;
    this.#cancelTick = clock.after(Math.min(left, REPORT_INTERVAL), () => {
      if (left <= REPORT_INTERVAL) return this.#finish(job);
      this.#scheduleTick(job, job.start + job.duration - clock.now());
      if (dialect === "firmware") this.#send(this.report);
    });
  }

  #finish({ state, to, host }: Job): void {
    this.#job = undefined;
    this.#position = to;
    this.emit("event", { type: "arrived", position: [...to] });
    const notice = { type: state === "homing" ? "homed" : "moved" } as const;
    if (this.#options.dialect === "firmware") this.#send(this.report);
    else this.#send(notice, this.#hosts.has(host) ? host : undefined);
    this.#dismissHosts();
  }

  #stop(): void {
    if (!this.#job) return;
    this.#cancelTick?.();
    this.#position = this.#positionNow();
    this.#job = undefined;
    this.emit("event", { type: "stopped", position: [...this.#position] });
  }

  #dismissHosts(): void {
    for (const host of this.#leaving) {
      if (host !== this.#job?.host && this.#leaving.delete(host)) host.close();
    }
  }

  #positionNow(): Position {
    if (!this.#job) return [...this.#position];
    const { from, to, start, duration } = this.#job;
    const part = duration > 0 ? Math.min(1, (this.#options.clock.now() - start) / duration) : 0;
    return from.map((value, arm) => Math.fround(value + (to[arm] - value) * part)) as Position;
  }

  #send(message: DeviceMessage, asker?: Peer): void {
    this.#hosts.send(encode(message), asker);
  }
}
