import { sizeOf, type Type } from "./types.js";

/** The types that a method takes and gives, as a place in {@link Signatures}. */
export type Signature = number;

enum Field {
  Result,
  Slots,
  Count,
  Parameters,
}

/** Signatures in one row of numbers. As objects, thousands of them would miss the processor's cache. */
export class Signatures {
  readonly #fields: number[] = [];

  add(parameters: Type[], result: Type): Signature {
    const signature = this.#fields.length;
    const slots = parameters.reduce((sum: number, type) => sum + sizeOf(type), 0);
    this.#fields.push(result, slots, parameters.length);
    for (const type of parameters) this.#fields.push(type);
    return signature;
  }

  resultOf(signature: Signature): Type {
    return this.#fields[signature + Field.Result];
  }

  /** The slots that the parameters fill. */
  slotsOf(signature: Signature): number {
    return this.#fields[signature + Field.Slots];
  }

  /** The number of parameters. */
  countOf(signature: Signature): number {
    return this.#fields[signature + Field.Count];
  }

  parameterOf(signature: Signature, position: number): Type {
    return this.#fields[signature + Field.Parameters + position];
  }
}
