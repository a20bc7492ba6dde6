import {
  isBytesLike,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
  type MappableOptions,
} from "@vm/binary";
import type { Host } from "./contract.js";
import { integerOption } from "./options.js";

/** A host that keeps what the guest writes. {@link memoryHost} returns one. */
export interface MemoryHost extends Host {
  /** Everything written so far. */
  bytes(): Bytes;
  /** Everything written so far, as UTF-8. */
  text(): string;
}

/** How a {@link MemoryHost} behaves. */
export interface MemoryHostOptions extends MappableOptions {
  /**
   * How many bytes of output to keep. If the guest writes more, `run` throws an
   * {@link OutputLimitError}. Default: no limit.
   */
  maxOutput?: number;
}

/** Says that a guest has written more than its host keeps. The host has the output up to there. */
export class OutputLimitError extends Error {
  override readonly name = "OutputLimitError";
}

/** A host whose input is given in advance, and whose output is kept in memory. */
export function memoryHost(
  input: string | BytesLike = "",
  { maxOutput = Infinity }: MemoryHostOptions = {},
): MemoryHost {
  if (maxOutput !== Infinity) integerOption("maxOutput", maxOutput, 0, Number.MAX_SAFE_INTEGER);
  const output = new Writer();
  if (typeof input !== "string" && !isBytesLike(input)) {
    throw new TypeError("memoryHost takes the input as text or bytes, and then its options");
  }
  let unread = typeof input === "string" ? new TextEncoder().encode(input) : toBytes(input);
  return {
    write(bytes) {
      const room = maxOutput - output.length;
      if (bytes.length <= room) return output.bytes(bytes);
      output.bytes(bytes.subarray(0, room));
      throw new OutputLimitError(`the program has written more than ${maxOutput} bytes`);
    },
    read(maxLength) {
      const bytes = unread.subarray(0, maxLength);
      unread = unread.subarray(bytes.length);
      return bytes;
    },
    bytes: () => output.finish(),
    text: () => new TextDecoder("utf-8", { ignoreBOM: true }).decode(output.peek()),
  };
}
