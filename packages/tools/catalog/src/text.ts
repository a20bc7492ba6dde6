import { decodeText } from "@vm/asm";

const SAMPLE_SIZE = 512;

/** Whether the bytes start as text does, in any encoding that a source file may have. */
export function isText(bytes: Uint8Array): boolean {
  return !decodeText(bytes.subarray(0, SAMPLE_SIZE)).includes("\0");
}

const GUESS_SIZE = 65536;

/** The start of a text file, to guess its language by. Empty for a binary file. */
export function sampleText(bytes: Uint8Array): string {
  return isText(bytes) ? decodeText(bytes.subarray(0, GUESS_SIZE)) : "";
}
