import type { BytesLike } from "@vm/binary";
import { SHARED } from "./codes.js";
import { MarshalDecoder, ObservedReader, type DecodeOptions } from "./decode.js";
import type { CodeObserver } from "./graph-reader.js";
import type { Marshaled } from "./model.js";

/**
 * Where each value lies in marshalled data. {@link readLayout} returns it. Every value starts with
 * a code. The codes are numbered from 0, and those of a block's fields follow the block's own.
 */
export interface Layout {
  /** What `decode` gives. */
  marshaled: Marshaled;
  /** Each code's offset, and then the end's. In a compressed value they are in the inflated data. */
  offsets: number[];
  /** For each code, the number of the first that is not part of its value. */
  ends: number[];
  /** For each code that refers to an earlier object, the number of that object's code. */
  references: Map<number, number>;
}

/** Decodes one value from its header on, and says where each value in it lies. */
export function readLayout(
  bytes: BytesLike,
  options: Omit<DecodeOptions, "spans" | "lazy"> = {},
): Layout {
  const [offsets, ends, objectCodes]: number[][] = [[], [], []];
  const references = new Map<number, number>();
  /** The blocks that are not complete, and how many more fields each waits for. */
  const [open, waiting]: number[][] = [[], []];
  let end = 0;

  const observe: CodeObserver = ({ reader, header, start, fieldCount, isObject }) => {
    const code = offsets.push(start) - 1;
    end = reader.offset;
    ends.push(code + 1);
    if (SHARED.some(([first]) => first === reader.source[start])) {
      const number = reader.source.subarray(start + 1, end).reduce((sum, byte) => sum * 256 + byte);
      const index = header.kind === "compressed" ? number : objectCodes.length - number;
      references.set(code, objectCodes[index]);
    }
    if (isObject) objectCodes.push(code);
    if (fieldCount > 0) {
      open.push(code);
      waiting.push(fieldCount);
      return true;
    }
    while (open.length > 0 && --waiting[open.length - 1] === 0) {
      ends[open[open.length - 1]] = code + 1;
      open.pop();
      waiting.pop();
    }
    return true;
  };

  const marshaled = new MarshalDecoder(options).read(new ObservedReader(bytes, observe));
  offsets.push(end);
  return { marshaled, offsets, ends, references };
}
