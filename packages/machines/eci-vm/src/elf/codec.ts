import { Writer, type Bytes, type BytesLike, type Span, type SpanOptions } from "@vm/binary";
import * as elf from "@vm/elf";
import { decodeCode, STRAY_BYTE, sweep, writeInstruction } from "../code.js";
import type { Container, DataSegment, ElfFile, Segment } from "./model.js";
import { isCode, RULES } from "./rules.js";

/** Reads a file without looking into its code. */
export function readContainer(input: BytesLike, { spans }: SpanOptions = {}): Container {
  // The rules let only files of 32 bits through, which have no `bigint`.
  return elf.decode(input, { spans, rules: RULES }) as Container;
}

/** Reads an ECI client's ELF file. Throws a `DecodeError` for one that a loader must reject. */
export function decode(input: BytesLike, options: SpanOptions = {}): ElfFile {
  const file = readContainer(input, options);
  const { entry, flags, identification, sections, namesSection, layout } = file;
  const offsets = elf.layoutOf(file).segments;
  const segments = file.segments.map((segment, index): Segment => {
    if (!isCode(segment)) return segment;
    const { data, ...header } = segment;
    if (options.spans) addSpans(options.spans, data, offsets[index], index);
    return { ...header, code: decodeCode(data) };
  });
  return {
    entry,
    ...(flags && { flags }),
    ...(identification && { identification }),
    segments,
    ...(sections && { sections }),
    ...(namesSection && { namesSection }),
    ...(layout && { layout }),
  };
}

/** Writes an ELF file. Throws an `EncodeError` for a model that {@link decode} would reject. */
export function encode(file: ElfFile): Bytes {
  const write = (writer: Writer): void => {
    const segments: DataSegment[] = [];
    writer.list("segments", file.segments, (_, segment) => {
      if (!("code" in segment)) return void segments.push(segment);
      const data = writer.nested((inner) => inner.list("code", segment.code, writeInstruction));
      segments.push({ ...segment, data });
    });
    const container: Container = {
      ...file,
      bits: 32,
      byteOrder: "little",
      type: elf.ET_EXEC,
      machine: elf.EM_NONE,
      version: undefined,
      segments,
    };
    // The machine copies each segment by itself, so none depends on where another lies.
    writer.bytes(elf.encode(container, { rules: RULES, separate: true }));
  };
  return Writer.encode(write, { littleEndian: true });
}

function addSpans(spans: Span[], code: Uint8Array, start: number, segment: number): void {
  let index = 0;
  sweep(code, (address, opcode) => {
    const path = `segments[${segment}].code[${index++}] ${opcode?.name ?? STRAY_BYTE}`;
    spans.push({ offset: start + address, length: opcode?.size ?? 1, path });
  });
}
