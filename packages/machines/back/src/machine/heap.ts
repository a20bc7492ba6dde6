import { bisect } from "@vm/binary";

export interface Block {
  address: number;
  bytes: Uint8Array;
}

const FIRST_ADDRESS = 0x10000;
const CELL_SIZE = 8;
/** What a block counts for beyond its bytes, and the gap after it. */
const OVERHEAD = 256;

/** Checked memory. An address is never used twice, so a stale one is always found out. */
export class Heap {
  next = FIRST_ADDRESS;
  /** The blocks, in the order of their addresses. A freed one stays, with no bytes, until half have gone. */
  #blocks: { address: number; bytes: Uint8Array | undefined }[] = [];
  #freed = 0;
  #used = 0;

  constructor(private readonly limit: number) {}

  get blocks(): Block[] {
    return this.#blocks.filter((block): block is Block => block.bytes !== undefined);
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
    block.bytes = undefined;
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

  cellAt(address: number): DataView | undefined {
    const bytes = this.from(address);
    return bytes && bytes.length >= CELL_SIZE
      ? new DataView(bytes.buffer, bytes.byteOffset, CELL_SIZE)
      : undefined;
  }

  /** The last block that starts at or before an address, or -1. */
  #indexOf(address: number): number {
    return bisect(this.#blocks.length, (index) => this.#blocks[index].address <= address);
  }
}
