// Items, in nested lists, from which a file is laid out. A value may be a function, for one that is
// known only once everything has its place.

export const number = (size, value) => ({ size, alignment: size, value });
export const u8 = (value) => number(1, value);
export const u16 = (value) => number(2, value);
export const u32 = (value) => number(4, value);
export const raw = (bytes) => [...bytes].map(u8);
export const pad = (alignment) => ({ size: 0, alignment });

/** Items that an offset can name. `at` is where they went. */
export const placed = (alignment, items = []) => ({ size: 0, alignment, items });

export function string(text) {
  const bytes = new TextEncoder().encode(text);
  return [u16(bytes.length), raw(bytes)];
}

export function real(size, value) {
  const bytes = Buffer.alloc(size);
  if (size === 4) bytes.writeFloatBE(value);
  else bytes.writeDoubleBE(value);
  const usual = size === 4 ? 0x7fc00000n : 0x7ff8000000000000n;
  const bits =
    value.nanBits ?? (Number.isNaN(value) ? usual : BigInt(`0x${bytes.toString("hex")}`));
  return { ...number(size, bits), isReal: true };
}

function* flatten(item) {
  if (Array.isArray(item)) {
    for (const inner of item) yield* flatten(inner);
  } else if (item) {
    yield item;
    yield* flatten(item.items);
  }
}

export function layOut(tree, { integers, floats }) {
  const items = [...flatten(tree)];
  let length = 0;
  for (const item of items) {
    item.at = Math.ceil(length / item.alignment) * item.alignment;
    length = item.at + item.size;
  }
  const file = new Uint8Array(length);
  for (const { at, size, value, isReal } of items.filter(({ size }) => size > 0)) {
    const bits = BigInt.asUintN(8 * size, BigInt(typeof value === "function" ? value() : value));
    const bytes = [...Buffer.from(bits.toString(16).padStart(2 * size, "0"), "hex")];
    const order = isReal ? floats : integers;
    if (order.startsWith("little")) bytes.reverse();
    if (size === 8 && order.endsWith("swapped")) bytes.push(...bytes.splice(0, 4));
    file.set(bytes, at);
  }
  return file;
}
