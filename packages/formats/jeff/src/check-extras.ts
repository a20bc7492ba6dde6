import { DecodeError, toBytes, type BytesLike } from "@vm/binary";
import { findDamagedExtra } from "./convert/extras.js";
import type { JeffFile } from "./model/index.js";
import { readHeader, startReading } from "./read/header.js";

/**
 * An error for each class of a decoded file that has junk in a `vm.Flags` or `vm.Reflection`
 * attribute, which `decode` takes as plain bytes. Its offset is that of the attribute section.
 */
export function checkExtras(file: JeffFile, bytes: BytesLike): DecodeError[] {
  const { target } = readHeader(startReading(toBytes(bytes), {})).attributeSection;
  return file.classes.flatMap((model, index) => {
    const damaged = findDamagedExtra(model);
    if (!damaged) return [];
    return new DecodeError("invalid", target, `classes[${index}].${damaged.path}`, damaged.reason);
  });
}
