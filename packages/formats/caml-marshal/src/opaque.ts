import { DecodeError, decodeLatin1, Reader } from "@vm/binary";
import { BLOCKS, Code, DIGEST_SIZE, FLOATS_BIG, FLOATS_LITTLE, HIGHEST_TAG } from "./codes.js";
import { INTEGERS, SHARED, SIZE_UNIT, STRINGS, Tally, type Ladder } from "./codes.js";
import { isCustomCode, readCustom, sizesOf } from "./custom.js";
import type { Header } from "./header.js";
import type { CustomCodec } from "./model.js";

// No custom block states its payload's length: the sizes after its name are those in memory. But
// the header says where the data ends, and how many objects and words it has. So the length is
// known if there is just one place from which the rest of the data reads as the fields that are
// still missing, with just the objects and words that are still missing.

/** So many bytes may follow the start of an unknown payload that is not the last thing. */
const MAX_SEARCHED = 2 ** 20;
const IDENTIFIER = /^[!-~]+\0/;
const LONGEST_IDENTIFIER = 256;
const LADDERS = [INTEGERS, SHARED, STRINGS, BLOCKS, FLOATS_BIG, FLOATS_LITTLE];

/** What a stretch of codes holds. */
class Stretch extends Tally {
  /** How many fields of earlier blocks it fills. */
  values = 1;
  /** The offset after its first code. */
  next = 0;
}

/**
 * The length of the unknown payload at the reader's offset, if only one is possible. `missing`
 * fields follow it, and `tally` counts what has been read, with the block itself.
 */
export function findPayloadLength(
  reader: Reader,
  header: Header,
  codecs: readonly CustomCodec[],
  tally: Tally,
  missing: number,
): number | undefined {
  if (header.kind === "compressed" || reader.remaining > MAX_SEARCHED) return undefined;
  const data = reader.source.subarray(reader.offset, reader.end);
  const scanner = new Scanner(data, header, codecs);
  const fits = (rest: Stretch): boolean =>
    rest.values === missing &&
    (header.objects === 0 || tally.objects + rest.objects === header.objects) &&
    (header.words32 === undefined || tally.words32 + rest.words32 === header.words32) &&
    tally.words64 + rest.words64 === header.words64;

  const rests = new Array<Stretch | undefined>(data.length + 1);
  rests[data.length] = Object.assign(new Stretch(), { values: 0 });
  const lengths: number[] = [];
  for (let offset = data.length - 1; offset >= 0; offset--) {
    const rest = scanner.codeAt(offset);
    if (scanner.isLost) return undefined;
    const after = rest && rest.next <= data.length ? rests[rest.next] : undefined;
    if (!rest || !after || rest.values + after.values < 1) continue;
    rest.values += after.values;
    rest.objects += after.objects;
    rest.words32 += after.words32;
    rest.words64 += after.words64;
    rests[offset] = rest;
    if (fits(rest)) lengths.push(offset);
  }
  return lengths.length === 1 ? lengths[0] : undefined;
}

/** Says what a code would be if one began at an offset, and builds no value. */
class Scanner {
  /** Whether it has met what may be a second unknown block, after which nothing is certain. */
  isLost = false;
  /** Real custom blocks do not overlap. This bounds the work on what only looks like them. */
  #customBytes: number;

  constructor(
    private readonly data: Uint8Array,
    private readonly header: Header,
    private readonly codecs: readonly CustomCodec[],
  ) {
    this.#customBytes = 2 * data.length;
  }

  codeAt(offset: number): Stretch | undefined {
    const code: Code = this.data[offset];
    if (isCustomCode(code)) return this.#custom(code, offset + 1);
    const stretch = new Stretch();
    stretch.next = offset + 1;
    if (code >= Code.SmallBlock) return this.#counted(stretch, BLOCKS, (code >> 4) & 7);
    if (code >= Code.SmallInt) return stretch;
    if (code >= Code.SmallString) return this.#counted(stretch, STRINGS, code - Code.SmallString);
    if (code === Code.FloatBig || code === Code.FloatLittle)
      return this.#counted(stretch, FLOATS_BIG, 1);
    if (code === Code.CodePointer)
      return Object.assign(stretch, { next: offset + 5 + DIGEST_SIZE });
    if (code === Code.Infix) return Object.assign(stretch, { next: offset + 5, values: 0 });
    for (const ladder of LADDERS) {
      const size = ladder.find((step) => step[0] === code)?.[1];
      if (size === undefined) continue;
      stretch.next += size;
      const bytes = this.data.subarray(offset + 1, stretch.next);
      const number = bytes.reduce((sum, byte) => sum * 256 + byte, 0);
      if (ladder !== BLOCKS) return this.#counted(stretch, ladder, number);
      if (number % 256 > HIGHEST_TAG) return undefined;
      return this.#counted(stretch, BLOCKS, Math.floor(number / SIZE_UNIT));
    }
    return undefined;
  }

  /** Adds what the number in or after a code announces. */
  #counted(stretch: Stretch, kind: Ladder, number: number): Stretch | undefined {
    if (kind === SHARED) return number > 0 && number <= this.header.objects ? stretch : undefined;
    if (kind === STRINGS) {
      stretch.addString(number);
      stretch.next += number;
    } else if (kind === BLOCKS) {
      if (number > 0) stretch.add(number, number);
      stretch.values -= number;
    } else if (kind !== INTEGERS) {
      stretch.add(2 * number, number);
      stretch.next += 8 * number;
    }
    return stretch;
  }

  #custom(code: Code, start: number): Stretch | undefined {
    const { data } = this;
    if (!IDENTIFIER.test(decodeLatin1(data.subarray(start, start + LONGEST_IDENTIFIER))))
      return undefined;
    const reader = Object.assign(new Reader(data), { offset: start });
    const stretch = new Stretch();
    try {
      stretch.addCustom(sizesOf(readCustom(reader, code, this.codecs)));
      return Object.assign(stretch, { next: reader.offset });
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      if (error.code === "unsupported") this.isLost = true;
      return undefined;
    } finally {
      this.#customBytes -= reader.offset - start;
      if (this.#customBytes < 0) this.isLost = true;
    }
  }
}
