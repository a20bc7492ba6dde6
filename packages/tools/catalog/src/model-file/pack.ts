import { DecodeError, EncodeError, Writer, type Bytes } from "@vm/binary";
import type { Format, ReadLimits } from "../adapter.js";
import { InputError } from "../errors.js";
import { findSystem } from "../systems.js";
import type { ModelFile } from "./read.js";
import { isContainer } from "./tagged.js";

/** A stored list's item may stand for itself and for the cell that holds it. */
const VALUES_FOR_EACH_MEMBER = 2;
/** The most that a member takes once it is encoded, apart from its text or bytes. */
const BYTES_FOR_EACH_MEMBER = 32;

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
    check(format, bytes, model, limits);
  } catch (cause) {
    if (!(cause instanceof DecodeError)) throw cause;
    throw new EncodeError(cause.path, `the file would not be valid: ${cause.reason}`, { cause });
  }
  return bytes;
}

/**
 * The default limits follow the file's size. A model that compresses very well can pass them, but it
 * is in memory already, so it gets limits that follow its own size.
 */
function check(format: Format, bytes: Uint8Array, model: unknown, limits: ReadLimits): void {
  try {
    format.decode(bytes, limits);
  } catch (error) {
    if (!(error instanceof DecodeError && error.code === "limit")) throw error;
    const { members, length } = measure(model);
    format.decode(bytes, {
      ...limits,
      maxItems: limits.maxItems ?? VALUES_FOR_EACH_MEMBER * members,
      maxInflatedSize: limits.maxInflatedSize ?? BYTES_FOR_EACH_MEMBER * members + length,
    });
  }
}

/** How many members a model has, and at most how many bytes its texts, bytes and integers take. */
function measure(model: unknown): { members: number; length: number } {
  let [members, length] = [0, 0];
  const pending = [model];
  for (; pending.length > 0; members++) {
    const value = pending.pop();
    if (isContainer(value)) for (const member of Object.values(value)) pending.push(member);
    else if (typeof value === "string") length += 3 * value.length;
    else if (typeof value === "bigint") length += value.toString(16).length;
    else if (value instanceof Uint8Array) length += value.length;
  }
  return { members, length };
}

/** A stored model of the wrong shape is an `EncodeError`, as it is for the encoder. */
function restore(format: Format, stored: unknown): unknown {
  let model: unknown;
  Writer.encode(() => (model = format.fromStored?.(stored)));
  return model;
}
