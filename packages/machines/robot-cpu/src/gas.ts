import type { Assembled } from "@vm/asm";
import { hasAddress, OPCODES } from "./opcodes.js";

/** The statement's first word, after any labels. */
const KEYWORD = /^(?:[\s\u200b]*[\w.]+\s*:)*[\s\u200b]*([\w.]+)/;

/** Every value is worked out, so the text needs no labels and can go anywhere in a larger file. */
export function formatForGas({ statements, images, source }: Assembled): string {
  const lines: string[] = [];
  let end = 0;
  for (const { address, bytes, line } of statements.toSorted((a, b) => a.address - b.address)) {
    if (address > end) lines.push(`.space\t${address - end}`);
    lines.push(
      ...formatStatement(KEYWORD.exec(source.line(line))?.[1].toLowerCase() ?? ".byte", bytes),
    );
    end = address + bytes.length;
  }
  if (images.memory.length > end) lines.push(`.space\t${images.memory.length - end}`);
  return lines.map((line) => `\t${line}\n`).join("");
}

function formatStatement(keyword: string, bytes: Uint8Array): string[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getInt32(at, true);
  const each = (size: number, read: (at: number) => number, start = 0): number[] =>
    Array.from({ length: (bytes.length - start) / size }, (_, index) => read(start + index * size));

  if (keyword === ".word") return [`.word\t${each(2, word).join(",")}`];
  if (keyword === ".long") return [`.long\t${each(4, long).join(",")}`];
  if (keyword === ".ascii") return [`.ascii\t${quote(bytes)}`];
  if (keyword === ".string") return [`.string\t${quote(bytes.subarray(0, -1))}`];
  if (keyword.startsWith(".")) return [`.byte\t${bytes.join(",")}`];
  const head = Array.from(
    bytes.subarray(0, 2),
    (byte) => `0x${byte.toString(16).padStart(2, "0")}`,
  );
  const address = OPCODES[bytes[0]].modes.some(hasAddress) ? [`.word\t${word(2)}`] : [];
  const immediates = each(4, long, 2 + 2 * address.length).map((value) => `.long\t${value}`);
  return [`.byte\t${head.join(",")}`, ...address, ...immediates];
}

function quote(bytes: Uint8Array): string {
  const escape = (byte: number): string =>
    /[ !#-[\]-~]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\${byte.toString(8).padStart(3, "0")}`;
  return `"${Array.from(bytes, escape).join("")}"`;
}
