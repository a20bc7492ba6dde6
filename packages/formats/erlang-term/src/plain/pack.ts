import { formatPath, Writer, type Bytes, type PathStep } from "@vm/binary";
import { VERSION } from "../constants.js";
import { writeTree } from "../encode.js";
import type { Term } from "../model.js";
import type { NeedsAsTerm, WithBareTerm } from "./bare-terms.js";
import { fromJS } from "./from-js.js";
import { KEY_SIZE, learnKey, recallKey, slotOf } from "./known-keys.js";
import type { PackOptions } from "./options.js";
import { Packer } from "./packer.js";

const UNSURE = /* @__PURE__ */ new Error("unsure");

/** A part of a decoded term needs `asTerm`. */
export function pack<T>(value: T & WithBareTerm<T>, options?: PackOptions): NeedsAsTerm;
/**
 * Writes a plain value for `binary_to_term`. It gives the bytes of `encode(fromJS(value))` several
 * times sooner. A value that has no term gets an `EncodeError` with its path.
 */
export function pack(value: unknown, options?: PackOptions): Bytes;
export function pack(value: unknown, options: PackOptions = {}): Bytes | NeedsAsTerm {
  try {
    return new TermPacker(options).write(value);
  } catch (error) {
    if (error !== UNSURE) throw error;
  }
  return Writer.encode((writer) => {
    writer.u8(VERSION);
    writeTree(writer, fromJS(value, options), options.minorVersion);
  });
}

/** Leaves to the writer of trees whatever the packer does not know, and remembers keys. */
class TermPacker extends Packer {
  protected override other(term: Term, depth: number): void {
    const path: PathStep = formatPath(this.path.slice(0, depth));
    const write = (writer: Writer): void =>
      writer.field(path, () => writeTree(writer, term, this.minorVersion));
    this.raw(Writer.encode(write));
  }

  protected override key(key: string, index: number, depth: number): void {
    const slot = slotOf(key, index, depth);
    const start = this.claim(KEY_SIZE);
    this.length = start + recallKey(slot, key, this.view, start);
    if (this.length > start) return;
    super.key(key, index, depth);
    learnKey(slot, key, this.view, start, this.length - start);
  }

  protected override giveUp(): never {
    throw UNSURE;
  }
}
