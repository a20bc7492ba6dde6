/** Why a decoder refused its input. */
export type DecodeErrorCode =
  /** The input ends before something that it announces. */
  | "truncated"
  /** The input is not of this format at all. */
  | "bad-magic"
  /** A field holds a value that the format forbids. */
  | "invalid"
  /** A checksum does not match the data. */
  | "checksum"
  /** The input may be valid, but uses something that the decoder cannot read. */
  | "unsupported"
  /** The input may be valid, but passes one of the decoder's limits. */
  | "limit";

/** The one error that a decoder throws for bad input. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";

  constructor(
    /** The kind of problem. */
    readonly code: DecodeErrorCode,
    /** Where the problem is, in bytes from the start of the input. */
    readonly offset: number,
    /** The field that was being read, such as `methods[3].code`. Empty at the top level. */
    readonly path: string,
    /** What was expected and what was found: the message without its location. */
    readonly reason: string,
  ) {
    super(`offset 0x${offset.toString(16)}${path && `, in ${path}`}: ${reason}`);
  }
}

/** The one error that an encoder throws for a model that its format cannot hold. */
export class EncodeError extends Error {
  override readonly name = "EncodeError";

  constructor(
    /** The part of the model that was being written, such as `methods[3].code`. */
    readonly path: string,
    /** What was expected and what was found: the message without its location. */
    readonly reason: string,
    options?: ErrorOptions,
  ) {
    super(path ? `in ${path}: ${reason}` : reason, options);
  }
}
