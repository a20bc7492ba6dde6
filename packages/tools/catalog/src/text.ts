import { decodeText } from "@vm/asm";

const SAMPLE_SIZE = 512;

/** Whether the bytes start as text does, in any encoding that a source file may have. */
export function isText(bytes: Uint8Array): boolean {
  return !decodeText(bytes.subarray(0, SAMPLE_SIZE)).includes("\0");
}
