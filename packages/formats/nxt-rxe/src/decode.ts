import { Reader, signExtend, Writer, type BytesLike, type SpanOptions } from "@vm/binary";
import { readInstruction, sizeOf, type RawInstruction } from "./code.js";
import { layOut } from "./dataspace/layout.js";
import { DataspaceReader } from "./dataspace/read.js";
import type { Item } from "./dataspace/types.js";
import { DATASPACE_FIELDS, MAGIC, type DataspaceHeader } from "./header.js";
import { linkDataspace } from "./link.js";
import type { Argument, Clump, Executable, Instruction } from "./model.js";
import { NONE, OPCODES, OPERAND_NAMES, operandKind, type OperandKind } from "./opcodes.js";

interface ClumpRecord {
  fireCount: number;
  dependentCount: number;
  start: number;
}

const CLUMP_SIZE = 4;

/** Reads an RXE file. Throws a `DecodeError`. */
export function decode(bytes: BytesLike, { spans }: SpanOptions = {}): Executable {
  const reader = new Reader(bytes, { littleEndian: true, spans });
  reader.magic(MAGIC, "magic");
  const version = reader.view.getUint16(reader.take(2, "version"));
  const header = reader.field("header", readHeader);
  const clumpCount = reader.u16("clumpCount");
  const wordCount = reader.u16("codeWordCount");

  const { dataspace, layout } = new DataspaceReader(reader, header).read();
  if (reader.offset % 2) layout.padding[0] = reader.u8("padding");
  const recordsStart = reader.offset;
  const records = reader.list("clumpRecords", clumpCount, CLUMP_SIZE, readClumpRecord);
  const dependents = reader.field("dependents", () =>
    records.map(({ dependentCount }, index) => reader.bytes(dependentCount, index)),
  );
  if (reader.offset % 2) layout.padding[1] = reader.u8("padding");
  if (reader.remaining !== 2 * wordCount) {
    const reason = `the code should take ${2 * wordCount} bytes, but ${reader.remaining} remain`;
    reader.fail(reader.remaining < 2 * wordCount ? "truncated" : "invalid", reason);
  }

  const starts = [...records.map(({ start }) => start), wordCount];
  if (starts[0] !== 0 || starts.some((start, index) => start > (starts.at(index + 1) ?? start))) {
    const reason = "the clumps do not follow one another from the start of the code to its end";
    reader.fail("unsupported", reason, recordsStart, "clumpRecords");
  }
  const linked = linkDataspace(new Writer(), dataspace);
  const names = new Namer(linked.all, clumpCount);
  reader.path.push("clumps");
  const clumps = records.map(({ fireCount, start }, index): Clump => {
    const code = reader.field(index, () => readCode(reader, start, starts[index + 1] - start));
    return {
      name: `c${index}`,
      fireCount,
      dependents: Array.from(dependents[index], (clump) => names.of("clump", clump)),
      code: names.apply(code),
    };
  });
  const isUsual = JSON.stringify(layout) === JSON.stringify(layOut(linked));
  return isUsual ? { version, dataspace, clumps } : { version, dataspace, clumps, layout };
}

function readHeader(reader: Reader): DataspaceHeader {
  const start = reader.offset;
  const entries = DATASPACE_FIELDS.map((name) => [name, reader.u16(name)]);
  const header = Object.fromEntries(entries) as DataspaceHeader;
  const { defaultsSize, dynamicOffset, dynamicSize } = header;
  if (defaultsSize !== dynamicOffset + dynamicSize) {
    const reason = `${dynamicOffset} and ${dynamicSize} bytes of defaults are not ${defaultsSize}`;
    reader.fail("invalid", reason, start);
  }
  return header;
}

function readClumpRecord(reader: Reader): ClumpRecord {
  return {
    fireCount: reader.u8("fireCount"),
    dependentCount: reader.u8("dependentCount"),
    start: reader.u16("codeStart"),
  };
}

/** The instructions of a clump, by their addresses. */
function readCode(reader: Reader, start: number, length: number): Map<number, RawInstruction> {
  const { view, offset } = reader;
  const words = Uint16Array.from({ length }, (_, at) => view.getUint16(offset + 2 * at, true));
  const code = new Map<number, RawInstruction>();
  reader.path.push("code");
  for (let at = 0; at < length;) {
    const instruction = readInstruction(words, at);
    reader.take(2 * sizeOf(instruction), code.size);
    code.set(start + at, instruction);
    at += sizeOf(instruction);
  }
  reader.path.pop();
  return code;
}

/** Puts names in the place of numbers, wherever a number refers to something that exists. */
class Namer {
  constructor(
    private readonly items: Item[],
    private readonly clumpCount: number,
  ) {}

  of(kind: OperandKind, value: number): Argument {
    if (kind === "data") return value === NONE ? "none" : (this.items.at(value)?.name ?? value);
    if (kind === "clump") return value < this.clumpCount ? `c${value}` : value;
    return OPERAND_NAMES[kind]?.get(value) ?? value;
  }

  apply(code: Map<number, RawInstruction>): Instruction[] {
    const targets = new Set<number>();
    const named = Array.from(code, ([address, instruction]): [number, Instruction] => {
      const opcode = OPCODES.get(instruction.op);
      const args = instruction.args.map((value, index) => {
        const kind = opcode ? operandKind(opcode, index) : "immediate";
        const target = address + signExtend(value, 16);
        if (kind !== "jump" || !code.has(target)) return this.of(kind, value);
        targets.add(target);
        return `L${target}`;
      });
      return [address, { ...instruction, args }];
    });
    return named.map(([at, rest]) => (targets.has(at) ? { label: `L${at}`, ...rest } : rest));
  }
}
