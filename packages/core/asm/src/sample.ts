import { toBytes, type BytesLike } from "@vm/binary";
import { decodeText } from "./text.js";

const SAMPLE_SIZE = 512;
/** Text may have a few stray control characters. A sample of random bytes has over fifty. */
const MAX_CONTROLS = 16;

/** Whether the bytes start as text does, in any encoding that a source file may have. */
export function isText(input: BytesLike): boolean {
  const bytes = toBytes(input);
  const text = decodeText(bytes.subarray(0, SAMPLE_SIZE));
  const controls = Array.from(text).filter((character) => character < " " && /\S/.test(character));
  return !text.includes("\0") && controls.length <= MAX_CONTROLS;
}

const GUESS_SIZE = 65536;

/** The start of a text file, to guess its language by. Empty for a binary file. */
export function sampleText(input: BytesLike): string {
  const bytes = toBytes(input);
  return isText(bytes) ? decodeText(bytes.subarray(0, GUESS_SIZE)) : "";
}
