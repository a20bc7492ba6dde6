import { decodeText } from "@vm/asm";
import { decodeLatin1 } from "@vm/binary";
import { inputFailure } from "../errors.js";
import { nameOf, readChunks } from "./read.js";

const LINE_FEED = 0x0a;
const LONGEST_LINE = 64 * 2 ** 20;
/** A byte-order mark, or two characters that each have a zero byte on the same side. */
const UTF16_START = /^(\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/;

/** The lines of a text file in any encoding, each as soon as it is whole. */
export function* readLines(path: string): Generator<string> {
  const splitter = new LineSplitter(nameOf(path));
  for (const chunk of readChunks(path)) yield* splitter.push(chunk);
  yield* splitter.end();
}

/** Cuts a stream of text in any encoding into lines. */
export class LineSplitter {
  #pending: Uint8Array[] = [];
  #size = 0;
  #isWide: boolean | undefined;

  constructor(private readonly name: string) {}

  *push(chunk: Uint8Array): Generator<string> {
    // A line feed's byte is no boundary in UTF-16, so that is read to the end.
    this.#isWide ??= UTF16_START.test(decodeLatin1(chunk.subarray(0, 4)));
    const end = this.#isWide ? 0 : chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      const text = decodeText(Buffer.concat([...this.#pending, chunk.subarray(0, end)]));
      yield* text.replace(/\n$/, "").split("\n");
      [this.#pending, this.#size] = [[], 0];
    }
    this.#pending.push(chunk.slice(end));
    this.#size += chunk.length - end;
    if (this.#size > LONGEST_LINE) throw inputFailure(this.name, "a line is longer than 64 MiB");
  }

  end(): string[] {
    return decodeText(Buffer.concat(this.#pending)).split("\n");
  }
}
