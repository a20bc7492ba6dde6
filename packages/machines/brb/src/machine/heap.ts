import { LinearMemory, tryCompiling } from "@vm/wasm";
import { Tag, TAG_BITS, type Kinds } from "./values.js";

/**
 * The 32-bit fields of a descriptor. A handle is a descriptor's address, and never changes, so the
 * cells can move. The cells are three arrays, and one that no accepted kind needs is left out.
 */
export enum Descriptor {
  /** The `meta` of every pointer that is valid. Zero while the descriptor is free. */
  Stamp,
  Accepts,
  Length,
  /** The address of a byte for each cell: its tag, plus the value of a bool. */
  Tags,
  /** The address of 8 bytes for each cell: an int, a float, a char or a pointer's offset. */
  Payloads,
  /** The address of 8 more bytes for each cell: a pointer's handle and meta. */
  Extras,
  /** The `alloc` that made it. On the free list, the handle to use after this one. */
  Site,
  /** How often it has been freed. */
  Generation,
}

/** The addresses at which compiled code finds the heap's own numbers, while they are lent to it. */
export enum Counter {
  LastFree = 8,
  CellsTop = 12,
  /** How far the cells may go without the host. */
  CellsEnd = 16,
  /** What is left of the limit. */
  SpareBytes = 20,
}

export const DESCRIPTOR_SIZE = 32;
/** A descriptor that has been freed this often is not used again, so no stamp ever repeats. */
export const LAST_GENERATION = 2 ** (31 - TAG_BITS) - 1;
/** Compiled code exchanges variables with the interpreter below this address. */
export const HEAP_START = 8 * 65536;
export const NO_HANDLE = 0;

/** Up to this many bytes, a loop clears them sooner than a call of `fill`. */
const MAX_LOOP_CLEARED = 256;
const MIN_SLACK = 65536;
const MAX_SLACK = 256 * 2 ** 20;
const MIN_TABLE_SIZE = 64 * DESCRIPTOR_SIZE;
/** Beyond this size, copying a plain buffer costs more than making a WebAssembly memory. */
const MAX_PLAIN_SIZE = 4 * 2 ** 20;
/** Addresses are signed 32-bit integers. */
const MAX_SIZE = 2 ** 31;

/** The bytes that the cells of an allocation take. */
export function sizeOfCells(length: number, accepts: Kinds): number {
  return offsetOfPayloads(length) + 8 * length * countArrays(accepts);
}

/** How many arrays of 8 bytes a cell follow the tags. */
export function countArrays(accepts: Kinds): number {
  return accepts & (1 << Tag.Pointer) ? 2 : Number(accepts !== 1 << Tag.Bool);
}

/** The payloads follow the tags, at the next multiple of 8 bytes. */
export function offsetOfPayloads(length: number): number {
  return 8 * Math.ceil(length / 8);
}

/** The handle of a descriptor, by its place in the table. */
export function handleAt(index: number): number {
  return HEAP_START + index * DESCRIPTOR_SIZE;
}

export function indexOfHandle(handle: number): number {
  return (handle - HEAP_START) / DESCRIPTOR_SIZE;
}

