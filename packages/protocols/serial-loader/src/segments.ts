import { EncodeError, toBytes, type BytesLike } from "@vm/binary";
import { encode } from "./encode.js";
import { ERASED } from "./packet.js";

/** Bytes, and where they go. The segments of `@vm/firmware-image` have this shape. */
export interface Segment {
  /** The address of the first byte. */
  address: number;
  /** The bytes. */
  data: BytesLike;
}

/** What one download loads. */
export interface Stretch {
  address: number;
  data: Uint8Array;
}

const ADDRESS_SPACE = 2 ** 32;

/**
 * The downloads for some segments, by rising address. Throws an `EncodeError` unless all can be
 * sent. A download erases whole pages, so segments that share a page go as one, with erased bytes
 * between them.
 */
export function planDownloads(segments: readonly Segment[], pageSize: number): Stretch[] {
  if (!(Number.isInteger(pageSize) && pageSize > 0))
    throw new EncodeError("pageSize", `expected 1 or more, found ${pageSize}`);
  const pageOf = (address: number): number => Math.floor(address / pageSize);
  const groups: Stretch[][] = [];
  let end = -Infinity;
  for (const stretch of check(segments)) {
    const { address } = stretch;
    if (address < end)
      throw new EncodeError("address", `two segments overlap at 0x${address.toString(16)}`);
    if (pageOf(address) > pageOf(end - 1)) groups.push([]);
    groups[groups.length - 1].push(stretch);
    end = endOf(stretch);
  }
  if (groups.length === 0) throw new EncodeError("image", "the image is empty");
  return groups.map(join);
}

function check(segments: readonly Segment[]): Stretch[] {
  const stretches = segments.map(({ address, data }) => ({ address, data: toBytes(data) }));
  for (const stretch of stretches) {
    encode({ type: "download", address: stretch.address, size: stretch.data.length });
    if (endOf(stretch) > ADDRESS_SPACE)
      throw new EncodeError("address", "the image would pass 2^32");
  }
  return stretches.filter(({ data }) => data.length > 0).sort((a, b) => a.address - b.address);
}

function join(group: Stretch[]): Stretch {
  if (group.length === 1) return group[0];
  const { address } = group[0];
  const data = new Uint8Array(endOf(group[group.length - 1]) - address).fill(ERASED);
  for (const part of group) data.set(part.data, part.address - address);
  return { address, data };
}

function endOf({ address, data }: Stretch): number {
  return address + data.length;
}
