import {
  isModel,
  joinLines,
  toBytes,
  type BytesLike,
  type Line,
  type Place,
  type PlaceOptions,
} from "@vm/binary";
import {
  hex,
  INSTRUCTION_SIZE,
  USER_START,
  VECTOR_SIZE,
  versionOf,
  type CpuOptions,
  type Version,
} from "./architecture.js";
import { decode } from "./decode.js";
import { encode } from "./encode.js";
import { directTargetOf } from "./flow.js";
import { formatInstruction, OPERAND_MASKS } from "./format.js";
import type { Image, Item } from "./model.js";
import { BY_OPCODE, Opcode, readFields, type Fields } from "./opcodes.js";

/** A line of the text, at an address. */
interface Row {
  address: number;
  /** The address that it names, if it is a jump or a vector. */
  target?: number;
  /** Its text, given the target's label if that has one. */
  format(label: string | undefined): string;
  remark?: string;
  /** Whether its target is a routine: that of a call or of a vector. */
  calls?: boolean;
  /** The bytes of its item that it shows, if it does not show them all. */
  part?: Place["part"];
}

/** A row, and the field that it shows. */
type PlacedRow = Row & { path: string };

const INDENT = "    ";
const TEXT_WIDTH = 36;

/** An image as assembly, which {@link assemble} turns into the same bytes. */
export function disassemble(
  image: BytesLike | Image,
  options: CpuOptions & PlaceOptions = {},
): string {
  const isDecoded = isModel(image, "items");
  const bytes = isDecoded ? encode(image) : toBytes(image);
  const version = versionOf({ cpu: options.cpu ?? (isDecoded ? image.cpu : undefined) });
  const { vectors, items } = decode(bytes, { cpu: version });
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const rows = vectors ? vectorRows(vectors) : [];
  let address = vectors ? USER_START : 0;
  for (const [index, item] of items.entries()) {
    for (const row of itemRows(item, address, view, version))
      rows.push({ ...row, path: `items[${index}]` });
    address += sizeOf(item);
  }

  const targets = new Set(rows.map(({ target }) => target));
  const named = rows.filter((row) => targets.has(row.address));
  const labels = new Map<number | undefined, string>(
    named.map((row) => [row.address, `L${hex(row.address).slice(2)}`]),
  );
  const routines = new Set(rows.filter(({ calls }) => calls).map(({ target }) => target));
  const lines: Line[] = [`; CPU v${version}`, `${INDENT}.org 0`];
  for (const row of rows) {
    const label = labels.get(row.address);
    if (label) lines.push(`${label}:`);
    const text = row.format(labels.get(row.target)).padEnd(TEXT_WIDTH);
    lines.push({
      text: `${INDENT}${text} ; ${hex(row.address)}  ${row.remark ?? ""}`.trimEnd(),
      path: row.path,
      part: row.part,
      opens: routines.has(row.address) ? label : undefined,
    });
  }
  return joinLines(lines, options.places);
}

function sizeOf(item: Item): number {
  if (item.type === "instruction") return INSTRUCTION_SIZE;
  return item.type === "zeros" ? item.length : item.bytes.length;
}

function vectorRows(vectors: number[]): PlacedRow[] {
  const rows = vectors.map((target, vector): PlacedRow => ({
    address: VECTOR_SIZE * vector,
    target: target || undefined,
    format: (label) => `.word ${label ?? hex(target)}`,
    remark: `vector ${vector}`,
    calls: true,
    path: `vectors[${vector}]`,
  }));
  const end = VECTOR_SIZE * vectors.length;
  if (end >= USER_START) return rows;
  return [...rows, { ...spaceRow(end, USER_START - end), path: "unused vectors" }];
}

function spaceRow(address: number, length: number): Row {
  return { address, format: () => `.space ${length}` };
}

function itemRows(item: Item, address: number, view: DataView, version: Version): Row[] {
  if (item.type === "zeros") return [spaceRow(address, item.length)];
  if (item.type === "data") return dataRows(item.bytes, address);
  const fields = readFields(view, address);
  if (hasIgnoredBits(fields)) {
    const format = (): string => `.quad ${hex(view.getBigUint64(address, true), 16)}`;
    return [{ address, format, remark: `runs as ${formatInstruction(fields, version)}` }];
  }
  const target = directTargetOf(fields, address);
  const calls = fields.opcode === Opcode.CALL_ABS;
  return [{ address, target, calls, format: (label) => formatInstruction(fields, version, label) }];
}

function dataRows(bytes: Uint8Array, address: number): Row[] {
  return Array.from({ length: Math.ceil(bytes.length / INSTRUCTION_SIZE) }, (_, row) => {
    const start = row * INSTRUCTION_SIZE;
    const part = [...bytes.subarray(start, start + INSTRUCTION_SIZE)];
    return {
      address: address + start,
      part: { offset: start, length: part.length },
      format: () => `.byte ${part.map((byte) => hex(byte, 2)).join(", ")}`,
      remark: String.fromCharCode(...part).replace(/[^!-~ ]/g, "."),
    };
  });
}

/** The assembler refuses an operand that the CPU would cut short, so these are written as data. */
function hasIgnoredBits({ opcode, imm32 }: Fields): boolean {
  const operands = BY_OPCODE[opcode]?.operands ?? [];
  return operands.some((operand) => (imm32 & ~(OPERAND_MASKS[operand] ?? -1)) !== 0);
}
