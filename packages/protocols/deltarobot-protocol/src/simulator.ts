import { checkInput, Emitter, isFramingError, realClock } from "@vm/link";
import type { Clock, Device, FramingError, Ignored, Peer } from "@vm/link";
import { createDecoder } from "./decode.js";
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
}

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
}

const REPORT_INTERVAL = 100;
/** A frame that has paused for this long is given up, so that it swallows no later one. */
const SILENCE = 100;

/** The controller, with arms that home and move over time. Every host hears all that it says. */
export class Simulator extends Emitter<SimulatorEvents> implements Device {
  readonly #options: Required<SimulatorOptions>;
  readonly #hosts = new Set<Peer>();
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
    const decoder = createDecoder("host");
    let cancelSilence: (() => void) | undefined;
    const handle = (events: (HostMessage | FramingError)[]): void =>
      events.forEach((event) => this.#handle(event));
    this.#hosts.add(host);
    return {
      write: (bytes) => {
        cancelSilence?.();
        cancelSilence = this.#options.clock.after(SILENCE, () => handle(decoder.end()));
        handle(decoder.push(bytes));
      },
      close: () => {
        cancelSilence?.();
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
    this.#send(this.#options.dialect === "document" ? { type: "failed" } : this.report);
  }

  /** Turns it off and on again, which loses its position. */
  reset(): void {
    this.#stop();
    this.#hasFailed = false;
    this.#position = [NaN, NaN, NaN];
  }

  #handle(event: HostMessage | FramingError): void {
    if (isFramingError(event)) {
      // Of the host's requests only a move can have the wrong length.
      const isMove = event.code === "length" && event.bytes[1] === OPCODES.move[0].charCodeAt(0);
      this.emit("ignored", { message: event, reason: event.message, isRefused: isMove });
      if (isMove) this.#answer("move", false);
      return;
    }
    if (event.type === "status") return this.#send(this.report);
    if (event.type === "ack" || event.type === "nack") {
      const reason = "the controller waits for no answer from a host";
      return this.emit("ignored", { message: event, reason, isRefused: false });
    }
    const isLost = event.type === "move" && this.#positionNow().some(Number.isNaN);
    const reason = this.#objectionTo(event, isLost);
    if (reason) this.emit("ignored", { message: event, reason, isRefused: true });
    else if (event.type === "move") this.#move(event.position);
    else if (event.type === "home") this.#begin("homing", [0, 0, 0], this.#options.homingTime);
    else this.#stop();
    if (isLost) this.#send({ type: "nack", opcode: OPCODES.move[0] });
    else this.#answer(event.type, !reason);
  }

  #objectionTo(request: HostMessage, isLost: boolean): string | undefined {
    if (this.#hasFailed) return "the robot is in the error state, which only a reset ends";
    if (isLost) return "the robot does not know where it is until homing has ended";
    const isFinite = request.type !== "move" || request.position.every(Number.isFinite);
    return isFinite ? undefined : "the position is not three finite numbers";
  }

  #move(target: Position): void {
    const from = this.#positionNow();
    const distance = Math.max(...target.map((value, arm) => Math.abs(value - from[arm])));
    this.#begin("moving", target, (1000 * distance) / this.#options.speed);
  }

  #answer(request: HostMessage["type"], isAccepted: boolean): void {
    this.#send({ type: isAccepted ? "ack" : "nack", opcode: OPCODES[request][0] });
    if (this.#options.dialect === "firmware") this.#send(this.report);
  }

  #begin(state: Job["state"], to: Position, duration: number): void {
    this.#stop();
    this.#job = { state, from: this.#position, to, start: this.#options.clock.now(), duration };
    this.#scheduleTick(this.#job, duration);
  }

  #scheduleTick(job: Job, left: number): void {
    const { clock, dialect } = this.#options;
    this.#cancelTick = clock.after(Math.min(left, REPORT_INTERVAL), () => {
      if (left > REPORT_INTERVAL) {
        this.#scheduleTick(job, job.start + job.duration - clock.now());
      } else {
        this.#job = undefined;
        this.#position = job.to;
      }
      if (dialect === "firmware") this.#send(this.report);
      else if (!this.#job) this.#send({ type: job.state === "homing" ? "homed" : "moved" });
    });
  }

  #stop(): void {
    this.#cancelTick?.();
    this.#position = this.#positionNow();
    this.#job = undefined;
  }

  #positionNow(): Position {
    if (!this.#job) return [...this.#position];
    const { from, to, start, duration } = this.#job;
    const part = duration > 0 ? Math.min(1, (this.#options.clock.now() - start) / duration) : 0;
    return from.map((value, arm) => Math.fround(value + (to[arm] - value) * part)) as Position;
  }

  #send(message: DeviceMessage): void {
    const bytes = encode(message);
    for (const host of this.#hosts) host.write(bytes);
  }
}
