import { isModel, type BytesLike } from "@vm/binary";
import { decode, type DecodeOptions } from "../decode.js";
import { encode } from "../encode.js";
import { MAX_DEPTH } from "../limits.js";
import type { Attribute, ClassFile, Code, Instruction } from "../model/index.js";

/** A class, a member, a method's code or a record's component. */
export interface Holder {
  attributes: Attribute[];
}

/** A model of a class that nobody else holds. Encoding it first applies each edit of its pool. */
export function ownCopy(source: ClassFile | BytesLike, options?: DecodeOptions): ClassFile {
  const bytes = isModel(source, "methods") ? encode(source) : source;
  return decode(bytes, { instructions: true, maxDepth: MAX_DEPTH, ...options });
}

/** Everything in a class that has attributes. */
export function holdersOf(file: ClassFile): Holder[] {
  const holders: Holder[] = [file, ...file.fields, ...file.methods];
  for (const { attributes } of holders) {
    for (const attribute of attributes) {
      if (attribute.kind === "Code") holders.push(attribute);
      if (attribute.kind === "Record") for (const each of attribute.components) holders.push(each);
    }
  }
  return holders;
}

/** The instructions of code that {@link ownCopy} has decoded. */
export function instructionsOf({ code }: Code): Instruction[] {
  return code as Instruction[];
}
