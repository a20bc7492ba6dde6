/** The verifier's types, as small integers. */
export enum Type {
  /** No usable value. It also fills the second local of a long or a double. */
  Top,
  Int,
  Float,
  Long,
  Double,
  /** The upper stack slot of a long or a double. */
  Half,
  /** The result of a method that has none. */
  Void,
  UninitializedThis,
  /** What `new` gives is this plus the instruction's index. */
  Uninitialized,
  Null = 0x20000,
  /** A merge that needs a class which is not there, in code that has no frames to state it. */
  Unknown,
  /** Classes and arrays follow, in the order in which they are met. */
  Object,
  Throwable,
  String,
}

/** The empty stack, which most frames have. Nothing adds to a frame's stack, so they share it. */
export const NO_SLOTS = /* @__PURE__ */ new Array<Type>(0);

export function isWide(type: Type): boolean {
  return type === Type.Long || type === Type.Double;
}

export function sizeOf(type: Type): number {
  if (type === Type.Void) return 0;
  return isWide(type) ? 2 : 1;
}
