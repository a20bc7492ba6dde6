import { DecodeError, firstDifference } from "@vm/binary";
import type { Adapter, CrossCheck, Disagreement, Format, Input, ReadLimits } from "./adapter.js";
import { BlamedInput, InputError } from "./errors.js";

/**
 * Decodes all of a file, encodes the model, and throws unless that gives the same bytes. A
 * damaged part fails the file, even one that its own tools pass over, and so does code that
 * its runtime is sure to refuse.
 * A source file must be well formed, and keep its meaning when it is printed and read again.
 */
export function verify(adapter: Adapter, input: Input, limits: ReadLimits = {}): void {
  verifyAlone(adapter, input, limits);
}

/** Verifies files one by one, and finds where they disagree with each other. */
export class Verifier {
  readonly #checks = new Map<Format, CrossCheck | undefined>();
  readonly #unchecked: BlamedInput[] = [];

  /** Does what {@link verify} does, and takes a file that passes into account. */
  verify(adapter: Adapter, input: Input, limits: ReadLimits = {}): void {
    const { format } = adapter;
    const model = verifyAlone(adapter, input, limits);
    if (!format || model === undefined) return;
    if (!this.#checks.has(format)) this.#checks.set(format, format.startCrossCheck?.());
    try {
      this.#checks.get(format)?.add(input.name, model);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      this.#unchecked.push(new BlamedInput(input.name, error));
    }
  }

  /** What the files so far disagree on, such as the digest of an OCaml interface. */
  disagreements(): Disagreement[] {
    return [...this.#checks.values()].flatMap((check) => check?.disagreements() ?? []);
  }

  /** The files that are sound but could not be compared with the others, each with the reason. */
  unchecked(): BlamedInput[] {
    return [...this.#unchecked];
  }
}

/** Returns the model of a binary file. */
function verifyAlone({ format, language }: Adapter, input: Input, limits: ReadLimits): unknown {
  if (input.isSource && language) {
    const text = language.reformat(input);
    const again = language.reformat({ ...input, bytes: new TextEncoder().encode(text) });
    if (again !== text)
      throw new InputError("the source changes when it is printed and read again");
    return undefined;
  } else if (format) {
    const warnings: DecodeError[] = [];
    const model = format.decode(input.bytes, { ...limits, warnings });
    if (warnings.length > 0) throw warnings[0];
    const offset = firstDifference(format.encode(model), input.bytes);
    if (offset !== undefined) {
      throw new InputError(`offset 0x${offset.toString(16)}: the model encodes to other bytes`);
    }
    format.check?.(model);
    return model;
  } else {
    throw new InputError("the system has no files to verify");
  }
}
