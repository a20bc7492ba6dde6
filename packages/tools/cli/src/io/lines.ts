import { decodeText } from "@vm/asm";
import { inputFailure } from "../errors.js";
import { nameOf, readChunks } from "./read.js";

const LINE_FEED = 0x0a;
const LONGEST_LINE = 64 * 2 ** 20;

/** The lines of a text file in any encoding, each as soon as it is whole. */
export function* readLines(path: string): Generator<string> {
  let pending: Uint8Array[] = [];
  let size = 0;
  let isWide = false;
  for (const chunk of readChunks(path)) {
    // Only UTF-16 has zeros. A line feed's byte is no boundary in it, so it is read to the end.
    isWide ||= chunk.includes(0);
    const end = isWide ? 0 : chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      const text = decodeText(Buffer.concat([...pending, chunk.subarray(0, end)]));
      yield* text.replace(/\n$/, "").split("\n");
      [pending, size] = [[], 0];
    }
    pending.push(chunk.slice(end));
    size += chunk.length - end;
    if (size > LONGEST_LINE) throw inputFailure(nameOf(path), "a line is longer than 64 MiB");
  }
  yield* decodeText(Buffer.concat(pending)).split("\n");
}
