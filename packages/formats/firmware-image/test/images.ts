import { readFileSync } from "node:fs";
import fc from "fast-check";

export const example = (name) =>
  new Uint8Array(readFileSync(new URL(`../examples/${name}`, import.meta.url)));

const digits = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase();
const sum = (bytes) => bytes.reduce((total, byte) => total + byte, 0);

/** A line of Intel HEX. */
export function ihex(type, offset, ...data) {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  return `:${digits([...bytes, -sum(bytes)])}\n`;
}

export const END = ":00000001FF\n";

/** An S-record, from the bytes of its address and data. */
export function srec(type, ...content) {
  const bytes = [content.length + 1, ...content];
  return `S${type}${digits([...bytes, ~sum(bytes)])}\n`;
}

/** Addresses just below a place where a format changes how it writes them. */
const nearEdge = (limit) =>
  fc
    .tuple(fc.constantFrom(0, 2 ** 16, 2 ** 20, 2 ** 24, 2 ** 31, 2 ** 32, limit), fc.nat(300))
    .map(([edge, before]) => Math.max(0, Math.min(edge, limit) - 1 - before));

/** Images with at least one byte, and with addresses below `limit`. */
export function images(limit = 2 ** 32) {
  const address = fc.oneof(nearEdge(limit), fc.integer({ min: 0, max: limit - 1 }));
  const piece = fc.tuple(address, fc.uint8Array({ minLength: 1, maxLength: 600, size: "max" }));
  const segments = fc.array(piece, { minLength: 1, maxLength: 6 }).map((pieces) => {
    const kept = [];
    for (const [address, data] of pieces.toSorted(([a], [b]) => a - b)) {
      const last = kept.at(-1);
      if (last && address <= last.address + last.data.length) continue;
      kept.push({ address, data: data.slice(0, limit - address) });
    }
    return kept;
  });
  const entry = address.map((value) => Math.max(value, 1));
  return fc.record({ segments, entry }, { requiredKeys: ["segments"], noNullPrototype: true });
}

export const recordOptions = fc.record(
  { recordSize: fc.integer({ min: 1, max: 250 }), lineEnding: fc.constantFrom("\n", "\r\n") },
  { requiredKeys: [] },
);
