import { decodeUtf8 } from "@vm/binary";
import { TEXT_HEADER, type PoolScan } from "./scan.js";
import { Tag } from "./tags.js";

// Two shortcuts through a pool's bytes, which spare decoding and comparing each text on its own.

/** A longer search of the hash table is given up, so that no file can make it quadratic. */
const MAX_PROBES = 32;

/** A mask for each byte of a word. Unlike a constant, an enum is inlined into the loops below. */
enum Each {
  LowBits = 0x7f7f7f7f,
  One = 0x01010101,
}

/** Allocating a typed array costs more than reading a small class. It holds nothing between calls. */
const scratch = /* @__PURE__ */ new Int32Array(8192);

export function borrow(length: number): Int32Array<ArrayBuffer> {
  return length <= scratch.length ? scratch : new Int32Array(length);
}

/** The pool's bytes without their top bits, from which plain texts can be cut. */
export function poolAsAscii({ reader, start, end }: PoolScan): string {
  const length = 4 * Math.ceil((end - start) / 16);
  const words = borrow(length);
  const bytes = new Uint8Array(words.buffer, 0, end - start);
  bytes.set(reader.source.subarray(start, end));
  // With one word a turn, the loop itself would take most of the time.
  for (let index = 0; index < length; index += 4) {
    words[index] &= Each.LowBits;
    words[index + 1] &= Each.LowBits;
    words[index + 2] &= Each.LowBits;
    words[index + 3] &= Each.LowBits;
  }
  return decodeUtf8(bytes) as string;
}

/** The text at an index, if it is ASCII and so can be cut from {@link poolAsAscii}. */
export function cutPlainText(scan: PoolScan, ascii: string, index: number): string | undefined {
  const { view } = scan.reader;
  const start = scan.offsets[index] + TEXT_HEADER;
  const end = start + view.getUint16(start - 2);
  // The word that ends the text may start in its header, whose top bits only cost the shortcut.
  let bits = view.getInt32(end - 4);
  for (let at = start; at + 4 < end; at += 4) bits |= view.getInt32(at);
  const isPlain = scan.tags[index] === Tag.Utf8 && (bits & ~Each.LowBits) === 0;
  return isPlain ? ascii.slice(start - scan.start, end - scan.start) : undefined;
}

/** Is shown the bytes of each entry, and notices when two may be the same. */
export class RepeatDetector {
  mayRepeat = false;
  readonly #view: DataView;
  readonly #mask: number;
  readonly #hashes: Int32Array;

  constructor({ reader, tags }: PoolScan) {
    this.#view = reader.view;
    this.#mask = (4 << (32 - Math.clz32(tags.length))) - 1;
    this.#hashes = borrow(this.#mask + 1).fill(0, 0, this.#mask + 1);
  }

  /** Takes an entry by up to 64 bits that tell it from others with its tag. */
  add(tag: number, bits: number, moreBits = 0): void {
    const hashes = this.#hashes;
    const hash = mix(mix(bits ^ (tag << 27)) ^ moreBits) || 1;
    let slot = hash & this.#mask;
    for (let probes = 0; hashes[slot] !== 0; slot = (slot + 1) & this.#mask) {
      if (hashes[slot] !== hash && ++probes < MAX_PROBES) continue;
      this.mayRepeat = true;
      return;
    }
    hashes[slot] = hash;
  }

  /** Takes the bytes of a text, and tells from the same pass whether all are from 1 to 127. */
  addText(start: number, end: number): boolean {
    const view = this.#view;
    let hash = 0;
    let bits = 0;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at);
      hash = mix(hash ^ word);
      // A byte is in range if neither it nor the number before it has the top bit.
      bits |= word | (word - Each.One);
    }
    // The last 0 to 3 bytes are the low end of the word that ends with them.
    const tail = (1 << (8 * (end - at))) - 1;
    const word = view.getInt32(end - 4) & tail;
    this.add(Tag.Utf8, hash, word);
    return ((bits | ((word | (word - Each.One)) & tail)) & ~Each.LowBits) === 0;
  }
}

function mix(word: number): number {
  const product = Math.imul(word, 0x9e3779b1);
  return product ^ (product >>> 15);
}
