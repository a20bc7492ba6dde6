import { Writer } from "@vm/binary";
import type { Host } from "./contract.js";

/** A host that keeps what the guest writes. {@link memoryHost} returns one. */
export interface MemoryHost extends Host {
  /** Everything written so far. */
  bytes(): Uint8Array;
  /** Everything written so far, as UTF-8. */
  text(): string;
}

/** A host whose input is given in advance, and whose output is kept in memory. */
export function memoryHost(input: string | Uint8Array = ""): MemoryHost {
  const output = new Writer();
  let unread = typeof input === "string" ? new TextEncoder().encode(input) : input;
  return {
    write: (bytes) => output.bytes(bytes),
    read(maxLength) {
      const bytes = unread.subarray(0, maxLength);
      unread = unread.subarray(bytes.length);
      return bytes;
    },
    bytes: () => output.finish(),
    text: () => new TextDecoder("utf-8", { ignoreBOM: true }).decode(output.finish()),
  };
}
