/** So few bits to a word keep it a small integer in every engine. */
const WORD_BITS = 16;
const WORD_SHIFT = 4;

interface Branch {
  pc: number;
  target: number;
}

/** Where the instructions of one method start, and where its branches go. */
export class Targets {
  /** A bit for each offset. A plain array is much quicker to make than a typed one. */
  readonly #starts: number[];
  readonly #branches: Branch[] = [];
  #lastStart = -1;
  /** Whether an attribute has an offset beyond the last instruction that is no range's true end. */
  isOverrun = false;

  constructor(readonly length: number) {
    const starts = (this.#starts = new Array<number>((length >> WORD_SHIFT) + 1));
    for (let word = 0; word < starts.length; word++) starts[word] = 0;
  }

  addStart(pc: number): void {
    this.#starts[pc >> WORD_SHIFT] |= 1 << (pc & (WORD_BITS - 1));
    this.#lastStart = pc;
  }

  /** Notes an attribute's offset of an instruction. */
  notePc(pc: number): void {
    if (pc >= this.length) this.isOverrun = true;
  }

  /** Notes an attribute's end of a range. */
  noteEnd(end: number): void {
    if (end > this.#lastStart && end !== this.length) this.isOverrun = true;
  }

  /** Returns the branch's target. */
  addBranch(pc: number, distance: number): number {
    const target = pc + distance;
    this.#branches.push({ pc, target });
    return target;
  }

  isStart(pc: number): boolean {
    if (pc < 0 || pc >= this.length) return false;
    return (this.#starts[pc >> WORD_SHIFT] & (1 << (pc & (WORD_BITS - 1)))) !== 0;
  }

  /** The first branch to where no instruction starts. */
  findStrayBranch(): Branch | undefined {
    for (const branch of this.#branches) if (!this.isStart(branch.target)) return branch;
    return undefined;
  }
}
