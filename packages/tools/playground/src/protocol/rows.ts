import { useRef, useState } from "preact/hooks";
import type { Row, Tally } from "../worker/protocol/transcript.js";

interface Block {
  edition: number;
  /** How many rows were asked for. The last block of a list that grows is asked for again. */
  size: number;
  rows: Row[];
}

const BLOCK_SIZE = 64;
const MOST_BLOCKS = 16;

/** Gives a list's rows by their index, and fetches those that it lacks. */
export function useRows(
  fetch: (start: number, count: number) => Promise<Row[]>,
  tally: Tally | undefined,
): (index: number) => Row | undefined {
  const blocks = useRef(new Map<number, Block>()).current;
  const [, setArrivals] = useState(0);

  return (index) => {
    if (!tally || index >= tally.shown) return undefined;
    const start = index - (index % BLOCK_SIZE);
    const size = Math.min(BLOCK_SIZE, tally.shown - start);
    let block = blocks.get(start);
    if (block?.edition !== tally.edition || block.size < size) {
      // The old rows stay in view for the moment that the new ones take, so that nothing flickers.
      const asked = (block = { edition: tally.edition, size, rows: block?.rows ?? [] });
      void fetch(start, size).then((rows) => {
        asked.rows = rows;
        setArrivals((count) => count + 1);
      });
    }
    // The block that was used longest ago is the first in the map.
    blocks.delete(start);
    blocks.set(start, block);
    if (blocks.size > MOST_BLOCKS) blocks.delete([...blocks.keys()][0]);
    return block.rows.at(index - start);
  };
}
