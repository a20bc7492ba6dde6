import { DecodeError, toBytes, type BytesLike } from "@vm/binary";
import { MAX_VALUES, type DecodeOptions } from "../decode.js";
import { isMarshaled } from "../header.js";
import { DirectReader, LEFT_OVER } from "./direct-reader.js";
import { GeneralReader } from "./general-reader.js";
import { typeOf, type Schema } from "./type.js";

/** The options of {@link unpack}. */
export interface UnpackOptions extends Omit<DecodeOptions, "spans" | "lazy"> {
  /** An array to fill with a note on each `Hashtbl.t` whose shadowed bindings were left out. */
  warnings?: DecodeError[];
}

/** Reads the values of a file one after another, as `input_value` does. They share one set of limits. */
export class Unpacker {
  /** Where the next value starts. Set it to pass over bytes that are not marshalled. */
  offset = 0;
  readonly #bytes: Uint8Array;
  readonly #direct: DirectReader;
  #general: GeneralReader | undefined = undefined;

  constructor(
    bytes: BytesLike,
    private readonly options: UnpackOptions = {},
  ) {
    this.#bytes = toBytes(bytes);
    this.#direct = new DirectReader(this.#bytes, options.maxValues ?? MAX_VALUES);
  }

  /** Whether all the bytes have been read. */
  get isDone(): boolean {
    return this.offset >= this.#bytes.length;
  }

  /** Reads the next value. After a `DecodeError` it is still the next, and can be tried as another type. */
  read<Plain>(schema: Schema<Plain>): Plain {
    const type = typeOf(schema);
    const direct = this.#direct;
    const plain = direct.read(this.offset, type);
    if (plain !== LEFT_OVER) {
      this.offset = direct.end;
      return plain as Plain;
    }
    const general = (this.#general ??= new GeneralReader(this.#bytes, this.options));
    const built = general.read(this.offset, type, direct.valuesLeft);
    direct.valuesLeft -= general.valueCount;
    this.offset = general.end;
    return built as Plain;
  }
}

/**
 * Reads one marshalled value as plain JavaScript. Data of another shape gets a `DecodeError` with
 * the path and the type that was expected, and so do bytes after the value.
 */
export function unpack<Plain>(
  bytes: BytesLike,
  schema: Schema<Plain>,
  options?: UnpackOptions,
): Plain {
  const unpacker = new Unpacker(bytes, options);
  const plain = unpacker.read(schema);
  if (unpacker.isDone) return plain;
  const { offset } = unpacker;
  const reason = isMarshaled(bytes, offset)
    ? "another value follows; read them all with unpackAll or an Unpacker"
    : `${bytes.byteLength - offset} bytes follow the value`;
  throw new DecodeError("invalid", offset, "", reason);
}

/** Reads every value of a file, all of which have one type. */
export function unpackAll<Plain>(
  bytes: BytesLike,
  schema: Schema<Plain>,
  options?: UnpackOptions,
): Plain[] {
  const unpacker = new Unpacker(bytes, options);
  const all: Plain[] = [];
  while (!unpacker.isDone) all.push(unpacker.read(schema));
  return all;
}
