// The texts of a pool are strings of many inner kinds: cut from another, interned, of one byte or of
// two. V8 looks `text.charCodeAt` up anew on every call where it has seen more than four kinds, which
// makes a loop over characters three times as slow as this does.

/** The UTF-16 unit at a position of a text. */
export function unitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}
