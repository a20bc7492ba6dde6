import { bigintFromBytes, bigintToBytes, type Reader, type Writer } from "@vm/binary";
import type { Sizes, Zarith } from "./model.js";

export const ZARITH_NAME = "_z";
/** A 64-bit machine writes the magnitude in whole limbs of this many bytes. */
const LIMB_SIZE = 8;
const MAX_LENGTH = 2 ** 22;

/** The bytes of the magnitude, as Zarith writes it: the lowest first. */
export function magnitudeOf({ value, length }: Zarith): Uint8Array {
  const used = value === 0n ? new Uint8Array() : bigintToBytes(value < 0n ? -value : value);
  const usual = LIMB_SIZE * Math.ceil(used.length / LIMB_SIZE);
  const bytes = new Uint8Array(length !== undefined && length >= used.length ? length : usual);
  bytes.set(used.reverse());
  return bytes;
}

/** In memory, a word with the sign and the size comes before the limbs. */
export function sizesOfZarith(block: Zarith): Sizes {
  const { length } = magnitudeOf(block);
  return [4 + 4 * Math.ceil(length / 4), 8 + 8 * Math.ceil(length / 8)];
}

export function readZarith(reader: Reader): Zarith {
  const start = reader.offset;
  const [sign, length] = [reader.u8(), reader.u32()];
  if (length > MAX_LENGTH && length <= reader.remaining)
    reader.fail("limit", `an integer of ${length} bytes passes the limit of ${MAX_LENGTH}`, start);
  const bytes = reader.bytes(length);
  const used = bytes.findLastIndex((byte) => byte !== 0) + 1;
  if (sign > (used === 0 ? 0 : 1)) reader.fail("invalid", `${sign} is not this Z.t's sign`, start);
  const magnitude = bigintFromBytes(bytes.reverse());
  const block: Zarith = { type: "zarith", value: sign === 1 ? -magnitude : magnitude };
  if (length !== LIMB_SIZE * Math.ceil(used / LIMB_SIZE)) block.length = length;
  return block;
}

/** Refuses a model from which {@link magnitudeOf} could not make a magnitude that we would read. */
export function checkZarith(writer: Writer, { value, length = 0 }: Zarith): void {
  if (typeof value !== "bigint") writer.expected("a bigint", value, "value");
  const magnitude = value < 0n ? -value : value;
  if (magnitude >> BigInt(8 * MAX_LENGTH) !== 0n)
    writer.fail(`an integer may have ${MAX_LENGTH} bytes`, "value");
  if (!Number.isInteger(length) || length < 0 || length > MAX_LENGTH)
    writer.expected(`0 to ${MAX_LENGTH}`, length, "length");
}

export function writeZarith(writer: Writer, block: Zarith): void {
  writer.u8(block.value < 0n ? 1 : 0);
  writer.sized32(() => writer.bytes(magnitudeOf(block)));
}
