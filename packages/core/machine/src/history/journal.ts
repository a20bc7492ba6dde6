import { Tape } from "./tape.js";

/**
 * A point of a run. A machine's clock may move while it takes no step, so a count of steps is not
 * enough: the horizon says how far the clock has been let go since the last step or change.
 */
export interface Moment {
  steps: number;
  horizon: number;
}

/** The horizon of a machine that has not been run since it was made or changed. */
export const NOT_RUN = -Infinity;

/** Something that was done to the machine from outside, or else the furthest that it has come. */
export interface Entry extends Moment {
  /** Does it again. Absent for the furthest point. */
  redo?: () => void;
  /** Whether `redo` replaces the whole state, so that it does not matter what came before. */
  isSnapshot?: boolean;
  /** How many bytes it keeps. */
  size: number;
}

/** A place in a journal. */
export interface Bookmark {
  /** How many entries were ever before it. */
  entries: number;
  positions: Map<Tape, number>;
  /** How many bytes were ever before it. */
  bytes: number;
}

/** About what an entry and its function take in memory. */
const ENTRY_SIZE = 320;

/** All that has entered a machine, and how much of it the machine has now been given. */
export class Journal {
  /** The host's answers to questions. They are of one particular past. */
  readonly answers = new Tape();
  /** The items of each stream, which are the same whatever the guest does. */
  readonly #streams = new Map<string, Tape>();
  readonly #tapes = [this.answers];
  #entries: Entry[] = [];
  /** How many entries have been dropped from the front, and the index of the next one in the rest. */
  #dropped = 0;
  #next = 0;
  /** The bytes of the entries before the next, and of all entries, the dropped ones included. */
  #pastBytes = 0;
  #allBytes = 0;

  /** The next entry to replay. Undefined if the machine is as far as it has ever been. */
  get upcoming(): Entry | undefined {
    return this.#entries.at(this.#next);
  }

  /** The last entry to replay. Undefined if the machine is as far as it has ever been. */
  get furthest(): Entry | undefined {
    return this.upcoming && this.#entries.at(-1);
  }

  /** How many bytes have ever been recorded before the present place. */
  get bytesBefore(): number {
    return this.#tapes.reduce((sum, tape) => sum + tape.position, this.#pastBytes);
  }

  /** How many bytes have ever been recorded. */
  get bytesInAll(): number {
    return this.#tapes.reduce((sum, tape) => sum + tape.end, this.#allBytes);
  }

  stream(name: string): Tape {
    let tape = this.#streams.get(name);
    if (!tape) {
      this.#streams.set(name, (tape = new Tape()));
      this.#tapes.push(tape);
    }
    return tape;
  }

  /** Adds what has just been done, in place of whatever came after this point before. */
  add(entry: Entry): void {
    this.dropFuture();
    this.#entries.push(entry);
    this.#next++;
    this.#allBytes = this.#pastBytes += ENTRY_SIZE + entry.size;
  }

  /** Notes how far the machine has come, before it is taken back. */
  noteFurthest(moment: Moment): void {
    if (!this.upcoming) this.#entries.push({ ...moment, size: 0 });
  }

  /** Moves past the upcoming entry. */
  pass(): void {
    const { redo, size } = this.#entries[this.#next];
    if (!redo) return void this.#entries.pop();
    this.#next++;
    this.#pastBytes += ENTRY_SIZE + size;
  }

  /** Input that has been taken from the host stays, since the host will not give it again. */
  dropFuture(): void {
    this.#entries.length = this.#next;
    this.#allBytes = this.#pastBytes;
    this.answers.dropRest();
  }

  dropBefore({ entries, positions }: Bookmark): void {
    this.#entries = this.#entries.slice(entries - this.#dropped);
    this.#next -= entries - this.#dropped;
    this.#dropped = entries;
    for (const [tape, position] of positions) tape.dropBefore(position);
  }

  bookmark(): Bookmark {
    return {
      entries: this.#dropped + this.#next,
      positions: new Map(this.#tapes.map((tape) => [tape, tape.position])),
      bytes: this.bytesBefore,
    };
  }

  returnTo({ entries, positions, bytes }: Bookmark): void {
    this.#next = entries - this.#dropped;
    this.#pastBytes = bytes;
    for (const tape of this.#tapes) {
      tape.position = positions.get(tape) ?? 0;
      this.#pastBytes -= tape.position;
    }
  }
}
