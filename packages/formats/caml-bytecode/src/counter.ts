import { DecodeError } from "@vm/binary";
import { maxListingLength } from "./limits.js";

/** Counts the texts of a listing that the file may repeat at little cost. */
export class Counter {
  readonly #limit: number;
  #length = 0;

  constructor(fileLength: number) {
    this.#limit = maxListingLength(fileLength);
  }

  /** How many more characters there may be. */
  get room(): number {
    return this.#limit - this.#length;
  }

  /** Returns the text. */
  count<Text extends string | undefined>(text: Text): Text {
    this.#length += text?.length ?? 0;
    if (this.room >= 0) return text;
    throw new DecodeError("limit", 0, "", `the listing passes ${this.#limit} characters`);
  }
}
