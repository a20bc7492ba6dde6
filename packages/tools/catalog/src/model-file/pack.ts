import { DecodeError, EncodeError, Writer, type Bytes } from "@vm/binary";
import type { Format, ReadLimits } from "../adapter.js";
import { InputError } from "../errors.js";
import { findSystem } from "../systems.js";
import type { ModelFile } from "./read.js";

/** Encodes a stored model, and refuses it if the result does not decode. */
export async function pack(file: ModelFile, limits: ReadLimits = {}): Promise<Bytes> {
  const { system, version, model } = file;
  const format = (await findSystem(system)?.load())?.format;
  if (!format) throw new InputError(`no system "${system}" has a binary format`);
  if (version > format.modelVersion) {
    throw new InputError(
      `the model has version ${version}, and this release reads up to ${format.modelVersion}`,
    );
  }

  const bytes = format.encode(format.fromStored ? restore(format, model) : model);
  try {
    format.decode(bytes, limits);
  } catch (cause) {
    if (!(cause instanceof DecodeError)) throw cause;
    throw new EncodeError(cause.path, `the file would not be valid: ${cause.reason}`, { cause });
  }
  return bytes;
}

/** A stored model of the wrong shape is an `EncodeError`, as it is for the encoder. */
function restore(format: Format, stored: unknown): unknown {
  let model: unknown;
  Writer.encode(() => (model = format.fromStored?.(stored)));
  return model;
}
