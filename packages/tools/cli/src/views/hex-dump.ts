import { countOf } from "@vm/asm";
import { decodeLatin1, toHex, type Span } from "@vm/binary";
import { innermostSpans, type ArchivedFile } from "@vm/catalog";
import { oneLine } from "../errors.js";
import { outputStyle, type Style } from "./style.js";

const ROW_SIZE = 16;
const RAW_SIZE = 16 * ROW_SIZE;
const OFFSET_DIGITS = 8;
const UNPRINTABLE = /[^ -~]/g;

/** Every byte of a file, with each field on rows of its own and named on the first of them. */
export function* formatHexDump(bytes: Uint8Array, spans: readonly Span[]): Generator<string> {
  const style = outputStyle();
  for (const { offset, length, path } of innermostSpans(spans, bytes.length)) {
    const end = offset + length;
    for (let start = offset; start < end; start += ROW_SIZE) {
      const row = bytes.subarray(start, Math.min(end, start + ROW_SIZE));
      const label = start === offset && path ? style.bold(oneLine(path)) : "";
      yield `${`${formatRow(start, row, style)}  ${label}`.trimEnd()}\n`;
    }
  }
}

/** The start of an archive's file that cannot be read, as plain bytes. */
export function* formatRaw({ name, path, bytes }: ArchivedFile): Generator<string> {
  yield `${outputStyle().bold(oneLine(`${name}: damaged, ${countOf(bytes.length, "byte")}`))}\n`;
  yield* formatMemory(bytes.subarray(0, RAW_SIZE), 0, 1);
  if (bytes.length > RAW_SIZE) yield `…; inspect --hex --entry ${oneLine(path)} shows the rest\n`;
}

/** A guest's memory, in which one address holds `unitSize` bytes. */
export function* formatMemory(
  bytes: Uint8Array,
  address: number,
  unitSize: number,
): Generator<string> {
  const style = outputStyle();
  for (let start = 0; start < bytes.length; start += ROW_SIZE) {
    const row = bytes.subarray(start, start + ROW_SIZE);
    yield `${formatRow(address + start / unitSize, row, style).trimEnd()}\n`;
  }
}

function formatRow(address: number, row: Uint8Array, style: Style): string {
  return [
    style.dim(address.toString(16).padStart(OFFSET_DIGITS, "0")),
    toHex(row, " ").padEnd(ROW_SIZE * 3 - 1),
    decodeLatin1(row).replace(UNPRINTABLE, ".").padEnd(ROW_SIZE),
  ].join("  ");
}
