import type { Bytes } from "@vm/binary";
import { encode } from "../encode.js";
import { GraphBuilder } from "./to-graph.js";
import { typeOf, type Infer, type Schema } from "./type.js";

/**
 * Writes a plain value as `output_value` would write it. An object that occurs twice is written
 * once, and shared. A value that is not of the type gets an `EncodeError` with its path.
 */
export function pack<S extends Schema>(value: Infer<S>, schema: S): Bytes {
  return encode({ value: new GraphBuilder().build(value, typeOf(schema)) });
}
