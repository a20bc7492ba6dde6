/** An integer of more bits is printed in base 16, since its decimal digits take seconds to find. */
export const MAX_DECIMAL_BITS = 2 ** 19;

/** An integer's decimal digits, or past {@link MAX_DECIMAL_BITS} its hexadecimal ones after `0x`. */
export function formatBigint(value: bigint): string {
  const magnitude = value < 0n ? -value : value;
  if (BigInt.asUintN(MAX_DECIMAL_BITS, magnitude) === magnitude) return String(value);
  return `${value < 0n ? "-" : ""}0x${magnitude.toString(16)}`;
}
