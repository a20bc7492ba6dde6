import type { Writer } from "@vm/binary";
import type { ConstantPool, TextEntry } from "../model/index.js";
import { borrow } from "./shortcuts.js";
import { Tag } from "./tags.js";

const WORD = 4;
const encoder = /* @__PURE__ */ new TextEncoder();

/** All the texts of a pool, encoded in one call. That is several times quicker than one by one. */
export class PlainTexts {
  readonly #source: DataView;
  #offset = 0;
  /** A view of the writer's memory, for as long as it has that memory. */
  #target: { bytes: Uint8Array; view: DataView } | undefined;

  private constructor(buffer: ArrayBuffer) {
    this.#source = new DataView(buffer);
  }

  /** Undefined unless every character of every Utf8 entry is from 1 to 127, as is usual. */
  static of(pool: ConstantPool, tags: readonly number[]): PlainTexts | undefined {
    let all = "";
    for (let index = 0; index < tags.length; index++) {
      if (tags[index] !== Tag.Utf8) continue;
      const { value, spelling } = pool[index] as TextEntry;
      if (typeof value !== "string" || spelling) return undefined;
      all += value;
    }
    const { buffer } = borrow(Math.ceil(all.length / WORD) + 1);
    const { read } = encoder.encodeInto(all, new Uint8Array(buffer, 0, all.length));
    return read === all.length && !all.includes("\0") ? new PlainTexts(buffer) : undefined;
  }

  /** Writes the next text, which has `length` characters. */
  writeNext(writer: Writer, length: number): void {
    const start = writer.length;
    // The last word may reach past the text.
    writer.makeRoom(length + WORD);
    const bytes = writer.claim(length);
    if (this.#target?.bytes !== bytes) this.#target = { bytes, view: new DataView(bytes.buffer) };
    const { view } = this.#target;
    for (let at = 0; at < length; at += WORD)
      view.setInt32(start + at, this.#source.getInt32(this.#offset + at, true), true);
    this.#offset += length;
  }
}
