import { checkInput, Emitter, FrameDecoder, isFramingError } from "@vm/link";
import type { Decoder, Device, FramingError, Ignored, Peer } from "@vm/link";
import { encode } from "./encode.js";
import type { DeviceMessage, Dialect, Download, HostMessage, Status } from "./messages.js";
import { COMMANDS } from "./packet.js";
import { TargetFraming } from "./target-framing.js";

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
}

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

const TAKEN_AS_ANSWER =
  "TI's target waits for an ack after each status, and has taken this byte for it";
const MAX_MEMORY_SIZE = 256 * 2 ** 20;
const ERASED = 0xff;
/** TI's target ignores a packet with more data than this, the command included. */
const TI_BUFFER_SIZE = 80;

/** The target. Like the real ones it has no time-out: a cut packet waits for more bytes. */
export class Simulator extends Emitter<SimulatorEvents> implements Device {
  /** Its memory, from the origin on. */
  readonly memory: Uint8Array;
  readonly #options: SimulatorOptions;
  readonly #origin: number;
  #status: Status = "success";
  #isMemoryFaulty = false;
  /** How often the reset button has been pressed. */
  #restarts = 0;
  /** The offsets in memory that are still to come, and those that have. */
  #wanted: { next: number; end: number } | undefined;
  #loaded: { start: number; end: number } | undefined;

  constructor(options: SimulatorOptions = {}) {
    super();
    const { origin = 0, memorySize = 65536 } = options;
    if (!(Number.isInteger(memorySize) && memorySize > 0 && memorySize <= MAX_MEMORY_SIZE)) {
      throw new RangeError(`memorySize must be from 1 to ${MAX_MEMORY_SIZE}, but is ${memorySize}`);
    }
    this.#options = options;
    this.#origin = origin;
    this.memory = new Uint8Array(memorySize).fill(ERASED);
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
    const listen = (): Decoder<HostMessage> =>
      new FrameDecoder(new TargetFraming(this.#options.dialect));
    let [decoder, restarts] = [listen(), this.#restarts];
    const send = (message: DeviceMessage): void =>
      host.write(encode(message, "device", this.#options));
    return {
      write: (bytes) => {
        if (restarts !== this.#restarts) [decoder, restarts] = [listen(), this.#restarts];
        for (const event of decoder.push(bytes)) this.#handle(event, send);
      },
      close: () => {
        for (const event of decoder.end().filter(isFramingError))
          this.emit("ignored", { message: event, reason: event.message, isRefused: false });
      },
      pending: () => decoder.pending ?? 0,
    };
  }

  /** Takes an input that may have come as JSON. Throws for one that is wrong, and changes nothing. */
  apply(input: Input): void {
    checkInput(input, { reset: {}, "set-memory-fault": { active: [false, true] } });
    if (input.type === "set-memory-fault") {
      this.#isMemoryFaulty = input.active;
      return;
    }
    this.#restarts++;
    this.#wanted = this.#loaded = undefined;
    this.#status = "success";
  }

  #handle(event: HostMessage | FramingError, send: (message: DeviceMessage) => void): void {
    const { dialect } = this.#options;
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
      if (dialect === "course") this.#status = "bad-checksum";
      return send({ type: "nak" });
    }
    if (event.type === "ack" || event.type === "nak") return;
    if (event.type === "get-status") {
      send({ type: "ack" });
      return send({ type: "status", status: this.#status });
    }
    const refusal = this.#obey(event);
    this.#status = refusal?.status ?? "success";
    const isNak = refusal !== undefined && dialect === "course";
    if (refusal) object(`${refusal.reason}, so the status is ${refusal.status}`, isNak);
    send({ type: isNak ? "nak" : "ack" });
    if (!refusal && event.type === "run") this.#run(event.address ?? this.#origin);
  }

  #obey(command: HostMessage): Refusal | undefined {
    switch (command.type) {
      case "download":
        return this.#download(command);
      case "send-data":
        return this.#store(command.data);
      case "run":
        if (command.address !== undefined) return this.#checkRange(command.address, 1);
        if (this.#options.dialect === "course") return undefined;
        return {
          status: "invalid-command",
          reason: "only the course's target runs with no address",
        };
      case "reset":
        this.#wanted = this.#loaded = undefined;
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

  #download({ address, size }: Download): Refusal | undefined {
    const next = address - this.#origin;
    const refusal = this.#checkRange(address, size);
    this.#wanted = refusal ? { next: 0, end: 0 } : { next, end: next + size };
    if (!refusal) this.memory.fill(ERASED, next, next + size);
    return refusal;
  }

  #store(data: Uint8Array): Refusal | undefined {
    // The course's host sends no download.
    const wanted = (this.#wanted ??= {
      next: 0,
      end: this.#options.dialect === "course" ? this.memory.length : 0,
    });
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
    const loaded = this.#loaded ?? { start, end };
    this.#loaded = { start: Math.min(start, loaded.start), end: Math.max(end, loaded.end) };
    return undefined;
  }

  #run(entry: number): void {
    const { start = 0, end = 0 } = this.#loaded ?? {};
    this.#wanted = this.#loaded = undefined;
    this.#options.onRun?.({
      entry,
      address: this.#origin + start,
      image: this.memory.slice(start, end),
    });
  }

  #checkRange(address: number, size: number): Refusal | undefined {
    const [start, end] = [this.#origin, this.#origin + this.memory.length];
    if (address >= start && address + size <= end) return undefined;
    const outside = hex(address < start ? address : Math.max(address, end));
    const reason = `${outside} is outside the memory, ${hex(start)} to ${hex(end - 1)}`;
    return { status: "invalid-address", reason };
  }
}

function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

function dataSizeOf(event: HostMessage | FramingError): number {
  if (isFramingError(event)) return event.length - 2;
  return "data" in event ? event.data.length + Number(event.type === "send-data") : 0;
}
