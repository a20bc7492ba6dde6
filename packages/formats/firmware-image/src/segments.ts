import { endOf, type Segment } from "./image.js";

/** Bytes at an address, as a file or a caller has given them. */
export interface Piece {
  address: number;
  data: Uint8Array;
}

/**
 * Sorts pieces, joins those that touch, and copies their bytes. Of two that overlap, `refuse` is
 * given the one that starts inside the other first.
 */
export function joinPieces<Given extends Piece>(
  pieces: readonly Given[],
  refuse: (piece: Given, other: Given) => never,
): Segment[] {
  const sorted = pieces.filter(({ data }) => data.length > 0).sort((a, b) => a.address - b.address);
  const runs: Given[][] = [];
  for (const [index, piece] of sorted.entries()) {
    const free = index === 0 ? -1 : endOf(sorted[index - 1]);
    if (piece.address < free) refuse(piece, sorted[index - 1]);
    if (piece.address === free) runs[runs.length - 1].push(piece);
    else runs.push([piece]);
  }
  return runs.map((run) => flatten(run, 0));
}

/** One segment from the first piece to the last, with `fill` between them. They must be in order. */
export function flatten(pieces: readonly Piece[], fill: number): Segment {
  const { address } = pieces[0];
  const data = new Uint8Array(endOf(pieces[pieces.length - 1]) - address);
  if (fill !== 0) data.fill(fill);
  for (const piece of pieces) data.set(piece.data, piece.address - address);
  return { address, data };
}
