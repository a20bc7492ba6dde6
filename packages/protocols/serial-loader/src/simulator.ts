import { checkInput, Emitter, FrameDecoder, isFramingError, realClock } from "@vm/link";
import type { Clock, Decoder, Device, FramingError, Ignored, Peer } from "@vm/link";
import { encode } from "./encode.js";
import type { DeviceMessage, Dialect, HostMessage, Status } from "./messages.js";
import { COMMANDS } from "./packet.js";
import { SimulatorFraming } from "./target-framing.js";
import { hex, OVERWRITTEN, TargetMemory, type Loader, type Refusal } from "./target-memory.js";
import { PATIENCE, Turns } from "./turns.js";

/** How a {@link Simulator} behaves. */
export interface SimulatorOptions {
  /** Default: "document", which also takes a host that acknowledges each status. */
  dialect?: Dialect;
  /** The address of its memory's first byte. Default: 0. */
  origin?: number;
  /** The size of its memory. Default: 65,536. At most 256 MiB. */
  memorySize?: number;
  /** An address that does not hold what is written to it, which is a `memory-failure`. */
  badAddress?: number;
  /** Is called on `run`, once that has been acknowledged. */
  onRun?(program: Program): void;
  /** What measures the silence of a host that keeps others waiting. Default: the real clock. */
  clock?: Clock;
}

/** What a target has been told to run. */
export interface Program {
  /** Where to start. */
  entry: number;
  /** The address of the image's first byte. */
  address: number;
  /** A copy of the memory from the lowest to the highest byte loaded since the last run or reset. */
  image: Uint8Array;
}

/** What a {@link Simulator} tells its listeners. */
export interface SimulatorEvents {
  /** A command has had no effect, or bytes were no command. It comes before the answer. */
  ignored: Ignored<HostMessage>;
  /** All that the device does, as plain data. */
  event: DeviceEvent;
}

/** What a {@link Simulator} does. */
export type DeviceEvent =
  /** A download has erased its memory, or has had its last byte. */
  | { type: "erased" | "loaded"; address: number; size: number }
  /** It has started a program. */
  | { type: "run"; entry: number }
  /** It has restarted, on a command or by its button. */
  | { type: "reset" };

/** What the world can do to a {@link Simulator}. */
export type Input =
  /** Its reset button, which also ends a packet that was cut short. The memory stays as it is. */
  | { type: "reset" }
  /** While this is active, every block is a `memory-failure`. */
  | { type: "set-memory-fault"; active: boolean };

/** One host. */
interface Session extends Loader {
  host: Peer;
  decoder: Decoder<HostMessage>;
  /** How its last command went. */
  status?: Status;
}

const TAKEN_AS_ANSWER =
  "TI's target waits for an ack after each status, and has taken this byte for it";
/** TI's target ignores a packet with more data than this, the command included. */
const TI_BUFFER_SIZE = 80;

/**
 * The target. Like the real ones it has no time-out: a cut packet waits for more bytes. While one
 * host loads, the others wait.
 */
export class Simulator extends Emitter<SimulatorEvents> implements Device {
  /** Its memory, from the origin on. */
  readonly memory: Uint8Array;
  readonly #options: SimulatorOptions;
  readonly #target: TargetMemory;
  #status: Status = "success";
  readonly #sessions = new Set<Session>();
  readonly #turns: Turns<Session>;

