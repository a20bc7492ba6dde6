/** What every reader takes: a `Uint8Array`, a Node `Buffer`, an `ArrayBuffer` or any view of one. */
export type BytesLike = ArrayBufferLike | ArrayBufferView;

/**
 * What every writer returns: a `Uint8Array` over a plain `ArrayBuffer`, which `Blob` and `fetch`
 * ask for. It is `Uint8Array<ArrayBuffer>`, spelt so that TypeScript before 5.7 reads it too.
 */
export type Bytes = ReturnType<Uint8Array["slice"]>;

/** What to do with the things that are most often given in the place of bytes. */
const ADVICE: Partial<Record<string, string>> = {
  String: "read the file first, or encode the text",
  Array: "use Uint8Array.from",
  Promise: "await it",
  Blob: "await its arrayBuffer()",
  File: "await its arrayBuffer()",
  Response: "await its arrayBuffer()",
};

/** Whether a value is a buffer or a view of one. */
export function isBytesLike(value: unknown): value is BytesLike {
  return ArrayBuffer.isView(value) || /^(Shared)?ArrayBuffer$/.test(kindOf(value));
}

/** Tells a model, which has the field `key`, from bytes and from whatever else was given. */
export function isModel<Model extends object>(
  value: BytesLike | Model,
  key: keyof Model,
): value is Model {
  const given: unknown = value;
  return typeof given === "object" && given !== null && key in given;
}

/** The same memory as a `Uint8Array`. Anything that is not bytes gets a `TypeError`. */
export function toBytes(input: BytesLike): Uint8Array {
  return input instanceof Uint8Array ? input : viewOf(input);
}

function viewOf(input: BytesLike): Uint8Array {
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  if (isBytesLike(input)) return new Uint8Array(input);
  const kind = kindOf(input);
  const advice = ADVICE[kind] ? `; ${ADVICE[kind]}` : "";
  throw new TypeError(
    `expected bytes (a Uint8Array, an ArrayBuffer or a view of one), found ${kind}${advice}`,
  );
}

/** The array itself, typed as {@link Bytes}, or a copy if its memory is shared between threads. */
export function unshared(bytes: Uint8Array): Bytes {
  return bytes.buffer instanceof ArrayBuffer ? (bytes as Bytes) : new Uint8Array(bytes);
}

/** A value's class. Unlike `instanceof`, this knows a buffer from another frame or context. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}
