/** The `width` bits of a 32-bit word that start at bit `low`, where bit 0 is least significant. */
export function bitField(word: number, low: number, width: number): number {
  return (word << (32 - low - width)) >>> (32 - width);
}

/** Reads the low `width` bits of a value, 1 to 32, as two's complement. */
export function signExtend(value: number, width: number): number {
  return (value << (32 - width)) >> (32 - width);
}

/** The bytes to add to `length` to reach a multiple of `alignment`. */
export function paddingFor(length: number, alignment: number): number {
  return (alignment - (length % alignment)) % alignment;
}

/** The number from `min` to `max` that is nearest to a value. */
export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}
