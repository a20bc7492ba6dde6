const ARGUMENTS_PER_CALL = 4096;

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

/** Appends a signed LEB128 of 32 bits, which needs no `bigint`. */
export function pushSigned32(bytes: number[], value: number): void {
  for (; value < -0x40 || value >= 0x40; value >>= 7) bytes.push((value & 0x7f) | 0x80);
  bytes.push(value & 0x7f);
}

/** Appends a count, then each item. */
export function pushVector<T>(bytes: number[], items: readonly T[], push: (item: T) => void): void {
  pushUnsigned(bytes, items.length);
  for (const item of items) push(item);
}

/** Appends a size, then the bytes. */
export function pushSized(bytes: number[], content: readonly number[]): void {
  pushUnsigned(bytes, content.length);
  for (let at = 0; at < content.length; at += ARGUMENTS_PER_CALL)
    bytes.push(...content.slice(at, at + ARGUMENTS_PER_CALL));
}
