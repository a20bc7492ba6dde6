import { decodeLatin1 } from "@vm/binary";
import type { NamedBytes } from "../adapter.js";

/** A first line, usually `#!`, and then a comment, the emulator's `%%!` arguments, or both. */
const HEADER = /^(#!|%).*\r?\n(.*\r?\n%%!.*\r?\n|%.*\r?\n)?/;
const LONGEST_HEADER = 65536;

/** The BEAM file or the source that follows an escript's header. Undefined for any other file. */
export function readEscriptBody({ name, bytes }: NamedBytes): NamedBytes | undefined {
  if (!isScript(bytes)) return undefined;
  const text = decodeLatin1(bytes.subarray(0, LONGEST_HEADER));
  const header = HEADER.exec(text)?.[0];
  if (header === undefined) return undefined;
  const body = bytes.subarray(header.length);
  if (text.startsWith("FOR1", header.length)) return { name: "script.beam", bytes: body };
  const isSource = isEscript({ name, bytes }) && !text.startsWith("PK", header.length);
  return isSource ? { name: "script.erl", bytes: body } : undefined;
}

/** Whether a file's name or header says that it is an escript. */
export function isEscript({ name, bytes }: NamedBytes): boolean {
  if (!isScript(bytes)) return false;
  const header = HEADER.exec(decodeLatin1(bytes.subarray(0, LONGEST_HEADER)))?.[0] ?? "";
  return /\.escript$/i.test(name) || /^#!.*\bescript\b|\n%%!/.test(header);
}

function isScript(bytes: Uint8Array): boolean {
  return /^(#!|%)/.test(decodeLatin1(bytes.subarray(0, 2)));
}
