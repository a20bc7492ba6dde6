const UNITS_PER_CALL = 1024;

/**
 * Decodes Modified UTF-8 and checks its spelling in one pass. Undefined unless the bytes are those
 * that an encoder would write: well formed, with no zero byte, and no long form but that of NUL.
 */
export function decodeUsualSpelling(
  bytes: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  const units = new Array<number>(Math.min(end - start, UNITS_PER_CALL));
  let text = "";
  for (let at = start; at < end;) {
    let count = 0;
    while (at < end && count < units.length) {
      let unit = bytes[at++];
      if (unit >= 0xe0) {
        if (unit >= 0xf0 || at + 2 > end) return undefined;
        if (!isTrailing(bytes[at]) || !isTrailing(bytes[at + 1])) return undefined;
        unit = ((unit & 0x0f) << 12) | ((bytes[at++] & 0x3f) << 6) | (bytes[at++] & 0x3f);
        if (unit < 0x800) return undefined;
      } else if (unit >= 0xc0) {
        if (at === end || !isTrailing(bytes[at])) return undefined;
        unit = ((unit & 0x1f) << 6) | (bytes[at++] & 0x3f);
        if (unit < 0x80 && unit !== 0) return undefined;
      } else if (unit >= 0x80 || unit === 0) return undefined;
      units[count++] = unit;
    }
    units.length = count;
    text += String.fromCharCode.apply(undefined, units);
  }
  return text;
}

function isTrailing(byte: number): boolean {
  return byte >> 6 === 2;
}
