import { decodeLatin1, decodeUtf8 } from "@vm/binary";

const SLOT_BITS = 12;
/** A slot has a name's bytes, and its size in the last. */
const SLOT_SIZE = 32;
/** 2³² divided by the golden ratio, which spreads any bits over the top ones. */
const SPREAD = 0x9e3779b1;

// Short ASCII names by a hash of their bytes. A few names make up most terms, so each is decoded
// once and then recognised. Every hit is compared in full, so no call can affect another's result.
const knownBytes = /* @__PURE__ */ new Uint8Array(SLOT_SIZE << SLOT_BITS);
const knownNames = /* @__PURE__ */ new Array<string>(1 << SLOT_BITS).fill("");

/** The name of an atom, or a key. Undefined if the bytes are to be UTF-8, and are not. */
export function decodeName(
  source: Uint8Array,
  start: number,
  end: number,
  isUtf8: boolean,
): string | undefined {
  const size = end - start;
  const ends = (source[start] << 6) ^ (source[end - 1] << 12);
  const inner = (source[start + (size >> 1)] << 18) ^ (source[start + (size >> 2)] << 24);
  const slot = Math.imul(size ^ ends ^ inner, SPREAD) >>> (32 - SLOT_BITS);
  const base = slot * SLOT_SIZE;
  if (knownBytes[base + SLOT_SIZE - 1] === size) {
    let index = 0;
    while (index < size && knownBytes[base + index] === source[start + index]) index++;
    if (index === size) return knownNames[slot];
  }
  return learn(source, start, end, isUtf8, slot);
}

function learn(
  source: Uint8Array,
  start: number,
  end: number,
  isUtf8: boolean,
  slot: number,
): string | undefined {
  const size = end - start;
  const text = decodeUtf8(source, start, end);
  // Only ASCII has a character for each byte, and means the same in both encodings.
  if (text?.length !== size) return isUtf8 ? text : decodeLatin1(source, start, end);
  if (size >= SLOT_SIZE) return text;
  const base = slot * SLOT_SIZE;
  for (let index = 0; index < size; index++) knownBytes[base + index] = source[start + index];
  knownBytes[base + SLOT_SIZE - 1] = size;
  return (knownNames[slot] = text);
}
