import { decodeLatin1, DecodeError, toBytes, type BytesLike } from "@vm/binary";
import { EXTENSIONS, leadingText, recordFormatOf } from "./appearance.js";
import type { ImageFormat } from "./image.js";

/** What is looked at to tell a format. Both ends are bytes as Latin-1. */
interface Clues {
  start: string;
  end: string;
  text: string;
  name: string;
}

const END_SIZE = 16;
const ELF_MAGIC = "\x7fELF";

/** Formats that wrap a program in something else, which would do harm in a device's memory. */
const UNREAD_FORMATS: [name: string, matches: (clues: Clues) => boolean][] = [
  ["a UF2 file", ({ start, name }) => start.startsWith("UF2\nWQ]\x9e") || name.endsWith(".uf2")],
  ["a DfuSe file", ({ start }) => start.startsWith("DfuSe\x01")],
  ["a DFU file", ({ end, name }) => end.startsWith("UFD\x10", 8) || name.endsWith(".dfu")],
  ["a TI-TXT or Verilog memory file", ({ text }) => /^@[\da-f]+\s+[\da-f]{2,}\s/im.test(text)],
  ["a Tektronix HEX file", ({ text }) => /^[%/][\da-f]{12,}\n/i.test(text)],
  ["a MOS Technology HEX file", ({ text }) => /^;[\da-f]{12,}\n/i.test(text)],
  [
    "a compressed file",
    ({ name }) => formatByName(withoutCompression(name)) !== formatByName(name),
  ],
];

/**
 * A file's format, by its content and then by its name. A damaged file has the format that it
 * evidently had, and only what is like no other format is `"bin"`. Throws a `DecodeError` for a
 * firmware format that this package does not read, such as UF2.
 */
export function identifyImage(input: BytesLike, name = ""): ImageFormat {
  const bytes = toBytes(input);
  const format = isElf(bytes) ? "elf" : recordFormatOf(bytes);
  if (format) return format;

  const clues: Clues = {
    start: decodeLatin1(bytes.subarray(0, END_SIZE)),
    end: decodeLatin1(bytes.subarray(-END_SIZE)),
    text: leadingText(bytes),
    name: name.toLowerCase(),
  };
  const unread = UNREAD_FORMATS.find(([, matches]) => matches(clues));
  if (!unread) return formatByName(clues.name) ?? "bin";
  const reason = `this is ${unread[0]}, and only Intel HEX, S-records, ELF and raw bytes are read`;
  throw new DecodeError("unsupported", 0, "", reason);
}

/** One byte of the signature may be wrong, if the class, byte order and version after it are right. */
function isElf(bytes: Uint8Array): boolean {
  const wrong = Array.from(ELF_MAGIC).filter((letter, at) => letter.charCodeAt(0) !== bytes[at]);
  const [fileClass, byteOrder, version] = bytes.subarray(ELF_MAGIC.length);
  const isPlausible = [1, 2].includes(fileClass) && [1, 2].includes(byteOrder) && version === 1;
  return wrong.length <= (isPlausible ? 1 : 0);
}

function formatByName(name: string): ImageFormat | undefined {
  return (["ihex", "srec", "elf"] as const).find((format) =>
    EXTENSIONS[format].some((extension) => name.endsWith(extension)),
  );
}

function withoutCompression(name: string): string {
  return name.replace(/\.(gz|bz2|xz|zst|zip)$/, "");
}
