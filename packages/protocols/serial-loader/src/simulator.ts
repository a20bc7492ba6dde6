import { checkInput, Emitter, FrameDecoder, isFramingError, realClock } from "@vm/link";
import type { Clock, Decoder, Device, FramingError, Ignored, Peer } from "@vm/link";
import { encode } from "./encode.js";
import type { DeviceMessage, Dialect, Download, HostMessage, Status } from "./messages.js";
import { COMMANDS, ERASED } from "./packet.js";
import { SimulatorFraming } from "./target-framing.js";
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

interface Refusal {
  status: Status;
  reason: string;
}

/** The offsets in memory of a download, and of its next byte. */
interface Wanted {
  start: number;
  next: number;
  end: number;
}

/** One host. What it has begun is kept apart, so that no other host's work passes for its own. */
interface Session {
  host: Peer;
  decoder: Decoder<HostMessage>;
  /** How its last command went. */
  status?: Status;
  /** Its last download. */
  wanted?: Wanted;
  /** What it has loaded since its last run. */
  loaded?: Range;
  /** Whether another host has erased any of that. */
  isOverwritten?: boolean;
}

interface Range {
  start: number;
  end: number;
}

const TAKEN_AS_ANSWER =
  "TI's target waits for an ack after each status, and has taken this byte for it";
const OVERWRITTEN = "another host has overwritten what this one has loaded";
const MAX_MEMORY_SIZE = 256 * 2 ** 20;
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
  readonly #origin: number;
  #status: Status = "success";
  #isMemoryFaulty = false;
  #wanted: Wanted | undefined;
  /** The offsets in memory of all that has been loaded since the last run or reset. */
  #loaded: Range | undefined;
  readonly #sessions = new Set<Session>();
  readonly #turns: Turns<Session>;

  constructor(options: SimulatorOptions = {}) {
    super();
    const { origin = 0, memorySize = 65536 } = options;
    if (!(Number.isInteger(memorySize) && memorySize > 0 && memorySize <= MAX_MEMORY_SIZE)) {
      throw new RangeError(`memorySize must be from 1 to ${MAX_MEMORY_SIZE}, but is ${memorySize}`);
    }
    this.#options = options;
    this.#origin = origin;
    this.memory = new Uint8Array(memorySize).fill(ERASED);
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
    return this.#wanted ? this.#wanted.end - this.#wanted.next : 0;
  }

  /** Whether an input has made every write fail. */
  get isMemoryFaulty(): boolean {
    return this.#isMemoryFaulty;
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
      this.#isMemoryFaulty = input.active;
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
    if (!refusal && event.type === "run") this.#run(event.address ?? this.#origin, session);
  }

  #obey(command: HostMessage, session: Session): Refusal | undefined {
    switch (command.type) {
      case "download":
        return this.#download(command, session);
      case "send-data":
        return this.#store(command.data, session);
      case "run":
        if (command.address !== undefined) return this.#checkRange(command.address, 1);
        if (this.#options.dialect === "course") return undefined;
        return {
          status: "invalid-command",
          reason: "only the course's target runs with no address",
        };
      case "reset":
        forgetLoad(session);
        session.wanted = undefined;
        this.#reset();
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

  #reset(): void {
    this.#wanted = this.#loaded = undefined;
    this.#status = "success";
    for (const session of this.#sessions) session.status = undefined;
    this.emit("event", { type: "reset" });
  }

  #download({ address, size }: Download, session: Session): Refusal | undefined {
    const refusal = this.#checkRange(address, size) ?? this.#checkRestart(address, session);
    const [start, end] = refusal ? [0, 0] : [address - this.#origin, address - this.#origin + size];
    this.#wanted = session.wanted = { start, next: start, end };
    if (refusal) return refusal;
    if (session.isOverwritten) forgetLoad(session);
    for (const other of this.#sessions) {
      const { loaded } = other;
      if (other !== session && loaded && start < loaded.end && loaded.start < end)
        other.isOverwritten = true;
    }
    this.memory.fill(ERASED, start, end);
    this.emit("event", { type: "erased", address, size });
    return undefined;
  }

  #store(data: Uint8Array, session: Session): Refusal | undefined {
    if (session.wanted && this.#wanted && session.wanted !== this.#wanted)
      return { status: "invalid-address", reason: "another host has begun a download since" };
    // The course's host sends no download.
    const isOpen = this.#options.dialect === "course" && !session.wanted;
    const wanted = this.#wanted ?? { start: 0, next: 0, end: isOpen ? this.memory.length : 0 };
    this.#wanted = wanted;
    const [start, end] = [wanted.next, wanted.next + data.length];
    if (end > wanted.end) {
      const reason =
        start === wanted.end
          ? "no download is waiting for data"
          : `the block has ${data.length} bytes, but the download has room for ${wanted.end - start}`;
      return { status: "invalid-address", reason };
    }
    const bad = this.#isMemoryFaulty ? start : (this.#options.badAddress ?? -1) - this.#origin;
    if (bad >= start && bad < end)
      return {
        status: "memory-failure",
        reason: `the memory at ${hex(this.#origin + bad)} is faulty`,
      };
    this.memory.set(data, start);
    wanted.next = end;
    this.#loaded = widen(this.#loaded, { start, end });
    session.loaded = widen(session.loaded, { start, end });
    if (end === wanted.end) {
      const [address, size] = [this.#origin + wanted.start, end - wanted.start];
      this.emit("event", { type: "loaded", address, size });
    }
    return undefined;
  }

  #run(entry: number, session: Session): void {
    const { start = 0, end = 0 } = this.#loaded ?? session.loaded ?? {};
    this.#wanted = this.#loaded = session.wanted = session.loaded = undefined;
    this.emit("event", { type: "run", entry });
    this.#options.onRun?.({
      entry,
      address: this.#origin + start,
      image: this.memory.slice(start, end),
    });
  }

  /** A host whose image another has overwritten can only begin again, or it would go on unaware. */
  #checkRestart(address: number, { isOverwritten, loaded }: Session): Refusal | undefined {
    if (!isOverwritten || !loaded || address - this.#origin <= loaded.start) return undefined;
    return { status: "invalid-address", reason: OVERWRITTEN };
  }

  #checkRange(address: number, size: number): Refusal | undefined {
    const [start, end] = [this.#origin, this.#origin + this.memory.length];
    if (address >= start && address + size <= end) return undefined;
    const outside = hex(address < start ? address : Math.max(address, end));
    const reason = `${outside} is outside the memory, ${hex(start)} to ${hex(end - 1)}`;
    return { status: "invalid-address", reason };
  }
}

function forgetLoad(session: Session): void {
  session.loaded = undefined;
  session.isOverwritten = false;
}

function widen(range: Range | undefined, { start, end }: Range): Range {
  return { start: Math.min(start, range?.start ?? start), end: Math.max(end, range?.end ?? end) };
}

function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

function dataSizeOf(event: HostMessage | FramingError): number {
  if (isFramingError(event)) return event.length - 2;
  return "data" in event ? event.data.length + Number(event.type === "send-data") : 0;
}
