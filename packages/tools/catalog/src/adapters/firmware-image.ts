import { countOf, isText, type Assembly } from "@vm/asm";
import * as firmware from "@vm/firmware-image";
import type { Adapter, Format, Input, Options, Summary } from "../adapter.js";
import { InputError } from "../errors.js";
import { longFlag } from "../option-text.js";
import { hex } from "./wording.js";

interface ConvertOptions extends firmware.WriteOptions {
  format?: firmware.ImageFormat;
  address?: number;
  entry?: number;
}

const NAMES = { ihex: "Intel HEX", srec: "S-records", elf: "ELF", bin: "raw bytes" };

/** The options that only some targets have a use for. */
const TARGETS_OF: Record<string, firmware.ImageFormat[]> = {
  entry: ["ihex", "srec", "elf"],
  fill: ["bin"],
  maxFill: ["bin"],
  recordSize: ["ihex", "srec"],
  addressSize: ["srec"],
};

const recordFormat: Format<firmware.RecordFile> = {
  modelVersion: 1,
  decode: firmware.decode,
  encode: firmware.encode,
  summarize,
};

export const adapter: Adapter = {
  format: recordFormat,
  disassemble: firmware.disassemble,
  convert: ([input], target, options) => convert(input, target as firmware.ImageFormat, options),
};

function convert({ name, bytes }: Input, target: firmware.ImageFormat, given: Options): Assembly {
  for (const [option, targets] of Object.entries(TARGETS_OF)) {
    if (given[option] === undefined || targets.includes(target)) continue;
    throw new InputError(`${longFlag(option)} has no meaning for --to ${target}`);
  }
  const { format, address, entry, ...options } = given as ConvertOptions;
  if (address !== undefined && address > Number.MAX_SAFE_INTEGER - bytes.length) {
    throw new InputError("the data would end beyond 2^53, where an image's addresses end");
  }
  const image = firmware.readImage(bytes, { name, format, address });
  if (image.segments.length === 0) throw new InputError("the file has no data to load");
  if (address !== undefined && image.format !== "bin") {
    const form = NAMES[image.format];
    throw new InputError(`--address is for raw bytes; this is ${form}, with addresses of its own`);
  }

  const notes: string[] = [];
  if (image.format === "bin" && address === undefined) {
    // A program's source would become an image of its text.
    if (format === undefined && isText(bytes) && !/\.bin$/i.test(name)) {
      throw new InputError("this is text, and no firmware image; --address takes it as raw bytes");
    }
    notes.push(`${name} is taken as raw bytes at address 0; --address names another`);
  }
  if (target === "bin") notes.push(describeLoss(image));
  return {
    bytes: firmware.writeImage({ ...image, entry: entry ?? image.entry }, target, options),
    warnings: notes.map((message) => ({ severity: "warning", message })),
  };
}

function describeLoss({ segments, entry }: firmware.Image): string {
  const start = entry === undefined ? "" : `, and start at ${hex(entry)}`;
  return `raw bytes keep no address; load these at ${hex(segments[0].address)}${start}`;
}

function summarize({ format, segments, entry, header }: firmware.RecordFile): Summary {
  const size = segments.reduce((sum, { data }) => sum + data.length, 0);
  const fields: Summary["fields"] = [["entry", entry === undefined ? "none" : hex(entry)]];
  if (header !== undefined) fields.push(["header", header]);
  const rows = segments.map(({ address, data }) => [
    `${hex(address)} to ${hex(address + data.length - 1)}`,
    countOf(data.length, "byte"),
  ]);
  return {
    headline: `${NAMES[format]}, ${countOf(size, "byte")} in ${countOf(rows.length, "segment")}`,
    fields,
    tables: [{ title: "segments", rows }],
  };
}
