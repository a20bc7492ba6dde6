import { dataSegments, isCode } from "../elf/rules.js";
import {
  equalBytes,
  isModel,
  joinLines,
  toBytes,
  type BytesLike,
  type Line,
  type PlaceOptions,
} from "@vm/binary";
import { decodeCode, type Instruction } from "../code.js";
import { encode, readContainer } from "../elf/codec.js";
import { link, load } from "../elf/load.js";
import { type DataSegment, type ElfFile } from "../elf/model.js";
import { fits, OPCODE_BY_NAME } from "../opcodes.js";
import { DATA_BASE_ADDRESS, hex, type Program } from "../program.js";
import { formatInstruction } from "./format.js";
import { shorterForms } from "./forms.js";

const INDENT = " ".repeat(8);
const COMMENT_COLUMN = 48;
const ROW_SIZE = 8;
const OTHER_LAYOUT =
  "; This assembles to the same code and data, in an ELF file with other headers.";

/** A client as source text, which `assemble` takes back. Throws a `DecodeError` for a bad file. */
export function disassemble(file: BytesLike | ElfFile, { places }: PlaceOptions = {}): string {
  const bytes = isModel(file, "segments") ? encode(file) : toBytes(file);
  const program = load(bytes);
  const { segments } = readContainer(bytes);
  const lines = [
    ...(equalBytes(link(program), bytes) ? [] : [OTHER_LAYOUT]),
    ...formatCode(program, `segments[${segments.findIndex(isCode)}].code`),
    ...formatData(program, segments),
  ];
  return joinLines(lines, places);
}

function formatCode({ code, entry }: Required<Program>, path: string): Line[] {
  const instructions = decodeCode(code);
  const addresses = [0];
  for (const { op } of instructions) {
    addresses.push(addresses[addresses.length - 1] + (OPCODE_BY_NAME.get(op)?.size ?? 1));
  }

  const starts = new Set(addresses);
  const labels = new Map<number, string>();
  function nameOf(address: number): string {
    if (!starts.has(address)) return hex(address);
    const label = `L${address.toString(16).padStart(4, "0")}`;
    labels.set(address, label);
    return label;
  }

  const routines = new Map([[entry, "entry"]]);
  function nameOfRoutine(address: number): string {
    routines.set(address, nameOf(address));
    return nameOf(address);
  }

  const lines: Line[] = [`${INDENT}.text`];
  if (instructions.some(hasShorterForm)) lines.push(`${INDENT}.exact`);
  if (entry !== 0) lines.push(`${INDENT}.entry ${nameOf(entry)}`);
  const texts = instructions.map((each, index) =>
    formatInstruction(each, addresses[index + 1], each.op === "CALL" ? nameOfRoutine : nameOf),
  );
  addresses.forEach((address, index) => {
    const label = labels.get(address);
    if (label) lines.push(`${label}:`);
    if (index === texts.length) return;
    const text = withAddress(texts[index], address);
    lines.push({ text, path: `${path}[${index}]`, opens: routines.get(address) });
  });
  return lines;
}

function hasShorterForm({ op, operands }: Instruction): boolean {
  const opcode = OPCODE_BY_NAME.get(op);
  return (opcode ? shorterForms(opcode) : []).some((rewrite) =>
    rewrite.convert(operands)?.every((value, index) => fits(rewrite.opcode.operands[index], value)),
  );
}

function formatData({ data, bssSize }: Required<Program>, segments: DataSegment[]): Line[] {
  const lines: Line[] = data.length > 0 ? ["", `${INDENT}.data`] : [];
  for (let start = 0, end = 0; start < data.length; start = end) {
    // The last byte is always written out, or it would be taken for uninitialized data.
    while (end < data.length - 1 && data[end] === 0) end++;
    let text = `.space ${end - start}`;
    if (end - start < 2 * ROW_SIZE) {
      end = start + ROW_SIZE;
      const row = Array.from(data.subarray(start, end), (byte) =>
        byte.toString(16).padStart(2, "0"),
      );
      text = `.byte 0x${row.join(", 0x")}`;
    }
    lines.push(dataLine(text, DATA_BASE_ADDRESS + start, end - start, segments));
  }
  if (bssSize > 0) lines.push("", `${INDENT}.bss`, `${INDENT}.space ${bssSize}`);
  return lines;
}

/** The zeros between two segments are in no field of the file. */
function dataLine(text: string, address: number, size: number, segments: DataSegment[]): Line {
  const segment = dataSegments(segments).findLast((each) => each.address <= address);
  const offset = address - (segment?.address ?? 0);
  const length = Math.min(size, (segment?.data.length ?? 0) - offset);
  if (!segment || length <= 0) return withAddress(text, address);
  const path = `segments[${segments.indexOf(segment)}].data`;
  return { text: withAddress(text, address), path, part: { offset, length } };
}

function withAddress(text: string, address: number): string {
  return `${(INDENT + text).padEnd(COMMENT_COLUMN - 1)} ; ${hex(address)}`;
}