/** The guest's allocations, in memory that both engines use: descriptors first, then cells. */
export class Heap {
  readonly memory = new LinearMemory(0, (buffer) => this.#view(buffer));
  bytes = new Uint8Array(0);
  words = new Int32Array(0);
  longs = new BigInt64Array(0);
  /** What counts against the limit. */
  liveBytes = 0;
  /** The address after the last descriptor that has ever been used. */
  tableTop = HEAP_START;
  /** The descriptor to use again next, which starts the free list. */
  #lastFree = NO_HANDLE;
  #cellsStart = HEAP_START;
  #cellsTop = HEAP_START;
  #cellsEnd = HEAP_START;
  /** Memory above this is still zero, and clearing it would only make the system provide it. */
  #touchedEnd = HEAP_START;
  #isLarge = false;

  constructor(readonly limit: number) {}

  field(handle: number, field: Descriptor): number {
    return this.words[(handle >> 2) + field];
  }

  /** How many handles have been used, live or not. */
  get handleCount(): number {
    return indexOfHandle(this.tableTop);
  }

  forEachLive(visit: (handle: number) => void): void {
    for (let handle = HEAP_START; handle < this.tableTop; handle += DESCRIPTOR_SIZE) {
      if (this.field(handle, Descriptor.Stamp) !== 0) visit(handle);
    }
  }

  liveHandles(): number[] {
    const handles: number[] = [];
    this.forEachLive((handle) => handles.push(handle));
    return handles;
  }

  /** The descriptors to use again, the next one last. */
  freeHandles(): number[] {
    const handles: number[] = [];
    for (let at = this.#lastFree; at !== NO_HANDLE; at = this.field(at, Descriptor.Site)) {
      handles.push(at);
    }
    return handles.reverse();
  }

  addFreeHandle(handle: number): void {
    this.words[(handle >> 2) + Descriptor.Site] = this.#lastFree;
    this.#lastFree = handle;
  }

  /** Lets compiled code allocate and free. Until {@link reclaim}, nothing else may. */
  lend(): void {
    const { words } = this;
    words[Counter.LastFree >> 2] = this.#lastFree;
    words[Counter.CellsTop >> 2] = this.#cellsTop;
    words[Counter.CellsEnd >> 2] = Math.min(this.#cellsEnd, this.#touchedEnd);
    words[Counter.SpareBytes >> 2] = this.limit - this.liveBytes;
  }

  reclaim(): void {
    const { words } = this;
    this.#lastFree = words[Counter.LastFree >> 2];
    this.#cellsTop = words[Counter.CellsTop >> 2];
    this.liveBytes = this.limit - words[Counter.SpareBytes >> 2];
  }

  /** The bytes of an allocation's cells. */
  cells(handle: number): Uint8Array {
    const start = this.field(handle, Descriptor.Tags);
    return this.bytes.subarray(start, start + this.#sizeOf(handle));
  }

  /** Returns {@link NO_HANDLE} if the length is not positive or there is no room. */
  allocate(length: number, accepts: Kinds, site: number): number {
    const size = sizeOfCells(length, accepts);
    if (length <= 0 || this.liveBytes + size + DESCRIPTOR_SIZE > this.limit) return NO_HANDLE;
    if (!this.#ensureRoom(size)) return NO_HANDLE;
    if (this.#lastFree === NO_HANDLE) this.addFreeHandle(this.addDescriptor(0));
    const handle = this.#lastFree;
    this.#lastFree = this.field(handle, Descriptor.Site);
    const { words } = this;
    const at = handle >> 2;
    words[at + Descriptor.Stamp] = Tag.Pointer | (words[at + Descriptor.Generation] << TAG_BITS);
    words[at + Descriptor.Accepts] = accepts;
    words[at + Descriptor.Length] = length;
    words[at + Descriptor.Site] = site;

    const start = this.#cellsTop;
    this.#place(handle, start);
    this.#cellsTop += size;
    this.#clear(start, Math.min(this.#cellsTop, this.#touchedEnd));
    this.#touchedEnd = Math.max(this.#touchedEnd, this.#cellsTop);
    this.liveBytes += size + DESCRIPTOR_SIZE;
    return handle;
  }

  free(handle: number): void {
    const size = this.#sizeOf(handle);
    if (this.field(handle, Descriptor.Tags) + size === this.#cellsTop) this.#cellsTop -= size;
    this.liveBytes -= size + DESCRIPTOR_SIZE;
    const at = handle >> 2;
    this.words[at + Descriptor.Stamp] = 0;
    if (++this.words[at + Descriptor.Generation] < LAST_GENERATION) this.addFreeHandle(handle);
  }

  /** Adds a descriptor that is neither live nor on the free list. The table must have room. */
  addDescriptor(generation: number): number {
    const handle = this.tableTop;
    this.tableTop += DESCRIPTOR_SIZE;
    this.words[(handle >> 2) + Descriptor.Stamp] = 0;
    this.words[(handle >> 2) + Descriptor.Generation] = generation;
    return handle;
  }

  /** Makes sure of the memory for so many descriptors and bytes of cells, if the host has it. */
  prepare(handleCount: number, cellsSize: number): boolean {
    return handleCount === 0 || this.#reserve(handleAt(handleCount) + cellsSize);
  }

  /** Forgets every allocation, and leaves room for the descriptors that {@link prepare} was told of. */
  reset(handleCount: number): void {
    this.liveBytes = 0;
    this.#lastFree = NO_HANDLE;
    this.tableTop = HEAP_START;
    this.#cellsStart = this.#cellsTop = handleAt(handleCount);
    this.#cellsEnd = Math.max(this.#cellsTop, this.bytes.length);
    this.#touchedEnd = Math.max(this.#touchedEnd, this.#cellsTop);
  }

  #clear(start: number, end: number): void {
    if (end - start > MAX_LOOP_CLEARED) this.bytes.fill(0, start, end);
    else for (let at = start; at < end; at += 4) this.words[at >> 2] = 0;
  }

  #ensureRoom(size: number): boolean {
    const isTableFull = this.#lastFree === NO_HANDLE && this.tableTop === this.#cellsStart;
    const fits = !isTableFull && this.#cellsTop + size <= this.#cellsEnd;
    return fits || this.#rebuild(size, isTableFull);
  }

  /** False if the host has less memory than the limit allows. */
  #reserve(size: number): boolean {
    if (size >= MAX_SIZE) return false;
    if (size > MAX_PLAIN_SIZE && !this.#isLarge) {
      this.#isLarge = true;
      // A WebAssembly memory grows in place. Where none can be had, the plain buffer stays.
      tryCompiling(() => this.memory.share());
    }
    try {
      this.memory.reserve(size);
      return true;
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
  }

  /** Closes the gaps between allocations. The slack that it leaves pays for the next rebuild. */
  #rebuild(wanted: number, growsTable: boolean): boolean {
    const addressOf = (handle: number): number => this.field(handle, Descriptor.Tags);
    const live = this.liveHandles().sort((a, b) => addressOf(a) - addressOf(b));
    const liveSize = this.liveBytes - live.length * DESCRIPTOR_SIZE;
    const tableSize = this.#cellsStart - HEAP_START;
    const growth = growsTable ? Math.max(MIN_TABLE_SIZE, (tableSize >> 6) * DESCRIPTOR_SIZE) : 0;
    const slack = Math.min(MAX_SLACK, Math.max(MIN_SLACK, liveSize, tableSize));
    const start = this.#cellsStart + growth;
    const end = start + liveSize + wanted + slack;
    if (!this.#reserve(end)) return false;

    let top = this.#cellsStart;
    for (const handle of live) {
      const from = addressOf(handle);
      const size = this.#sizeOf(handle);
      if (from !== top) this.bytes.copyWithin(top, from, from + size);
      this.#place(handle, top + growth);
      top += size;
    }
    if (growth > 0) this.bytes.copyWithin(start, this.#cellsStart, top);
    this.#cellsStart = start;
    this.#cellsTop = top + growth;
    this.#cellsEnd = end;
    this.#touchedEnd = Math.max(this.#touchedEnd, this.#cellsTop);
    return true;
  }

  #place(handle: number, start: number): void {
    const at = handle >> 2;
    const length = this.words[at + Descriptor.Length];
    const payloads = start + offsetOfPayloads(length);
    this.words[at + Descriptor.Tags] = start;
    this.words[at + Descriptor.Payloads] = payloads;
    this.words[at + Descriptor.Extras] = payloads + 8 * length;
  }

  #sizeOf(handle: number): number {
    return sizeOfCells(
      this.field(handle, Descriptor.Length),
      this.field(handle, Descriptor.Accepts),
    );
  }

  #view(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.longs = new BigInt64Array(buffer);
  }
}
