const SLOT_COUNT = 256;
/** The most bytes that a known key has, with its tag and length. */
export const KEY_SIZE = 32;

// The encodings of recent keys. Objects of one shape come again and again, and copying a key four
// bytes at a time is quicker than reading its characters.
const keys = /* @__PURE__ */ new Array<string | undefined>(SLOT_COUNT).fill(undefined);
const sizes = /* @__PURE__ */ new Uint8Array(SLOT_COUNT);
const words = /* @__PURE__ */ new Int32Array((SLOT_COUNT * KEY_SIZE) / 4);

/** A key's place in its object and that object's depth tell keys apart without reading them. */
export function slotOf(key: string, index: number, depth: number): number {
  return (key.length * 17 + index * 5 + depth * 67) & (SLOT_COUNT - 1);
}

/** Writes a key if it is known, and returns its size, or else 0. It needs {@link KEY_SIZE} bytes. */
export function recallKey(slot: number, key: string, view: DataView, start: number): number {
  if (keys[slot] !== key) return 0;
  const size = sizes[slot];
  for (let at = 0; at < size; at += 4) {
    view.setInt32(start + at, words[(slot * KEY_SIZE + at) >> 2], true);
  }
  return size;
}

/** Notes the bytes that a key has just been written as. */
export function learnKey(
  slot: number,
  key: string,
  view: DataView,
  start: number,
  size: number,
): void {
  if (size > KEY_SIZE) return;
  keys[slot] = key;
  sizes[slot] = size;
  for (let at = 0; at < size; at += 4) {
    words[(slot * KEY_SIZE + at) >> 2] = view.getInt32(start + at, true);
  }
}
