import { EncodeError } from "@vm/binary";
import { formatExactly } from "../compare/values.js";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import { MAX_DEPTH } from "../limits.js";
import type { Attribute, ClassFile, Constant, ConstantPool } from "../model/index.js";
import type { PoolEntry, RawAttribute } from "../model/index.js";
import { resolveConstant } from "../pool/resolve.js";
import { holdersOf, instructionsOf } from "./holders.js";

/** The operand of `ldc` is one byte. */
const LAST_NEAR_INDEX = 0xff;

/** The attributes of a class that may hold indexes into its pool, for all that we know. */
export function opaqueAttributes(file: ClassFile): RawAttribute[] {
  return holdersOf(file).flatMap(({ attributes }) => attributes.filter(isOpaque));
}

export function isOpaque(attribute: Attribute): attribute is RawAttribute {
  if (attribute.kind !== "raw") return false;
  return attribute.data.length > 1 && attribute.name !== "SourceDebugExtension";
}

/** Each constant whose index is anywhere in an attribute's data, by that index. */
export function constantsNamedBy(
  attribute: RawAttribute,
  pool: ConstantPool,
): Map<number, Constant> {
  const { name, data } = attribute;
  const constants = new Map<number, Constant>();
  const note = (index: number): void => {
    const constant = constants.has(index) ? undefined : resolveConstant(pool, index);
    if (constant) constants.set(index, constant);
  };
  data.forEach((byte, at) => {
    if (at > 0) note((data[at - 1] << 8) | byte);
    if (name === "Code") note(byte);
  });
  return constants;
}

/**
 * Gives a decoded class a pool from which all that it no longer uses is gone. `encode` adds what
 * the pool lacks, so it holds only those constants that must be there or have a certain place:
 *
 * - whatever a raw attribute may name, at its old index;
 * - the operand of each `ldc`, within its reach, so that no instruction grows or moves;
 * - each class, since javac names the class of an inlined constant nowhere else.
 *
 * `update` changes a constant of the old pool, in place, as the rest of the model was changed.
 */
export function renewPool(file: ClassFile, update?: (constant: Constant) => void): void {
  const old = file.constantPool;
  const opaque = opaqueAttributes(file);
  const pinned = new Map(opaque.flatMap((attribute) => [...constantsNamedBy(attribute, old)]));
  const layout = new Layout();
  for (const [index, constant] of pinned) {
    update?.(constant);
    layout.pin(index, constant);
  }
  for (const holder of holdersOf(file)) {
    for (const attribute of holder.attributes) {
      if (attribute.kind !== "Code") continue;
      for (const instruction of instructionsOf(attribute)) {
        if (instruction.op !== "ldc" || layout.placeNear(instruction.constant)) continue;
        const blocker = attribute.attributes.find(isOpaque)?.name;
        if (blocker) throw new EncodeError("", `code would move under the attribute ${blocker}`);
      }
    }
  }
  for (const [index, entry] of old.entries()) {
    const constant = entry?.kind === "Class" && resolveConstant(old, index);
    if (!constant) continue;
    update?.(constant);
    layout.place(constant);
  }
  file.constantPool = layout.finish();
  for (const attribute of opaque) delete attribute.damage;
  if (pinned.size > 0) fillGaps(file, layout);
}

/** Puts the constants that `encode` would add into the free slots between those that are pinned. */
function fillGaps(file: ClassFile, layout: Layout): void {
  const whole = decode(encode(file), { maxDepth: MAX_DEPTH }).constantPool;
  for (let index = file.constantPool.length; index < whole.length; index++) {
    const constant = resolveConstant(whole, index);
    if (constant && !isDoubleWidth(constant)) layout.place(constant);
  }
  file.constantPool = layout.finish();
}

function isDoubleWidth({ kind }: Constant): boolean {
  return kind === "Long" || kind === "Double";
}

/** A pool whose constants get their places first, and then their parts. */
class Layout {
  /** Null is a slot that is taken but holds nothing, and undefined a free one. */
  readonly #slots: (Constant | null | undefined)[] = [null];
  /** The lowest index of each constant. */
  readonly #indexes = new Map<string, number>();
  #firstFree = 1;

  pin(index: number, constant: Constant, key = keyOf(constant)): number {
    this.#slots[index] = constant;
    if (isDoubleWidth(constant)) this.#slots[index + 1] = null;
    this.#indexes.set(key, Math.min(index, this.#indexes.get(key) ?? index));
    return index;
  }

  /** Gives a constant of one slot an index that `ldc` can hold, if one is left. */
  placeNear(constant: Constant): boolean {
    const key = keyOf(constant);
    if ((this.#indexes.get(key) ?? Infinity) <= LAST_NEAR_INDEX) return true;
    if (this.#free() > LAST_NEAR_INDEX) return false;
    this.pin(this.#free(), constant, key);
    return true;
  }

  /** The index of a constant of one slot. */
  place(constant: Constant): number {
    const key = keyOf(constant);
    return this.#indexes.get(key) ?? this.pin(this.#free(), constant, key);
  }

  finish(): ConstantPool {
    const slots = this.#slots;
    const entries = new Map<Constant, PoolEntry>();
    // Parts take free slots, which may lie before the constant that needs them.
    const entryOf = (constant: Constant): PoolEntry => {
      const entry = entries.get(constant) ?? this.#link(constant);
      entries.set(constant, entry);
      return entry;
    };
    for (let count = -1; count < entries.size;) {
      count = entries.size;
      for (const constant of slots) if (constant) entryOf(constant);
    }
    return Array.from(slots, (slot) =>
      slot === undefined ? { kind: "Utf8", value: "" } : slot && entryOf(slot),
    );
  }

  #free(): number {
    while (this.#slots[this.#firstFree] !== undefined) this.#firstFree++;
    return this.#firstFree;
  }

  #link(constant: Constant): PoolEntry {
    const text = (value: string): number => this.place({ kind: "Utf8", value });
    const pair = ({ name, descriptor }: { name: string; descriptor: string }): number =>
      this.place({ kind: "NameAndType", name, descriptor });
    const { kind } = constant;
    switch (kind) {
      case "Utf8":
        return { kind, value: constant.value };
      case "String":
        return { kind, stringIndex: text(constant.value) };
      case "Class":
      case "Module":
      case "Package":
        return { kind, nameIndex: text(constant.name) };
      case "MethodType":
        return { kind, descriptorIndex: text(constant.descriptor) };
      case "NameAndType":
        return { kind, nameIndex: text(constant.name), descriptorIndex: text(constant.descriptor) };
      case "Fieldref":
      case "Methodref":
      case "InterfaceMethodref": {
        const classIndex = this.place({ kind: "Class", name: constant.owner });
        return { kind, classIndex, nameAndTypeIndex: pair(constant) };
      }
      case "MethodHandle": {
        const { referenceKind, reference } = constant;
        return { kind, referenceKind, referenceIndex: this.place(reference) };
      }
      case "Dynamic":
      case "InvokeDynamic":
        return { kind, bootstrap: constant.bootstrap, nameAndTypeIndex: pair(constant) };
      default:
        return { ...constant };
    }
  }
}

function keyOf(constant: Constant): string {
  const { kind } = constant;
  if (kind === "Utf8" || kind === "String") return `${kind} ${constant.value}`;
  return kind === "Class" ? `${kind} ${constant.name}` : `${kind} ${formatExactly(constant)}`;
}
