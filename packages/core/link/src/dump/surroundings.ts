import { spacesFor } from "./notation.js";

// What a terminal or a serial monitor puts around the bytes, and is copied with them.

/** A shell's prompt with the command that made a dump, or a named prompt that waits for the next. */
const PROMPT =
  /^(?:\S{0,200} ?[$#%>] .{0,500}?\b(?:xxd|hexdump|hd|od)\b.*|[\w.-]{1,64}@[\w.-]{1,64}[: ]\S{0,200} ?[$#%] ?)$/gm;
/** `12:34:56.789 -> ` as Arduino's monitor writes it, or a time in square brackets. */
const TIME =
  /^(?:\[(?:\d{4}-\d\d-\d\d[ T])?\d\d:\d\d:\d\d(?:[.,:]\d+)?\]|(?:\d{4}-\d\d-\d\d[ T])?\d\d:\d\d:\d\d\.\d+(?: ->|:)?)/gm;
/** Words and a colon, such as `Received:`. One letter is no hexadecimal digit, and no `=` follows. */
const LABEL = /^ *(?=[a-f]*[g-z])([a-z]+(?: [a-z]+){0,3}):(?=[ \t])(?![^=\n]{0,40}=)/gim;
/** What Markdown puts above and below a block of code. */
const FENCE = /^```\w* *$/gm;
/** Web pages and word processors put these in the place of a space. */
const ODD_SPACE = /[\u00a0\u2007\u2009\u202f]/g;

/** A text with only the bytes left in it, and a warning for each kind of thing that was taken out. */
export function withoutSurroundings(original: string): { text: string; warnings: string[] } {
  const warnings: string[] = [];
  let text = original.replace(ODD_SPACE, " ").replace(FENCE, "");
  const remove = (pattern: RegExp, replace: (found: string) => string, what: string): void => {
    const rest = text.replace(pattern, replace);
    if (rest !== text) warnings.push(`${what} was left out`);
    text = rest;
  };
  remove(PROMPT, () => "", "a shell's prompt");
  remove(TIME, spacesFor, "the time at the start of a line");
  // Different labels, such as TX and RX, mean different streams, which must not be joined.
  const labels = new Set(Array.from(text.matchAll(LABEL), ([, label]) => label));
  if (labels.size === 1) remove(LABEL, spacesFor, `the label "${[...labels][0]}:"`);
  return { text, warnings };
}
