import type { CodeObserver } from "./graph-reader.js";
import type { Marshaled, Value } from "./model.js";

/** A value that has been checked, and of which only the bytes are kept. */
interface Unread {
  bytes: Uint8Array;
  /** All that was read with it but the value. */
  envelope: Omit<Marshaled, "value">;
  build: (bytes: Uint8Array, observe?: CodeObserver) => Value;
}

const unread = /* @__PURE__ */ new WeakMap<Marshaled, Unread>();

// One accessor serves every value, so that no closure keeps a discarded one alive.
const LAZY_VALUE: PropertyDescriptor & ThisType<Marshaled> = {
  enumerable: true,
  configurable: true,
  get() {
    return settle(this, peekValue(this));
  },
  set(value: Value) {
    settle(this, value);
  },
};

function settle(marshaled: Marshaled, value: Value): Value {
  unread.delete(marshaled);
  Object.defineProperty(marshaled, "value", { value, writable: true });
  return value;
}

/** The like of `checked`, whose value is built from its bytes when it is first used. */
export function defer(checked: Marshaled, bytes: Uint8Array, build: Unread["build"]): Marshaled {
  const envelope: Partial<Marshaled> = { ...checked };
  delete envelope.value;
  const lazy = Object.defineProperty({ ...envelope }, "value", LAZY_VALUE) as Marshaled;
  unread.set(lazy, { bytes, envelope, build });
  return lazy;
}

/**
 * Its value. One that was read with `lazy`, and is still unused, is built afresh and not kept. To
 * save memory, a block inside more than `depth` others may then be given as 0, also where it is
 * referred to again. The second field of a pair counts as no deeper than the pair, so a list is flat.
 */
export function peekValue(marshaled: Marshaled, depth = Infinity): Value {
  const kept = unread.get(marshaled);
  if (!kept) return marshaled.value;
  return kept.build(kept.bytes, depth === Infinity ? undefined : keepDownTo(depth));
}

function keepDownTo(deepest: number): CodeObserver {
  /** The depth of each field that is still to come, the next one last. */
  const depths = [0];
  return ({ fieldCount }) => {
    const depth = depths.pop() ?? 0;
    for (let left = fieldCount; left > 0; left--)
      depths.push(fieldCount === 2 && left === 2 ? depth : depth + 1);
    return fieldCount === 0 || depth <= deepest;
  };
}

/** The bytes of a lazy value, as long as nothing about it can have changed. */
export function untouchedBytes(marshaled: Marshaled): Uint8Array | undefined {
  const kept = unread.get(marshaled);
  if (!kept) return undefined;
  const keys = Object.keys({ ...kept.envelope, value: 0 });
  const isSame = (key: string): boolean => {
    const member: unknown = key === "value" ? undefined : Reflect.get(marshaled, key);
    // A member that is an object may have been changed in place.
    return typeof member !== "object" && member === Reflect.get(kept.envelope, key);
  };
  return keys.length === Object.keys(marshaled).length && keys.every(isSame)
    ? kept.bytes
    : undefined;
}
