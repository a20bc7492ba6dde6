import { parseBytes, type Extent, type Outline } from "@vm/catalog";
import { encodeText } from "../../parts/format.js";

/** What to look for, and where. `text`, `hex` and `offset` are three ways to look in the bytes. */
export interface Query {
  among: "fields" | "listing" | "text" | "hex" | "offset";
  text: string;
}

/** A node, some characters of the listing, or some bytes. */
export type Match = { id: string } | { characters: Extent } | { bytes: Extent };

/** How far a search has come. */
export interface Progress {
  count: number;
  /** `paused` has found plenty, and goes on when a later match is asked for. */
  state: "searching" | "paused" | "done";
  /** The one that was asked for, once it is found. */
  match?: Match;
}

/** A search works for so many milliseconds, and then lets other requests in. */
const SLICE = 40;
const MATCHES_AHEAD = 1000;

/** A search that goes on bit by bit, since a large file has millions of fields. */
export class Search {
  readonly #found: Match[] = [];
  readonly #matches: Iterator<Match | undefined>;
  #isDone = false;

  constructor(
    outline: Outline,
    readonly query: Query,
  ) {
    this.#matches = matchesOf(outline, query);
  }

  /** Goes on for a moment, and gives the match at an index if it has been found. */
  advance(index: number): Progress {
    const found = this.#found;
    const enough = MATCHES_AHEAD * (1 + Math.floor((index + 1) / MATCHES_AHEAD));
    const deadline = performance.now() + SLICE;
    while (!this.#isDone && found.length < enough && performance.now() < deadline) {
      const next = this.#matches.next();
      if (next.done) this.#isDone = true;
      else if (next.value) found.push(next.value);
    }
    const state = this.#isDone ? "done" : found.length < enough ? "searching" : "paused";
    return { count: found.length, state, match: found.at(index) };
  }
}

function matchesOf(outline: Outline, { among, text }: Query): Iterator<Match | undefined> {
  const { bytes } = outline;
  switch (among) {
    case "fields":
      return findNodes(outline, text);
    case "listing":
      return findText(outline, text);
    case "text":
      return findBytes(bytes, encodeText(text));
    case "hex":
      return findBytes(bytes, parseBytes(text.trim()) ?? refuse("Give pairs of hex digits."));
    case "offset": {
      if (!/^\s*(\d+|0x[\da-f]+)\s*$/i.test(text)) refuse("Give a number, with 0x if it is hex.");
      if (Number(text) >= bytes.length) refuse(`The file has ${bytes.length} bytes.`);
      return [{ bytes: { offset: Number(text), length: 1 } }].values();
    }
  }
}

function* findNodes(outline: Outline, text: string): Generator<Match | undefined> {
  for (const id of outline.search(text)) yield id === undefined ? id : { id };
}

function* findText({ listing }: Outline, text: string): Generator<Match> {
  if (!listing || listing instanceof Error) return;
  // Columns are padded, so one space stands for any number.
  const pattern = text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replace(/ +/g, "[ \\t]+");
  for (const { index, 0: found } of listing.text.matchAll(new RegExp(pattern, "gi")))
    yield { characters: { offset: index, length: found.length } };
}

function* findBytes(bytes: Uint8Array, wanted: Uint8Array): Generator<Match> {
  const { length } = wanted;
  for (let at = bytes.indexOf(wanted[0]); at >= 0; at = bytes.indexOf(wanted[0], at + 1)) {
    let same = 1;
    while (same < length && bytes[at + same] === wanted[same]) same++;
    if (same === length) yield { bytes: { offset: at, length } };
  }
}

function refuse(reason: string): never {
  throw new Error(reason);
}
