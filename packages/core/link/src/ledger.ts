/** The replies that one request may still get. */
export interface Expected {
  /** What they have in common, which is all that tells them from the replies to others. */
  readonly kind: string;
  /** The most that can still come. */
  possible: number;
  /** Whether the last try has had no reply. */
  isAwaited: boolean;
  /** Whether a reply may still be on its way even so, as after a second try. */
  isDoubtful: boolean;
}

/** A request's oldest replies, and the oldest requests, are given up for lost past these. */
const MOST_REPLIES = 1024;
const MOST_REQUESTS = 64;

/**
 * Which replies may still come, in their order. No protocol here numbers its messages, but a wire
 * keeps their order: a reply is put down to the oldest request that it could answer, and shows that
 * nothing more will come for those before that. So a reply is never taken for a later request's.
 */
export class Ledger {
  /** The oldest first. */
  readonly entries: Expected[] = [];

  /** `copies` is how often one reply can arrive. */
  constructor(private readonly copies: number) {}

  /** Makes a request's entry. With `isShared`, a reply to the last one of its kind serves it too. */
  open(kind: string, isShared: boolean): Expected {
    const last = this.entries.at(-1);
    if (isShared && last?.kind === kind) return last;
    const entry = { kind, possible: 0, isAwaited: false, isDoubtful: false };
    if (this.entries.push(entry) > MOST_REQUESTS) this.entries.shift();
    return entry;
  }

  /** Notes one try of a request. */
  noteTry(entry: Expected): void {
    entry.isDoubtful ||= entry.isAwaited;
    entry.isAwaited = true;
    entry.possible = Math.min(MOST_REPLIES, entry.possible + this.copies);
  }

  /** Notes a reply, and says whose it is. Undefined if no request can have it. */
  noteReply(kind: string): Expected | undefined {
    const index = this.entries.findIndex((entry) => entry.kind === kind && entry.possible > 0);
    if (index < 0) return undefined;
    this.entries.splice(0, index);
    this.noteAnswer(this.entries[0]);
    return this.entries[0];
  }

  /** Notes that a request has had a reply, which may have been of no kind. */
  noteAnswer(entry: Expected): void {
    entry.isAwaited = false;
    entry.possible = Math.max(0, entry.possible - 1);
  }
}

/** Whether a late reply has to be reckoned with, and not only a copy of one that has come. */
export function isUnsettled({ isAwaited, isDoubtful }: Expected): boolean {
  return isAwaited || isDoubtful;
}
