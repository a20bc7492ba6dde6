import { decodeLatin1 } from "@vm/binary";
import type { Integer, Term } from "./model.js";

/** What Erlang's `~p` takes for text in a list. */
export const PRINTABLE_LATIN1 = /^[ -~\xa0-\xff\b\t\n\v\f\r\x1b]+$/; // eslint-disable-line no-control-regex

/** The text of a list whose elements are all printable Latin-1 characters. */
export function printableText(elements: Term[]): string | undefined {
  const isByte = (term: Term): term is Integer =>
    term.type === "integer" && term.value >= 0 && term.value <= 0xff;
  if (elements.length === 0 || !elements.every(isByte)) return undefined;
  const bytes = new Uint8Array(elements.length);
  elements.forEach(({ value }, index) => (bytes[index] = Number(value)));
  const text = decodeLatin1(bytes);
  return PRINTABLE_LATIN1.test(text) ? text : undefined;
}
