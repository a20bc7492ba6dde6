import type { MappableOptions } from "./options.js";

/** Which field of a file a piece of its listing shows. */
export interface Place {
  /** The index in the listing of the piece's first character. */
  start: number;
  /** The index just after its last character. */
  end: number;
  /** The path of the field's span, such as `methods[3].code[7]`. */
  path: string;
  /** The path of the last field, if the piece stands for several in a row. */
  through?: string;
  /** The bytes that it shows, counted from the field's first, if it does not show them all. */
  part?: { offset: number; length: number };
  /** The name of the function that begins with this field, in a list of instructions. */
  opens?: string;
}

/** Where places go: an array, or anything else that takes them one by one. */
export interface Places {
  /** Takes the next. */
  push(place: Place): unknown;
}

/** The option that every `disassemble` takes. */
export interface PlaceOptions extends MappableOptions {
  /** An array to fill with the place of each piece of the listing, in the order of the text. */
  places?: Places;
}

/** A line of a listing: plain text, or text with the field that it shows. */
export type Line = string | (Omit<Place, "start" | "end"> & { text: string });

const BATCH_SIZE = 512;

/** Ends each line with a line feed, and joins them. A line's place leaves out its indentation. */
export function joinLines(lines: Iterable<Line>, places?: Places): string {
  const texts: string[] = [];
  let [joined, length] = ["", 0];
  for (const line of lines) {
    const text = typeof line === "string" ? line : line.text;
    if (typeof line !== "string") places?.push(placeOf(line, length));
    // Joined in batches, the lines of a large file take a fraction of the memory.
    if (texts.push(text) === BATCH_SIZE) joined += `${texts.splice(0).join("\n")}\n`;
    length += text.length + 1;
  }
  texts.push("");
  return joined + texts.join("\n");
}

/** The place of a line that starts at an index of its listing. */
export function placeOf(line: Exclude<Line, string>, index: number): Place {
  const { text, path, through, part, opens } = line;
  const start = index + Math.max(0, text.search(/\S/));
  const place: Place = { start, end: index + text.length, path };
  if (through !== undefined) place.through = through;
  if (part) place.part = part;
  if (opens !== undefined) place.opens = opens;
  return place;
}
