import type { Bookmark, Moment } from "./journal.js";

/** A moment from which a replay can start. */
export interface Checkpoint extends Moment {
  snapshot: Uint8Array;
  bookmark: Bookmark;
}

const MAX_COUNT = 64;
/** The history is dropped in pieces of about this share of its limit. */
export const PIECE = 1 / 8;

/** The checkpoints up to the present, oldest first. History begins at the first. */
export class Checkpoints {
  #all: Checkpoint[];
  readonly #limit: number;

  /** `limit` is the bytes that they and the journal may take together. */
  constructor(first: Checkpoint, limit: number) {
    this.#all = [first];
    this.#limit = limit;
  }

  get first(): Checkpoint {
    return this.#all[0];
  }

  get last(): Checkpoint {
    return this.#all[this.#all.length - 1];
  }

  /** The bytes of all snapshots. */
  get size(): number {
    return this.#all.reduce((sum, { snapshot }) => sum + snapshot.length, 0);
  }

  add(checkpoint: Checkpoint): void {
    this.#all.push(checkpoint);
  }

  /** The last at or before a step. */
  before(steps: number): Checkpoint {
    return this.#all.findLast((each) => each.steps <= steps) ?? this.first;
  }

  /** Forgets those after a step, and returns the last of the rest. A replay makes them again. */
  rewind(steps: number): Checkpoint {
    this.#all.length = this.#all.findLastIndex((each) => each.steps <= steps) + 1;
    return this.last;
  }

  /** Drops checkpoints until they fit in `room` bytes. The first stays, so no history is lost. */
  thin(room: number): void {
    while (this.#all.length > MAX_COUNT || (this.#all.length > 1 && this.size > room)) {
      this.#all.splice(this.#leastUseful(), 1);
    }
  }

  /** Gives up the history before the second checkpoint. False if there is none. */
  dropFirst(): boolean {
    if (this.#all.length === 1) return false;
    this.#all.shift();
    return true;
  }

  /**
   * The one that leaves the shortest gap for its age, so that recent steps stay quick to reach.
   * A gap with much of the journal in it counts as long, since it could only be dropped whole.
   */
  #leastUseful(): number {
    const all = this.#all;
    let [found, least] = [all.length - 1, Infinity];
    for (let index = 1; index < all.length - 1; index++) {
      const [before, after] = [all[index - 1], all[index + 1]];
      const gap = (after.steps - before.steps) / (this.last.steps - before.steps + 1);
      const pieces = (after.bookmark.bytes - before.bookmark.bytes) / (PIECE * this.#limit);
      if (gap + pieces < least) [found, least] = [index, gap + pieces];
    }
    return found;
  }
}
