import { firstDifference, type DecodeError } from "@vm/binary";
import type { Adapter, Input, ReadLimits } from "./adapter.js";
import { InputError } from "./errors.js";

/**
 * Decodes all of a file, encodes the model, and throws unless that gives the same bytes. A
 * damaged part fails the file, even one that its own tools pass over, and so does code that
 * its runtime is sure to refuse.
 * A source file must be well formed, and keep its meaning when it is printed and read again.
 */
export function verify({ format, language }: Adapter, input: Input, limits: ReadLimits = {}): void {
  if (input.isSource && language) {
    const text = language.reformat(input);
    const again = language.reformat({ ...input, bytes: new TextEncoder().encode(text) });
    if (again !== text)
      throw new InputError("the source changes when it is printed and read again");
  } else if (format) {
    const warnings: DecodeError[] = [];
    const model = format.decode(input.bytes, { ...limits, warnings });
    if (warnings.length > 0) throw warnings[0];
    const offset = firstDifference(format.encode(model), input.bytes);
    if (offset !== undefined) {
      throw new InputError(`offset 0x${offset.toString(16)}: the model encodes to other bytes`);
    }
    format.check?.(model);
  } else {
    throw new InputError("the system has no files to verify");
  }
}
