import {
  DecodeError,
  EncodeError,
  isModel,
  joinLines,
  toHex,
  type BytesLike,
  type Line,
  type PlaceOptions,
} from "@vm/binary";
import { decode, type DecodeOptions } from "./decode.js";
import { encode } from "./encode.js";
import { listFunctions } from "./functions.js";
import { MAX_LISTED_BYTES } from "./limits.js";
import type { BeamFile, Chunk } from "./model.js";
import { Printer } from "./printer.js";

/** The chunks whose terms a listing does not show. They are most of a file. */
const UNLISTED = ["Attr", "CInf", "Meta", "Abst", "Dbgi", "Docs", "ExDc", "ExDp", "ExCk"];

/** Decodes a `.beam` file with the options, and lists it. */
export function disassemble(bytes: BytesLike, options?: DecodeOptions & PlaceOptions): string;
/**
 * The code as text, function by function, with every index into a table replaced by its entry. A
 * model is listed as `encode` would write it. One that `encode` refuses is listed as it stands.
 */
export function disassemble(file: BeamFile | BytesLike, options?: PlaceOptions): string;
export function disassemble(
  source: BeamFile | BytesLike,
  options: DecodeOptions & PlaceOptions = {},
): string {
  const file = isModel(source, "chunks") ? asWritten(source) : decode(source, options);
  const functions = listFunctions(file);
  const printer = new Printer(file, functions, options.maxInflatedSize);
  const { places } = options;
  const lines: Line[] = [`module ${printer.atom(1)}`];
  let index = 0;
  for (const item of functions) {
    const name = printer.name(item);
    lines.push("", {
      text: `function ${name}${item.exported ? ", exported" : ""}`,
      path: pathOf(index),
      through: pathOf(index + item.instructions.length - 1),
      opens: name,
    });
    for (const instruction of item.instructions) {
      const text = printer.instruction(instruction);
      lines.push(places ? { text, path: pathOf(index++) } : text);
    }
  }
  for (const chunk of file.chunks) {
    if (chunk.id !== "raw" || chunk.damage === undefined) continue;
    const data = formatRaw(chunk.data);
    const text = `raw ${chunk.name} ${data}`.trimEnd();
    lines.push("", { text, path: chunk.name }, `  damaged: ${chunk.damage}`);
  }
  if (file.unread) lines.push("", { text: `unread ${formatRaw(file.unread)}`, path: "unread" });
  return joinLines(lines, places);
}

function pathOf(index: number): string {
  return `Code.instructions[${index}]`;
}

/**
 * The model that a reader of its bytes would get, as far as a listing shows it. Decoded code comes
 * back as it is written, so only the tables make the trip.
 */
function asWritten(file: BeamFile): BeamFile {
  const listed = file.chunks.filter(({ id }) => !UNLISTED.includes(id));
  const standIns = listed.map((chunk): Chunk => {
    if (chunk.id === "Code")
      return { ...chunk, instructions: [{ op: "int_code_end", operands: [] }] };
    return chunk.id === "LitT" ? { ...chunk, compressed: undefined } : chunk;
  });
  try {
    const written = decode(encode({ ...file, chunks: standIns, gzip: undefined }), {
      warnings: [],
    });
    const chunks = written.chunks.map((chunk, at) =>
      listed.at(at)?.id === "Code" ? listed[at] : chunk,
    );
    return { ...written, chunks };
  } catch (error) {
    if (error instanceof EncodeError || error instanceof DecodeError) return file;
    throw error;
  }
}

function formatRaw(data: Uint8Array): string {
  return toHex(data.subarray(0, MAX_LISTED_BYTES)) + (data.length > MAX_LISTED_BYTES ? "…" : "");
}
