import { DecodeError, type Bytes, type BytesLike } from "@vm/binary";
import { decode, encode } from "./codec.js";
import type { Section } from "./model.js";

/**
 * An executable, `.cmo` or `.cma` file without its debugging events, even damaged ones. All else
 * stays, the launcher included. An interface or a typed tree is refused.
 */
export function strip(bytes: BytesLike): Bytes {
  const file = decode(bytes, { lazy: true });
  if (file.kind === "interface") {
    const subject = file.tree ? "a typed tree" : "an interface";
    throw new DecodeError("unsupported", 0, "", `${subject} has no code, and cannot be stripped`);
  }
  if (file.kind === "executable")
    return encode({ ...file, sections: file.sections.filter((each) => !isDebugging(each)) });
  const units = file.units.map(({ instructions }) => ({ instructions, debug: [] }));
  return encode({ ...file, units });
}

export function isDebugging(section: Section): boolean {
  return (section.id === "raw" ? section.name : section.id) === "DBUG";
}
