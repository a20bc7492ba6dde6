import { formatMessage } from "@vm/catalog";
import { isFramingError, type Message, type Side } from "@vm/link";
import { encodeText } from "../../parts/format.js";
import { bytesOf, type Heard } from "./listener.js";

/** What has not crossed the wire: a simulator's reason, or a control that was pressed. */
export interface Remark {
  from: "simulator" | "you";
  text: string;
  isProblem: boolean;
}

export type Entry = Heard | Remark;

/** Which entries a list shows. */
export interface Filter {
  /** What their text must hold, in any case. */
  text: string;
  onlyProblems: boolean;
}

/** The size of a list. */
export interface Tally {
  /** The rows that pass the filter. */
  shown: number;
  messages: number;
  problems: number;
  /** How many of the earliest entries have made room for later ones. */
  dropped: number;
  /** Changes whenever a row that has been fetched may be another one now. */
  edition: number;
}

/** An entry as one line of a list. */
export interface Row {
  /** Counted from 0, whatever the filter. */
  number: number;
  from: Entry["from"];
  offset?: number;
  text: string;
  /** The characters at the end that only its {@link Detail} has. */
  more: number;
  isProblem: boolean;
}

/** An entry in full. */
export interface Detail {
  from: Entry["from"];
  text: string;
  offset?: number;
  bytes?: Uint8Array;
  isMessage: boolean;
}

/** Each takes some hundred bytes of memory. */
export const MAX_ENTRIES = 1_000_000;
/** A browser is slow to lay out a screenful of much longer lines. */
const LONGEST_ROW = 4096;

let editions = 0;

function isProblem(entry: Entry): boolean {
  return "message" in entry ? isFramingError(entry.message) : entry.isProblem;
}

function textOf(entry: Entry): string {
  return "message" in entry ? formatMessage(entry.message) : entry.text;
}

/** A row puts an error into words, since its JSON starts with much else. */
function lineOf(entry: Entry): string {
  if (!("message" in entry && isFramingError(entry.message))) return textOf(entry);
  return `error (${entry.message.code}): ${entry.message.message}`;
}

/** The entries of a capture or a conversation, of which a page fetches those in view. */
export class Transcript {
  #entries: Entry[] = [];
  #dropped = 0;
  #messages = 0;
  #problems = 0;
  #edition = ++editions;
  #filter: Filter = { text: "", onlyProblems: false };
  /** The numbers of the entries that pass the filter, among the first `#searched`. */
  #matches: number[] = [];
  #searched = 0;

  /** How many entries it has ever been given. */
  get length(): number {
    return this.#dropped + this.#entries.length;
  }

  get last(): Entry | undefined {
    return this.#entries.at(-1);
  }

  add(entry: Entry): void {
    if (this.#entries.length === MAX_ENTRIES) {
      this.#dropped += this.#entries.splice(0, MAX_ENTRIES / 10).length;
      this.#startSearch();
    }
    this.#entries.push(entry);
    if (isProblem(entry)) this.#problems++;
    else if ("message" in entry) this.#messages++;
  }

  /** Sets the filter that {@link rows} counts by. */
  tally(filter: Filter): Tally {
    const text = filter.text.trim().toLowerCase();
    const { onlyProblems } = filter;
    if (text !== this.#filter.text || onlyProblems !== this.#filter.onlyProblems) {
      this.#filter = { text, onlyProblems };
      this.#startSearch();
    }
    for (; this.#searched < this.length; this.#searched++) {
      const entry = this.#entries[this.#searched - this.#dropped];
      if (onlyProblems && !isProblem(entry)) continue;
      if (text === "" || `${entry.from} ${lineOf(entry)}`.toLowerCase().includes(text))
        this.#matches.push(this.#searched);
    }
    return {
      shown: this.#matches.length,
      messages: this.#messages,
      problems: this.#problems,
      dropped: this.#dropped,
      edition: this.#edition,
    };
  }

  rows(start: number, count: number): Row[] {
    return this.#matches.slice(start, start + count).map((number) => {
      const entry = this.#entries[number - this.#dropped];
      const line = lineOf(entry);
      return {
        number,
        from: entry.from,
        offset: "message" in entry ? entry.offset : undefined,
        text: line.slice(0, LONGEST_ROW),
        more: Math.max(0, line.length - LONGEST_ROW),
        isProblem: isProblem(entry),
      };
    });
  }

  detail(number: number): Detail | undefined {
    const entry = this.#entryAt(number);
    if (!entry) return undefined;
    const detail = { from: entry.from, text: textOf(entry), isMessage: false };
    if (!("message" in entry)) return detail;
    return { ...detail, offset: entry.offset, bytes: bytesOf(entry), isMessage: !isProblem(entry) };
  }

  message(number: number): { from: Side; message: Message } {
    const entry = this.#entryAt(number);
    if (entry && "message" in entry) return entry;
    throw new Error("That message is no longer in the list.");
  }

  /** The rows that pass the filter, a line each. Without their sides they are what `vm decode` prints. */
  save(hasSides: boolean): Uint8Array {
    const lines = this.#matches.map((number) => {
      const entry = this.#entries[number - this.#dropped];
      return `${hasSides ? `${entry.from} ` : ""}${textOf(entry)}\n`;
    });
    return encodeText(lines.join(""));
  }

  #entryAt(number: number): Entry | undefined {
    return number < this.#dropped ? undefined : this.#entries.at(number - this.#dropped);
  }

  #startSearch(): void {
    this.#matches = [];
    this.#searched = this.#dropped;
    this.#edition = ++editions;
  }
}
