import { DecodeError, EncodeError } from "@vm/binary";
import type { ReadLimits } from "../adapter.js";
import { InputError } from "../errors.js";
import { findSystem } from "../systems/index.js";
import type { ModelFile } from "./read.js";

/** Encodes a stored model, and refuses it if the result does not decode. */
export async function pack(file: ModelFile, limits: ReadLimits = {}): Promise<Uint8Array> {
  const { system, version, model } = file;
  const format = (await findSystem(system)?.load())?.format;
  if (!format) throw new InputError(`no system "${system}" has a binary format`);
  if (version > format.modelVersion) {
    throw new InputError(
      `the model has version ${version}, and this release reads up to ${format.modelVersion}`,
    );
  }

  const bytes = format.encode(model);
  try {
    format.decode(bytes, limits);
  } catch (cause) {
    if (!(cause instanceof DecodeError)) throw cause;
    throw new EncodeError(cause.path, `the file would not be valid: ${cause.reason}`, { cause });
  }
  return bytes;
}
