import type { Assembly, SourceInput } from "@vm/asm";
import { parse } from "./bril/parse.js";
import { encode } from "./brb/encode.js";
import { lower } from "./brb/lower.js";

/** Turns Bril, as text or JSON, into a BRB file. Throws a `SourceError` with every mistake. */
export function assemble(input: SourceInput): Assembly {
  const { file, warnings } = lower(parse(input));
  return { bytes: encode(file), warnings };
}
