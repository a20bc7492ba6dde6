import { decodeLatin1, toBytes } from "@vm/binary";
import { isZip } from "@vm/compression";
import type { NamedBytes } from "../adapter.js";
import { identify } from "../identify.js";
import { isEscript, readEscriptBody } from "./escript.js";

/** What kind of archive a file is. An escript holds a zip, one BEAM file, or source. */
export type ArchiveKind = "zip" | "jar" | "jmod" | "escript";

const JMOD_MAGIC = "JM\x01\0";
const ZIP_MAGIC = "PK\x03\x04";
const JAR_NAME = /\.(jar|war|ear|aar)$/i;
const ZIP_NAME = /\.(zip|ez|jmod)$/i;

/** The kind of archive that a file is, whole or damaged. Undefined if it is none. */
export function identifyArchive(file: NamedBytes): ArchiveKind | undefined {
  const { name } = file;
  const bytes = toBytes(file.bytes);
  const magic = decodeLatin1(bytes.subarray(0, 4));
  if (magic === JMOD_MAGIC) return "jmod";
  if (isEscript({ name, bytes }) || readEscriptBody({ name, bytes })) return "escript";
  if (!isZip(bytes)) return undefined;
  const kind = JAR_NAME.test(name) ? "jar" : "zip";
  const system = identify(bytes, name);
  if (system?.hasMagic?.(bytes)) return undefined;
  // A system's file may hold a zip, as an Erlang term can. A jar may follow a launching script.
  const saysSo = magic === ZIP_MAGIC || magic.startsWith("#!") || hasArchiveName(name);
  return saysSo || !system ? kind : undefined;
}

export function hasArchiveName(name: string): boolean {
  return JAR_NAME.test(name) || ZIP_NAME.test(name);
}
