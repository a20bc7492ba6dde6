import type { Dialect, Download, Status } from "./messages.js";
import { ERASED } from "./packet.js";

/** Why a command has had no effect. */
export interface Refusal {
  status: Status;
  reason: string;
}

/** The offsets in memory of a download, and of its next byte. */
interface Wanted {
  start: number;
  next: number;
  end: number;
}

interface Range {
  start: number;
  end: number;
}

/** One host's loading. It is kept apart, so that no other host's work passes for its own. */
export interface Loader {
  /** Its last download. */
  wanted?: Wanted;
  /** What it has loaded since its last run. */
  loaded?: Range;
  /** Whether another host has erased any of that. */
  isOverwritten?: boolean;
}

/** A download has erased its memory, or has had its last byte. */
interface MemoryEvent {
  type: "erased" | "loaded";
  address: number;
  size: number;
}

interface MemoryOptions {
  dialect?: Dialect;
  origin?: number;
  memorySize?: number;
  badAddress?: number;
}

export const OVERWRITTEN = "another host has overwritten what this one has loaded";
const MAX_MEMORY_SIZE = 256 * 2 ** 20;

/** A simulated target's memory, and the downloads that fill it. */
export class TargetMemory {
  readonly bytes: Uint8Array;
  /** Whether every write fails. */
  isFaulty = false;
  readonly #origin: number;
  #wanted: Wanted | undefined;
  /** The offsets of all that has been loaded since the last run or reset. */
  #loaded: Range | undefined;

  constructor(
    private readonly options: MemoryOptions,
    private readonly loaders: ReadonlySet<Loader>,
    private readonly onEvent: (event: MemoryEvent) => void,
  ) {
    const { origin = 0, memorySize = 65536 } = options;
    if (!(Number.isInteger(memorySize) && memorySize > 0 && memorySize <= MAX_MEMORY_SIZE)) {
      throw new RangeError(`memorySize must be from 1 to ${MAX_MEMORY_SIZE}, but is ${memorySize}`);
    }
    this.#origin = origin;
    this.bytes = new Uint8Array(memorySize).fill(ERASED);
  }

  /** How many bytes of the current download are still to come. */
  get remaining(): number {
    return this.#wanted ? this.#wanted.end - this.#wanted.next : 0;
  }

  download({ address, size }: Download, loader: Loader): Refusal | undefined {
    const refusal = this.checkRange(address, size) ?? this.#checkRestart(address, loader);
    const [start, end] = refusal ? [0, 0] : [address - this.#origin, address - this.#origin + size];
    this.#wanted = loader.wanted = { start, next: start, end };
    if (refusal) return refusal;
    if (loader.isOverwritten) forgetLoad(loader);
    for (const other of this.loaders) {
      const { loaded } = other;
      if (other !== loader && loaded && start < loaded.end && loaded.start < end)
        other.isOverwritten = true;
    }
    this.bytes.fill(ERASED, start, end);
    this.onEvent({ type: "erased", address, size });
    return undefined;
  }

  store(data: Uint8Array, loader: Loader): Refusal | undefined {
    if (loader.wanted && this.#wanted && loader.wanted !== this.#wanted)
      return { status: "invalid-address", reason: "another host has begun a download since" };
    // The course's host sends no download.
    const isOpen = this.options.dialect === "course" && !loader.wanted;
    const wanted = this.#wanted ?? { start: 0, next: 0, end: isOpen ? this.bytes.length : 0 };
    this.#wanted = wanted;
    const [start, end] = [wanted.next, wanted.next + data.length];
    if (end > wanted.end) {
      const reason =
        start === wanted.end
          ? "no download is waiting for data"
          : `the block has ${data.length} bytes, but the download has room for ${wanted.end - start}`;
      return { status: "invalid-address", reason };
    }
    const bad = this.isFaulty ? start : (this.options.badAddress ?? -1) - this.#origin;
    if (bad >= start && bad < end)
      return {
        status: "memory-failure",
        reason: `the memory at ${hex(this.#origin + bad)} is faulty`,
      };
    this.bytes.set(data, start);
    wanted.next = end;
    this.#loaded = widen(this.#loaded, { start, end });
    loader.loaded = widen(loader.loaded, { start, end });
    if (end === wanted.end) {
      const [address, size] = [this.#origin + wanted.start, end - wanted.start];
      this.onEvent({ type: "loaded", address, size });
    }
    return undefined;
  }

  /** Ends all loading, and gives what has been loaded since the last time. */
  takeImage(loader: Loader): { address: number; image: Uint8Array } {
    const { start = 0, end = 0 } = this.#loaded ?? loader.loaded ?? {};
    this.forget(loader);
    return { address: this.#origin + start, image: this.bytes.slice(start, end) };
  }

  /** Ends all loading, as a reset does. The bytes stay. */
  forget(loader?: Loader): void {
    this.#wanted = this.#loaded = undefined;
    if (!loader) return;
    loader.wanted = undefined;
    forgetLoad(loader);
  }

  /** A host whose image another has overwritten can only begin again, or it would go on unaware. */
  #checkRestart(address: number, { isOverwritten, loaded }: Loader): Refusal | undefined {
    if (!isOverwritten || !loaded || address - this.#origin <= loaded.start) return undefined;
    return { status: "invalid-address", reason: OVERWRITTEN };
  }

  checkRange(address: number, size: number): Refusal | undefined {
    const [start, end] = [this.#origin, this.#origin + this.bytes.length];
    if (address >= start && address + size <= end) return undefined;
    const outside = hex(address < start ? address : Math.max(address, end));
    const reason = `${outside} is outside the memory, ${hex(start)} to ${hex(end - 1)}`;
    return { status: "invalid-address", reason };
  }
}

function forgetLoad(loader: Loader): void {
  loader.loaded = undefined;
  loader.isOverwritten = false;
}

function widen(range: Range | undefined, { start, end }: Range): Range {
  return { start: Math.min(start, range?.start ?? start), end: Math.max(end, range?.end ?? end) };
}

export function hex(value: number): string {
  return `0x${value.toString(16)}`;
}
