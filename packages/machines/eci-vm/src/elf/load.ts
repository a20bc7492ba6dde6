import { isModel, toBytes, type Bytes, type BytesLike } from "@vm/binary";
import { PF_R, PF_W, PF_X, PT_LOAD } from "@vm/elf";
import { DATA_BASE_ADDRESS, roundToWord, type Program } from "../program.js";
import { encode, readContainer } from "./codec.js";
import type { DataSegment, ElfFile } from "./model.js";
import { dataSegments, isCode } from "./rules.js";

/** What an ELF file puts into a machine. Throws a `DecodeError` if a loader must reject it. */
export function load(file: BytesLike | ElfFile): Required<Program> {
  const { entry, segments } = readContainer(
    isModel(file, "segments") ? encode(file) : toBytes(file),
  );
  const loaded = dataSegments(segments);
  let initialized = 0;
  let end = 0;
  for (const { address, data, bssSize = 0 } of loaded) {
    const start = address - DATA_BASE_ADDRESS;
    if (data.length > 0) initialized = start + data.length;
    // A linker starts the uninitialized data right after the rest, inside its last word.
    end = Math.max(end, start + data.length + bssSize);
  }

  const data = new Uint8Array(initialized);
  for (const segment of loaded) {
    if (segment.data.length > 0) data.set(segment.data, segment.address - DATA_BASE_ADDRESS);
  }
  const [code] = segments.filter(isCode);
  return { code: code.data, entry, data, bssSize: Math.max(0, end - roundToWord(initialized)) };
}

/** Writes a program as an ELF file, with a segment for its code and one for any data. */
export function link({ code, entry = 0, data, bssSize = 0 }: Program): Bytes {
  const header = { type: PT_LOAD, alignment: 4 };
  const segments: DataSegment[] = [{ ...header, flags: PF_R | PF_X, address: 0, data: code }];
  const { length = 0 } = data ?? {};
  if (length > 0 || bssSize > 0) {
    const padded = new Uint8Array(bssSize > 0 ? roundToWord(length) : length);
    padded.set(data ?? []);
    const flags = PF_R | PF_W;
    segments.push({ ...header, flags, address: DATA_BASE_ADDRESS, data: padded, bssSize });
  }
  return encode({ entry, segments });
}
