import type { Reader } from "@vm/binary";
import type { ClassOutline } from "./model/index.js";
import { skipZero } from "./references.js";
import { FIRST_MAJOR, MAGIC, type Version } from "./version.js";

/** Reads what comes before the pool. */
export function readVersion(reader: Reader): Version {
  const magic = reader.u32("magic");
  if (magic !== MAGIC) {
    const reason = `expected 0xcafebabe, found 0x${magic.toString(16).padStart(8, "0")}`;
    reader.fail("bad-magic", reason, 0, "magic");
  }
  const minorVersion = reader.u16("minorVersion");
  const majorVersion = reader.u16("majorVersion");
  if (majorVersion < FIRST_MAJOR) {
    // A Mach-O universal binary has the same magic, and then a small count.
    const reason = `class files start at version ${FIRST_MAJOR}, but this has ${majorVersion}`;
    reader.fail("bad-magic", reason, reader.offset - 2, "majorVersion");
  }
  return { majorVersion, minorVersion };
}

/** Reads what comes between the pool and the fields. */
export function readHeader(
  reader: Reader,
  { majorVersion, minorVersion }: Version,
  readClass: (name?: string) => string,
): Omit<ClassOutline, "fields" | "methods"> {
  const accessFlags = reader.u16("accessFlags");
  const name = readClass("name");
  const superclass = skipZero(reader, "superclass") ? null : readClass("superclass");
  const table = reader.list("interfaces", reader.u16("interfacesCount"), 2, () =>
    majorVersion === FIRST_MAJOR && skipZero(reader) ? null : readClass(),
  );
  const interfaces = table.filter((item) => item !== null);
  const header = { majorVersion, minorVersion, accessFlags, name, superclass, interfaces };
  if (interfaces.length === table.length) return header;
  return { ...header, interfaceGaps: [...table.keys()].filter((at) => table[at] === null) };
}