  constructor(options: SimulatorOptions = {}) {
    super();
    this.#options = options;
    this.#target = new TargetMemory(options, this.#sessions, (event) => this.emit("event", event));
    this.memory = this.#target.bytes;
    this.#turns = new Turns(options.clock ?? realClock, (session, bytes) => {
      for (const event of session.decoder.push(bytes)) this.#handle(event, session);
    });
  }

  /** How the last command went. */
  get status(): Status {
    return this.#status;
  }

  /** How many bytes of the current download are still to come. */
  get remaining(): number {
    return this.#target.remaining;
  }

  /** Whether an input has made every write fail. */
  get isMemoryFaulty(): boolean {
    return this.#target.isFaulty;
  }

  connect(host: Peer): Peer {
    const session: Session = { host, decoder: this.#createDecoder() };
    const turns = this.#turns;
    this.#sessions.add(session);
    return {
      write: (bytes) => turns.offer(session, bytes),
      wait: () =>
        turns.isFull(session) ? new Promise((go) => turns.afterTurn(session, go)) : undefined,
      end: () => turns.afterTurn(session, () => host.close()),
      close: () => {
        for (const event of session.decoder.end().filter(isFramingError))
          this.emit("ignored", { message: event, reason: event.message, isRefused: false });
        this.#sessions.delete(session);
        turns.remove(session);
      },
      pending: () => session.decoder.pending ?? 0,
    };
  }

  /** Takes an input that may have come as JSON. Throws for one that is wrong, and changes nothing. */
  apply(input: Input): void {
    checkInput(input, { reset: {}, "set-memory-fault": { active: [false, true] } });
    if (input.type === "set-memory-fault") {
      this.#target.isFaulty = input.active;
      return;
    }
    for (const session of this.#sessions) session.decoder = this.#createDecoder();
    this.#reset();
    this.#turns.release();
  }

  #createDecoder(): Decoder<HostMessage> {
    return new FrameDecoder(new SimulatorFraming(this.#options.dialect));
  }

  #handle(event: HostMessage | FramingError, session: Session): void {
    try {
      this.#answer(event, session);
    } finally {
      this.#holdOrRelease(event, session);
    }
  }

  #holdOrRelease({ type }: HostMessage | FramingError, session: Session): void {
    const isLoading = type === "download" || type === "send-data";
    if (!isLoading && !this.#turns.isHolder(session)) return;
    if (type === "run" || type === "reset") return this.#turns.release();
    const isUnfinished = this.remaining > 0 || isLoading;
    this.#turns.hold(session, isUnfinished ? PATIENCE.loading : PATIENCE.loaded);
  }

  #answer(event: HostMessage | FramingError, session: Session): void {
    const { dialect } = this.#options;
    const send = (message: DeviceMessage): void =>
      session.host.write(encode(message, "device", this.#options));
    const object = (reason: string, isRefused: boolean): void =>
      this.emit("ignored", { message: event, reason, isRefused });
    if (dialect === "ti" && dataSizeOf(event) > TI_BUFFER_SIZE)
      return object(
        `TI's target drops a packet of more than ${TI_BUFFER_SIZE} bytes of data`,
        false,
      );
    if (isFramingError(event)) {
      object(event.code === "answer" ? TAKEN_AS_ANSWER : event.message, event.code === "checksum");
      if (event.code !== "checksum") return;
      if (dialect === "course") this.#status = session.status = "bad-checksum";
      return send({ type: "nak" });
    }
    if (event.type === "ack" || event.type === "nak") return;
    if (event.type === "get-status") {
      send({ type: "ack" });
      return send({ type: "status", status: session.status ?? this.#status });
    }
    if (event.type === "run" && session.isOverwritten) {
      // Nobody asks for the status of a run, so only a nak tells the host.
      object(OVERWRITTEN, true);
      return send({ type: "nak" });
    }
    const refusal = this.#obey(event, session);
    this.#status = session.status = refusal?.status ?? "success";
    const isNak = refusal !== undefined && dialect === "course";
    if (refusal) object(`${refusal.reason}, so the status is ${refusal.status}`, isNak);
    send({ type: isNak ? "nak" : "ack" });
    if (!refusal && event.type === "run") this.#run(event.address, session);
  }

  #run(address: number | undefined, session: Session): void {
    const entry = address ?? this.#options.origin ?? 0;
    const loaded = this.#target.takeImage(session);
    this.emit("event", { type: "run", entry });
    this.#options.onRun?.({ entry, ...loaded });
  }

  #obey(command: HostMessage, session: Session): Refusal | undefined {
    switch (command.type) {
      case "download":
        return this.#target.download(command, session);
      case "send-data":
        return this.#target.store(command.data, session);
      case "run":
        if (command.address !== undefined) return this.#target.checkRange(command.address, 1);
        if (this.#options.dialect === "course") return undefined;
        return {
          status: "invalid-command",
          reason: "only the course's target runs with no address",
        };
      case "reset":
        this.#reset(session);
        return undefined;
      case "packet": {
        const [code] = command.data;
        return Object.values(COMMANDS).includes(code)
          ? { status: "invalid-command", reason: `the command ${hex(code)} has the wrong length` }
          : { status: "unknown-command", reason: `${hex(code)} is no command` };
      }
      default:
        return undefined;
    }
  }

  #reset(by?: Session): void {
    this.#target.forget(by);
    this.#status = "success";
    for (const session of this.#sessions) session.status = undefined;
    this.emit("event", { type: "reset" });
  }
}

function dataSizeOf(event: HostMessage | FramingError): number {
  if (isFramingError(event)) return event.length - 2;
  return "data" in event ? event.data.length + Number(event.type === "send-data") : 0;
}
