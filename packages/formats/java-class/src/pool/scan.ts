import { decodeModifiedUtf8, type Reader } from "@vm/binary";
import { FIRST_MAJOR } from "../version.js";
import { DOUBLE_WIDTH, hasTag, KINDS, LAYOUTS, Tag, type Kind } from "./tags.js";

/** The tag and the length, which come before the bytes of a text. */
export const TEXT_HEADER = 3;

/** The size of an entry by its tag, without any text. 0 for an unknown tag. */
export const SIZES = new Uint8Array(256);
for (const kind of KINDS) SIZES[Tag[kind]] = LAYOUTS[kind].reduce((sum, [, size]) => sum + size, 1);

/** Where the entries of a constant pool lie, found without decoding any. */
export class PoolScan {
  /** The tag at each index, or 0 where there is no entry. */
  readonly tags: number[];
  readonly offsets: number[];
  readonly start: number;
  readonly end: number;

  constructor(
    readonly reader: Reader,
    majorVersion: number,
  ) {
    const count = reader.u16("constantPoolCount");
    if (count === 0) {
      reader.fail("invalid", "the count is 0", reader.offset - 2, "constantPoolCount");
    }
    reader.checkCount(count - 1, TEXT_HEADER, "constantPool");
    const tags = (this.tags = new Array<number>(count));
    const offsets = (this.offsets = new Array<number>(count));
    tags[0] = offsets[0] = 0;
    this.start = reader.offset;

    const { source, end } = reader;
    let at = reader.offset;
    for (let index = 1; index < count; index++) {
      const tag = at < end ? source[at] : Tag.Utf8;
      let size = SIZES[tag];
      offsets[index] = at;
      tags[index] = tag;
      if (size === 0 || (tag === Tag.Unicode && majorVersion > FIRST_MAJOR)) {
        this.fail(index, `unknown tag ${tag}`);
      }
      if (tag <= Tag.Unicode && at + size <= end) {
        // The two tags of text are also the sizes of their units.
        size += tag * ((source[at + 1] << 8) | source[at + 2]);
      }
      if (at + size > end) {
        this.fail(index, `needs ${size} bytes, but ${end - at} remain`, "truncated");
      }
      if (reader.spans) this.#recordSpans(index, size);
      at += size;
      if (!hasTag(DOUBLE_WIDTH, tag)) continue;
      if (index + 1 === count) this.fail(index, `a ${Tag[tag]} takes two indexes, but one is left`);
      index++;
      tags[index] = offsets[index] = 0;
    }
    this.end = reader.offset = at;
  }

  fail(index: number, reason: string, code: "invalid" | "truncated" = "invalid"): never {
    this.reader.path.splice(0, Infinity, "constantPool");
    this.reader.fail(code, reason, this.offsets[index], index);
  }

  tagAt(index: number): number {
    return index < this.tags.length ? this.tags[index] : 0;
  }

  /** Decodes a Utf8 or Unicode entry. */
  text(index: number): string {
    const { source, view } = this.reader;
    const start = this.offsets[index] + TEXT_HEADER;
    const length = view.getUint16(start - 2);
    if (this.tags[index] === Tag.Utf8) {
      const text = decodeModifiedUtf8(source, start, start + length);
      return text ?? this.fail(index, "the text is not valid Modified UTF-8");
    }
    const unit = (_: unknown, at: number): string =>
      String.fromCharCode(view.getUint16(start + 2 * at));
    return Array.from({ length }, unit).join("");
  }

  #recordSpans(index: number, size: number): void {
    const { reader } = this;
    const end = this.offsets[index] + size;
    reader.offset = this.offsets[index];
    reader.field(`constantPool[${index}]`, () => {
      const kind = Tag[reader.u8("tag")] as Kind;
      for (const [name, length] of LAYOUTS[kind])
        reader.take(length, name, length === 2 ? "u16" : undefined);
      if (reader.offset < end) reader.take(end - reader.offset, "value");
    });
  }
}
