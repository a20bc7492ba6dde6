import type { Span } from "@vm/binary";

/**
 * Cuts `length` bytes into runs that do not overlap, each named for the innermost span that holds
 * it. Bytes in no span get an empty path.
 */
export function* innermostSpans(spans: readonly Span[], length: number): Generator<Span> {
  const owners = new Int32Array(length).fill(-1);
  // A structure's span comes before those inside it, so they paint over it.
  spans.forEach((span, index) => owners.fill(index, span.offset, span.offset + span.length));
  for (let offset = 0, end = 0; offset < length; offset = end) {
    const owner = owners[offset];
    while (end < length && owners[end] === owner) end++;
    yield { offset, length: end - offset, path: owner < 0 ? "" : spans[owner].path };
  }
}
