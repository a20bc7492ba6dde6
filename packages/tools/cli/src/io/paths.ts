import { readdirSync, readFileSync, type Dirent } from "node:fs";
import { decodeUtf8 } from "@vm/binary";

// A file's name is any bytes, and Node turns those that are not UTF-8 into U+FFFD, which loses the
// file. So a path here keeps each such byte as half of a surrogate pair, which no text can hold.

const FIRST_ESCAPE = 0xdc00;
const ESCAPE = /([\udc80-\udcff])/u;
const LONGEST_CHARACTER = 4;

/** A path as the functions of `node:fs` need it. */
export function systemPath(path: string): string | Buffer {
  if (!ESCAPE.test(path)) return path;
  const toBytes = (part: string, index: number): Buffer =>
    index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - FIRST_ESCAPE);
  return Buffer.concat(path.split(ESCAPE).map(toBytes));
}

/** The inverse of {@link systemPath}. */
export function decodePath(bytes: Uint8Array): string {
  let path = decodeUtf8(bytes);
  if (path !== undefined) return path;
  path = "";
  for (let at = 0; at < bytes.length;) {
    const character = characterAt(bytes, at);
    path += character ?? String.fromCharCode(FIRST_ESCAPE + bytes[at]);
    at += character === undefined ? 1 : Buffer.byteLength(character);
  }
  return path;
}

function characterAt(bytes: Uint8Array, start: number): string | undefined {
  for (let end = start + 1; end <= start + LONGEST_CHARACTER; end++) {
    const character = decodeUtf8(bytes.subarray(start, end));
    if (character !== undefined) return character;
  }
  return undefined;
}

/** A path for people, with `\xff` for a byte that is not UTF-8. */
export function showPath(path: string): string {
  return path.replace(
    new RegExp(ESCAPE, "gu"),
    (escape) => `\\x${(escape.charCodeAt(0) - FIRST_ESCAPE).toString(16)}`,
  );
}

/** The names directly in a folder, in order. `keep` chooses among them. */
export function listNames(folder: string, keep?: (entry: Dirent<Buffer>) => boolean): string[] {
  return readdirSync(systemPath(folder), { encoding: "buffer", withFileTypes: true })
    .filter((entry) => keep?.(entry) ?? true)
    .map(({ name }) => decodePath(name))
    .sort();
}

/** The command's arguments. Linux still has the bytes of one that Node could not decode. */
export function readArguments(): string[] {
  const given = process.argv.slice(2);
  if (!given.some((argument) => argument.includes("\ufffd"))) return given;
  try {
    return decodePath(readFileSync("/proc/self/cmdline"))
      .split("\0")
      .slice(-given.length - 1, -1);
  } catch {
    return given;
  }
}
