import { bisect } from "@vm/binary";
import { CELL_SIZE } from "../opcodes.js";
import { loadCell, storeCell, type Cell } from "./cells.js";

export interface Block {
  address: number;
  bytes: Uint8Array;
}

/** A block that may have been freed. It gets its view when a cell of it is first used. */
interface Slot {
  address: number;
  bytes: Uint8Array | undefined;
  view?: DataView;
}

const FIRST_ADDRESS = 0x10000;
/** What a block counts for beyond its bytes, and the gap after it. */
const OVERHEAD = 256;

/** Checked memory. An address is never used twice, so a stale one is always found out. */
export class Heap {
  next = FIRST_ADDRESS;
  /** The blocks, in the order of their addresses. A freed one stays, with no bytes, until half have gone. */
  #blocks: Slot[] = [];
  #freed = 0;
  #used = 0;

  constructor(private readonly limit: number) {}

  get blocks(): Block[] {
    return this.#blocks.flatMap(({ address, bytes }) => (bytes ? { address, bytes } : []));
  }

  replace(blocks: Block[], next: number): void {
    this.#blocks = blocks;
    this.#freed = 0;
    this.next = next;
    this.#used = blocks.reduce((sum, { bytes }) => sum + bytes.length + OVERHEAD, 0);
  }

  allocate(size: number): number | undefined {
    if (
      size <= 0 ||
      this.#used + size + OVERHEAD > this.limit ||
      !Number.isSafeInteger(2 * this.next)
    )
      return undefined;
    const address = this.next;
    this.#blocks.push({ address, bytes: new Uint8Array(size) });
    this.next += Math.ceil(size / CELL_SIZE) * CELL_SIZE + OVERHEAD;
    this.#used += size + OVERHEAD;
    return address;
  }

  free(address: number): boolean {
    const index = this.#indexOf(address);
    const block = index < 0 ? undefined : this.#blocks[index];
    if (!block?.bytes || block.address !== address) return false;
    this.#used -= block.bytes.length + OVERHEAD;
    block.bytes = block.view = undefined;
    if (2 * ++this.#freed > this.#blocks.length) this.replace(this.blocks, this.next);
    return true;
  }

  /** The rest of the block that an address is in. */
  from(address: number): Uint8Array | undefined {
    const index = this.#indexOf(address);
    return index < 0
      ? undefined
      : this.#blocks[index].bytes?.subarray(address - this.#blocks[index].address);
  }

  /** Whether a whole cell at this address is within a block. */
  hasCell(address: number): boolean {
    return this.#blockWithCell(address) !== undefined;
  }

  /** Undefined for an address that is not valid. */
  read(address: number): Cell | undefined {
    const block = this.#blockWithCell(address);
    return block?.view && loadCell(block.view, address - block.address);
  }

  /** Returns whether the address is valid. */
  write(address: number, cell: Cell): boolean {
    const block = this.#blockWithCell(address);
    if (block?.view) storeCell(block.view, address - block.address, cell);
    return block !== undefined;
  }

  #blockWithCell(address: number): Slot | undefined {
    const index = this.#indexOf(address);
    if (index < 0) return undefined;
    const block = this.#blocks[index];
    const { bytes } = block;
    if (!bytes || address + CELL_SIZE > block.address + bytes.length) return undefined;
    block.view ??= new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return block;
  }

  /** The last block that starts at or before an address, or -1. */
  #indexOf(address: number): number {
    return bisect(this.#blocks.length, (index) => this.#blocks[index].address <= address);
  }
}
