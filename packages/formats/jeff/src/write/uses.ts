import type { Writer } from "@vm/binary";

/** The entries that a decoded file's uses named, one after another. */
export class RecordedUses {
  #count = 0;

  /** `name` is where the model has the positions. */
  constructor(
    writer: Writer,
    name: string,
    readonly positions: readonly number[] = [],
  ) {
    checkPositions(writer, name, positions);
  }

  /** The position for the next use, or -1. After an edit it may be that of another value. */
  next(): number {
    return this.positions.at(this.#count++) ?? -1;
  }

  /** The entry for the next use: the recorded one if it equals `first`, and else that. */
  choose<Entry>(
    entries: readonly Entry[],
    first: Entry,
    isEqual: (a: Entry, b: Entry) => boolean,
  ): Entry {
    const position = this.next();
    const recorded = position < 0 ? undefined : entries.at(position);
    return recorded !== undefined && isEqual(recorded, first) ? recorded : first;
  }
}

export function checkPositions(writer: Writer, name: string, positions: readonly number[]): void {
  writer.list(name, positions, (_, position) => {
    if (!Number.isInteger(position)) writer.expected("the position of an entry", position);
  });
}
