import { Writer, type PathStep } from "@vm/binary";
import { MAX_POOL_COUNT } from "../limits.js";
import type { Constant, ConstantPool, NamedConstant, PoolEntry } from "../model/index.js";
import { PoolLookup } from "./lookup.js";
import { writeNumber } from "./numbers.js";
import { replayUses } from "./repeats.js";
import { describeTags, DOUBLE_WIDTH, FIELD, hasTag, KINDS, METHOD, tagOf } from "./tags.js";
import { REFERENCE_KINDS, type TagSet } from "./tags.js";
import { writeEntries, writeEntry } from "./write.js";

/** A pool that grows by the constants that it lacks, and keeps its bytes up to date. */
export class PoolWriter {
  readonly entries: ConstantPool;
  /** The entries as the file stores them. */
  readonly stored = new Writer();
  /** Given the index of a value, which of its equal entries the next use is to name. */
  readonly nextUse: (first: number) => number;
  readonly #lookup: PoolLookup;
  /** Whose path an error gets. */
  readonly #writer: Writer;

  constructor(pool: ConstantPool, writer: Writer) {
    if (!Array.isArray(pool)) writer.expected("a list", pool, "constantPool");
    this.#writer = writer;
    this.entries = pool.length > 0 ? [...pool] : [null];
    this.stored.bytes(writer.nested((inner) => writeEntries(inner, this.entries)));
    this.#lookup = new PoolLookup(this.entries);
    this.nextUse = replayUses(this.entries, this.#lookup);
  }

  /** The index of a constant, which is added with its parts if it is new. */
  add(constant: Constant): number {
    const writer = this.#writer;
    const { kind } = constant;
    switch (kind) {
      case "Utf8":
        return this.text(constant.value, "value");
      case "Integer":
      case "Long":
      case "Float":
      case "Double":
        // Equal keys do not show that the value has the right type.
        writer.nested((inner) => writeNumber(inner, constant));
        return this.#intern({ ...constant });
      case "String":
        return this.#intern({ kind, stringIndex: this.text(constant.value, "value") });
      case "Class":
      case "Module":
      case "Package":
        return this.named(kind, constant.name, "name");
      case "MethodType":
        return this.#intern({
          kind,
          descriptorIndex: this.text(constant.descriptor, "descriptor"),
        });
      case "NameAndType":
        return this.#nameAndType(constant);
      case "Fieldref":
      case "Methodref":
      case "InterfaceMethodref": {
        const classIndex = this.named("Class", constant.owner, "owner");
        return this.#intern({ kind, classIndex, nameAndTypeIndex: this.#nameAndType(constant) });
      }
      case "MethodHandle": {
        const { referenceKind, reference } = constant;
        writer.choice(REFERENCE_KINDS, referenceKind, "referenceKind");
        const referenceIndex = this.addOfKind(FIELD | METHOD, reference, "reference");
        return this.#intern({ kind, referenceKind, referenceIndex });
      }
      case "Dynamic":
      case "InvokeDynamic": {
        const { bootstrap } = constant;
        writer.nested((inner) => inner.u16(bootstrap, "bootstrap"));
        return this.#intern({ kind, bootstrap, nameAndTypeIndex: this.#nameAndType(constant) });
      }
      default:
        return writer.expected(`one of ${KINDS.join(", ")}`, kind, "kind");
    }
  }

  addOfKind(allowed: TagSet, constant: Constant | undefined, name?: PathStep): number {
    const writer: Writer = this.#writer;
    if (!constant || !hasTag(allowed, tagOf(constant))) {
      writer.expected(describeTags(allowed), constant?.kind ?? constant, name);
    }
    if (name !== undefined) writer.path.push(name);
    const index = this.add(constant);
    if (name !== undefined) writer.path.pop();
    return index;
  }

  text(value: string, name?: PathStep): number {
    if (typeof value !== "string") this.#writer.expected("text", value, name);
    return this.#intern({ kind: "Utf8", value }, name);
  }

  named(kind: NamedConstant["kind"], value: string, name?: PathStep): number {
    return this.#intern({ kind, nameIndex: this.text(value, name) });
  }

  #nameAndType({ name, descriptor }: { name: string; descriptor: string }): number {
    return this.#intern({
      kind: "NameAndType",
      nameIndex: this.text(name, "name"),
      descriptorIndex: this.text(descriptor, "descriptor"),
    });
  }

  #intern(entry: PoolEntry, name?: PathStep): number {
    const { entries } = this;
    const found = this.#lookup.find(entry);
    if (found !== undefined) return found;

    const slots = hasTag(DOUBLE_WIDTH, tagOf(entry)) ? [entry, null] : [entry];
    const bytes = this.#writer.nested((inner) => {
      if (name !== undefined) inner.path.push(name);
      if (entries.length + slots.length > MAX_POOL_COUNT) inner.fail("the constant pool is full");
      writeEntry(inner, entry, entries);
    });
    this.stored.bytes(bytes);
    return this.#lookup.claim(entry, entries.push(...slots) - slots.length);
  }
}

/** Gives out the indexes of constants, for code that is kept as bytes and for raw attributes. */
export class ConstantPoolBuilder {
  readonly #pool: PoolWriter;
  readonly #writer = new Writer();

  /** Starts from a copy of a pool, or from nothing. */
  constructor(pool: ConstantPool = []) {
    this.#pool = new PoolWriter(pool, this.#writer);
  }

  /** The pool so far, to be a class's `constantPool`. */
  get entries(): ConstantPool {
    return this.#pool.entries;
  }

  /** The index of a constant, which is added if it is new. Throws an `EncodeError` if it is bad. */
  add(constant: Constant): number {
    this.#writer.path.length = 0;
    return this.#pool.add(constant);
  }
}
