import { FrameDecoder, isFramingError, type Device, type FramingError, type Peer } from "@vm/link";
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

const MAX_MEMORY_SIZE = 256 * 2 ** 20;
const ERASED = 0xff;
/** TI's target ignores a packet with more data than this, the command included. */
const TI_BUFFER_SIZE = 80;

/** The target. Like the real ones it has no time-out: a cut packet waits for more bytes. */
export class Simulator implements Device {
  /** Its memory, from the origin on. */
  readonly memory: Uint8Array;
  readonly #options: SimulatorOptions;
  readonly #origin: number;
  #status: Status = "success";
  /** The offsets in memory that are still to come, and those that have. */
  #wanted: { next: number; end: number } | undefined;
  #loaded: { start: number; end: number } | undefined;

  constructor(options: SimulatorOptions = {}) {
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

  connect(host: Peer): Peer {
    const decoder = new FrameDecoder(new TargetFraming(this.#options.dialect));
    const send = (message: DeviceMessage): void =>
      host.write(encode(message, "device", this.#options));
    return {
      write: (bytes) => decoder.push(bytes).forEach((event) => this.#handle(event, send)),
      close: () => void decoder.end(),
    };
  }

  #handle(event: HostMessage | FramingError, send: (message: DeviceMessage) => void): void {
    const { dialect } = this.#options;
    if (dialect === "ti" && dataSizeOf(event) > TI_BUFFER_SIZE) return;
    if (isFramingError(event)) {
      if (event.code !== "checksum") return;
      if (dialect === "course") this.#status = "bad-checksum";
      return send({ type: "nak" });
    }
    if (event.type === "ack" || event.type === "nak") return;
    if (event.type === "get-status") {
      send({ type: "ack" });
      return send({ type: "status", status: this.#status });
    }
    this.#status = this.#obey(event);
    const isDone = this.#status === "success";
    send({ type: isDone || dialect !== "course" ? "ack" : "nak" });
    if (isDone && event.type === "run") this.#run(event.address ?? this.#origin);
  }

  #obey(command: HostMessage): Status {
    switch (command.type) {
      case "download":
        return this.#download(command);
      case "send-data":
        return this.#store(command.data);
      case "run":
        if (command.address === undefined)
          return this.#options.dialect === "course" ? "success" : "invalid-command";
        return this.#holds(command.address, 1) ? "success" : "invalid-address";
      case "reset":
        this.#wanted = this.#loaded = undefined;
        return "success";
      case "packet":
        return Object.values(COMMANDS).includes(command.data[0])
          ? "invalid-command"
          : "unknown-command";
      default:
        return "success";
    }
  }

  #download({ address, size }: Download): Status {
    const next = address - this.#origin;
    const isValid = this.#holds(address, size);
    this.#wanted = isValid ? { next, end: next + size } : { next: 0, end: 0 };
    if (isValid) this.memory.fill(ERASED, next, next + size);
    return isValid ? "success" : "invalid-address";
  }

  #store(data: Uint8Array): Status {
    // The course's host sends no download.
    const wanted = (this.#wanted ??= {
      next: 0,
      end: this.#options.dialect === "course" ? this.memory.length : 0,
    });
    const [start, end] = [wanted.next, wanted.next + data.length];
    if (end > wanted.end) return "invalid-address";
    const bad = (this.#options.badAddress ?? -1) - this.#origin;
    if (bad >= start && bad < end) return "memory-failure";
    this.memory.set(data, start);
    wanted.next = end;
    const loaded = this.#loaded ?? { start, end };
    this.#loaded = { start: Math.min(start, loaded.start), end: Math.max(end, loaded.end) };
    return "success";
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

  #holds(address: number, size: number): boolean {
    return address >= this.#origin && address + size <= this.#origin + this.memory.length;
  }
}

function dataSizeOf(event: HostMessage | FramingError): number {
  if (isFramingError(event)) return event.length - 2;
  return "data" in event ? event.data.length + Number(event.type === "send-data") : 0;
}
