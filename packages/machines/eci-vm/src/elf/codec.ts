import {
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
  type Span,
  type SpanOptions,
} from "@vm/binary";
import { decodeCode, STRAY_BYTE, sweep, writeInstruction } from "../code.js";
import type { DataSegment, ElfFile, Segment } from "./model.js";
import { hasUsualLayout, readContainer } from "./read.js";
import { isCode } from "./rules.js";
import { writeContainer } from "./write.js";

/** Reads an ECI client's ELF file. Throws a `DecodeError` for one that a loader must reject. */
export function decode(input: BytesLike, options: SpanOptions = {}): ElfFile {
  const bytes = toBytes(input);
  const file = readContainer(bytes, options);
  const { entry, flags, identification, sections, namesSection, layout } = file;
  const segments = file.segments.map((segment, index): Segment => {
    if (!isCode(segment)) return segment;
    const { data, ...header } = segment;
    if (options.spans) addSpans(options.spans, data, layout.segments[index], index);
    return { ...header, code: decodeCode(data) };
  });
  return {
    entry,
    ...(flags !== 0 && { flags }),
    ...(identification.some((byte) => byte !== 0) && { identification }),
    segments,
    ...(sections.length > 0 && { sections }),
    ...(namesSection !== 0 && { namesSection }),
    ...(!hasUsualLayout(file) && { layout }),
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
    writeContainer(writer, { ...file, segments });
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
