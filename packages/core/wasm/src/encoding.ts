/** Appends an unsigned LEB128 number of up to 32 bits. */
export function pushUnsigned(bytes: number[], value: number): void {
  for (; value >= 0x80; value >>>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value);
}

/** Appends a signed LEB128 number. */
export function pushSigned(bytes: number[], value: bigint): void {
  for (; value < -0x40n || value >= 0x40n; value >>= 7n) bytes.push(Number(value & 0x7fn) | 0x80);
  bytes.push(Number(value & 0x7fn));
}

/** Appends a count, then each item. */
export function pushVector<T>(bytes: number[], items: readonly T[], push: (item: T) => void): void {
  pushUnsigned(bytes, items.length);
  for (const item of items) push(item);
}

/** Appends a size, then the bytes. */
export function pushSized(bytes: number[], content: readonly number[]): void {
  pushVector(bytes, content, (byte) => bytes.push(byte));
}
