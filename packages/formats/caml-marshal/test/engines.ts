import { DirectReader, LEFT_OVER } from "../src/schema/direct-reader.js";
import { GeneralReader } from "../src/schema/general-reader.js";

export { LEFT_OVER };

/** What the compiled reader alone makes of a value. */
export function readDirectly(bytes, schema) {
  return new DirectReader(bytes, Infinity).read(0, schema);
}

/** What the general reader alone makes of a value. */
export function readGenerally(bytes, schema) {
  return new GeneralReader(bytes, {}).read(0, schema, Infinity);
}

/** The bytes of each value in a file, all of which have the small header. */
export function split(bytes) {
  const values = [];
  for (let start = 0, end; start < bytes.length; start = end) {
    end = start + 20 + Buffer.from(bytes.subarray(start, start + 8)).readUInt32BE(4);
    values.push(new Uint8Array(bytes.subarray(start, end)));
  }
  return values;
}
