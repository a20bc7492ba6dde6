import { decodeLatin1, decodeUtf8, encodeLatin1, encodeUtf8 } from "@vm/binary";

// A manifest is edited as bytes, one to a character, since a line may end inside a UTF-8 sequence.

const LONGEST_LINE = 72;
/** A header with its continuation lines, each of which starts with a space. */
const HEADER = /^([\w-]+): ((?:.*(?:\r\n|\r|\n) )*.*)(\r\n|\r|\n|$)/gm;
const CONTINUATION = /(?:\r\n|\r|\n) /g;
const DIGEST = /^(SHA|MD)[\d-]*-Digest$/i;
/** A section that says nothing of the entry that it names. */
const EMPTY_SECTION = /^Name: .*(?:(?:\r\n|\r|\n) .*)*(\r\n|\r(?!\n)|\n)(?:\1|(?![^]))/gim;

export function isManifest(name: string): boolean {
  return name.toUpperCase() === "META-INF/MANIFEST.MF";
}

/** Gives each header the value that `edit` returns, or drops it for null. All other bytes stay. */
export function editManifest(
  bytes: Uint8Array,
  edit: (name: string, value: string) => string | null,
): Uint8Array {
  const text = decodeLatin1(bytes);
  const newline = /\r\n|\r|\n/.exec(text)?.[0] ?? "\r\n";
  const replace = (header: string, name: string, lines: string, end: string): string => {
    const value = decodeUtf8(toLatin1(lines.replace(CONTINUATION, "")));
    const edited = value === undefined ? value : edit(name, value);
    if (edited === null) return "";
    return edited === undefined || edited === value
      ? header
      : wrap(`${name}: ${edited}`, newline) + end;
  };
  return toLatin1(text.replace(HEADER, replace));
}

/** Drops the digests that signing a jar has added. */
export function withoutDigests(bytes: Uint8Array): Uint8Array {
  const edited = editManifest(bytes, (name, value) => (DIGEST.test(name) ? null : value));
  return toLatin1(decodeLatin1(edited).replace(EMPTY_SECTION, ""));
}

function wrap(header: string, newline: string): string {
  const lines = [""];
  for (const character of header) {
    const bytes = decodeLatin1(encodeUtf8(character) ?? new Uint8Array());
    if (lines[lines.length - 1].length + bytes.length > LONGEST_LINE) lines.push(" ");
    lines[lines.length - 1] += bytes;
  }
  return lines.join(newline);
}

function toLatin1(text: string): Uint8Array {
  return encodeLatin1(text) as Uint8Array;
}
