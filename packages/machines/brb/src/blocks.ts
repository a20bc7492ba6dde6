/** An instruction, as far as control flow is concerned. */
export interface Flow {
  /** The indices that it can jump to. */
  jumps: readonly number[];
  /** Whether control can go on to the next instruction. */
  continues: boolean;
}

/** A run of instructions that is entered only at its start and left only at its end. */
export interface Block {
  start: number;
  /** The index after its last instruction. */
  end: number;
  successors: number[];
  predecessors: number[];
}

/** Splits a function into basic blocks. A jump past the last instruction has no successor. */
export function findBlocks(flows: readonly Flow[]): { blocks: Block[]; blockOf: Int32Array } {
  const isLeader = new Uint8Array(flows.length + 1);
  flows.forEach(({ jumps, continues }, index) => {
    for (const target of jumps) isLeader[target] = 1;
    if (jumps.length > 0 || !continues) isLeader[index + 1] = 1;
  });

  const blocks: Block[] = [];
  const blockOf = new Int32Array(flows.length);
  for (let start = 0, end = 1; start < flows.length; start = end++) {
    while (end < flows.length && !isLeader[end]) end++;
    blockOf.fill(blocks.length, start, end);
    blocks.push({ start, end, successors: [], predecessors: [] });
  }

  blocks.forEach(({ end, successors }, index) => {
    const { jumps, continues } = flows[end - 1];
    for (const target of continues ? [...jumps, end] : jumps) {
      if (target === flows.length) continue;
      successors.push(blockOf[target]);
      blocks[blockOf[target]].predecessors.push(index);
    }
  });
  return { blocks, blockOf };
}
