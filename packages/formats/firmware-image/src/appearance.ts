import { decodeText } from "@vm/asm";

/** The endings of each format's files. Raw bytes may have any other. */
export const EXTENSIONS = {
  ihex: [".hex", ".ihex", ".ihx", ".mcs"],
  srec: [".srec", ".s19", ".s28", ".s37", ".mot"],
  elf: [".elf", ".axf"],
} as const;

const SAMPLE_SIZE = 65536;
/** A control character that text does not have. */
const BINARY = /[^\P{Cc}\t\n\v\f\x80-\x9f]/u;
/** A record, or enough of the start of one. It may have been quoted or numbered. */
const RECORD =
  /^[ \t]*(?::[\da-f]{8}|S\d[\da-f]{6})|(?<!\w)(?::[\da-f]{6}0[0-5]|S\d[\da-f]{6})(?:[\da-f]{2})+\W{0,2}$/im;
/** All that is left of a file that was cut off in its first record. */
const STUMP = /^\s*(?::[\da-f]{2,}|S\d[\da-f]+)\s*$/i;
const LOOSE_RECORDS = /(?::|S\d)[\da-f]{8,}/gi;

/** The whole lines of text with which a file starts, before any byte that text does not have. */
export function leadingText(bytes: Uint8Array): string {
  return textBeforeBinary(sampleOf(bytes));
}

/** The text format that a file evidently has, even if it is damaged. */
export function recordFormatOf(bytes: Uint8Array): "ihex" | "srec" | undefined {
  const sample = sampleOf(bytes);
  const text = textBeforeBinary(sample);
  const record = RECORD.exec(text)?.[0] ?? STUMP.exec(sample)?.[0] ?? prevailingRecord(sample);
  if (record === undefined) return undefined;
  return record.includes(":") ? "ihex" : "srec";
}

function sampleOf(bytes: Uint8Array): string {
  return decodeText(bytes.subarray(0, SAMPLE_SIZE));
}

function textBeforeBinary(sample: string): string {
  const end = sample.search(BINARY);
  return end < 0 ? sample : sample.slice(0, sample.lastIndexOf("\n", end) + 1);
}

/** Records after a damaged start are most of their file, unlike a few that a program holds as text. */
function prevailingRecord(sample: string): string | undefined {
  // Memory or a disk that has lost its content reads as 0x00 or 0xff.
  const content = sample.replace(/[\0\xff]+/g, "");
  const records = content.match(LOOSE_RECORDS) ?? [];
  const prevail = records.length > 1 && 2 * records.join("").length > content.length;
  return prevail ? records[0] : undefined;
}
