import { Writer, type PathStep } from "@vm/binary";
import { MAX_POOL_COUNT, MAX_TEXT_LENGTH } from "../limits.js";
import type { Constant, ConstantPool, LinkEntry, MemberConstant } from "../model/index.js";
import type { NamedConstant, NumberConstant, PoolEntry, TextConstant } from "../model/index.js";
import { isU16 } from "../unsigned.js";
import { PoolLookup } from "./lookup.js";
import { writeNumber } from "./numbers.js";
import { createTables, keyOf, type PoolIndex, type PoolTables } from "./pool-index.js";
import { replayUses } from "./repeats.js";
import { describeTags, DOUBLE_WIDTH, FIELD, hasTag, KINDS, METHOD, tagOf } from "./tags.js";
import { REFERENCE_KINDS, Tag, type TagSet } from "./tags.js";
import { writePlainPool } from "./write-plain.js";
import { MAX_BYTES_PER_UNIT, writeEntries, writeEntry } from "./write.js";

/** A text of this length always fits. */
const SAFE_LENGTH = MAX_TEXT_LENGTH / MAX_BYTES_PER_UNIT;

/** A pool that grows by the constants that it lacks, and keeps its bytes up to date. */
export class PoolWriter {
  readonly entries: ConstantPool;
  readonly #lookup: PoolLookup;
  readonly #index: PoolIndex;
  readonly #replay: ((first: number) => number) | undefined;
  /** Whose path an error gets. */
  readonly #writer: Writer;
  readonly #stored: Writer;

  /** The tables must have room for a full pool. `stored` gets the entries as the file stores them. */
  constructor(pool: ConstantPool, writer: Writer, tables: PoolTables, stored = new Writer()) {
    if (!Array.isArray(pool)) writer.expected("a list", pool, "constantPool");
    this.#writer = writer;
    this.#stored = stored;
    this.entries = pool.length > 0 ? pool.slice() : [null];
    const { entries } = this;
    const lookup = (this.#lookup = new PoolLookup(entries, tables));
    this.#index = lookup.index;
    if (entries.length <= MAX_POOL_COUNT && writePlainPool(stored, entries, lookup)) return;
    stored.run(() => writeEntries(stored, entries));
    this.#replay = replayUses(entries, lookup.claimAll());
  }

  /** The index for the next use of a member or a string that is at hand and is allowed, or else 0. */
  useKnown(allowed: TagSet, constant: Constant | undefined): number {
    const tag: Tag = tagOf(constant);
    if (!hasTag(allowed, tag)) return 0;
    if (tag === Tag.String) return this.useKnownNamed(tag, (constant as TextConstant).value);
    const isMember = hasTag(FIELD | METHOD, tag);
    const index = isMember ? this.#index.findMember(tag, constant as MemberConstant) : 0;
    return index === 0 ? 0 : this.nextUse(index);
  }

  /** The same for an entry that is made of one text, such as a class. */
  useKnownNamed(tag: Tag, text: string): number {
    const textIndex = typeof text === "string" ? this.#index.claimText(text, 0) : 0;
    const index = textIndex === 0 ? 0 : this.#find(tag, 0, textIndex);
    return index === 0 ? 0 : this.nextUse(index);
  }

  /** Given the index of a value, which of its equal entries the next use is to name. */
  nextUse(first: number): number {
    return this.#replay ? this.#replay(first) : first;
  }

  /** The index of a constant, which is added with its parts if it is new. */
  add(constant: Constant): number {
    const writer = this.#writer;
    const { kind } = constant;
    switch (kind) {
      case "Fieldref":
      case "Methodref":
      case "InterfaceMethodref":
        return this.#member(constant);
      case "String": {
        const stringIndex = this.text(constant.value, "value");
        return this.#link({ kind, stringIndex }, 0, stringIndex);
      }
      case "Utf8":
        return this.text(constant.value, "value");
      case "Integer":
      case "Long":
      case "Float":
      case "Double":
        return this.#number(constant);
      case "Class":
      case "Module":
      case "Package":
        return this.named(kind, constant.name, "name");
      case "MethodType": {
        const descriptorIndex = this.text(constant.descriptor, "descriptor");
        return this.#link({ kind, descriptorIndex }, 0, descriptorIndex);
      }
      case "NameAndType":
        return this.#nameAndType(constant.name, constant.descriptor);
      case "MethodHandle": {
        const { referenceKind, reference } = constant;
        const number = writer.choice(REFERENCE_KINDS, referenceKind, "referenceKind");
        const referenceIndex = this.addOfKind(FIELD | METHOD, reference, "reference");
        return this.#link({ kind, referenceKind, referenceIndex }, number, referenceIndex);
      }
      case "Dynamic":
      case "InvokeDynamic": {
        const { bootstrap } = constant;
        if (!isU16(bootstrap)) writer.nested((inner) => inner.u16(bootstrap, "bootstrap"));
        const nameAndTypeIndex = this.#nameAndType(constant.name, constant.descriptor);
        return this.#link({ kind, bootstrap, nameAndTypeIndex }, bootstrap, nameAndTypeIndex);
      }
      default:
        return writer.expected(`one of ${KINDS.join(", ")}`, kind, "kind");
    }
  }

  addOfKind(allowed: TagSet, constant: Constant | undefined, name?: PathStep): number {
    const writer: Writer = this.#writer;
    const tag = tagOf(constant);
    if (!constant || !hasTag(allowed, tag)) {
      writer.expected(describeTags(allowed), constant?.kind ?? constant, name);
    }
    if (name !== undefined) writer.path.push(name);
    const index = this.add(constant);
    if (name !== undefined) writer.path.pop();
    return index;
  }

  text(value: string, name?: PathStep): number {
    if (typeof value !== "string") this.#writer.expected("text", value, name);
    return this.#index.claimText(value, 0) || this.#addText(value, name);
  }

  #addText(value: string, name?: PathStep): number {
    return this.#index.claimText(value, this.#append({ kind: "Utf8", value }, name));
  }

  named(kind: NamedConstant["kind"], value: string, name?: PathStep): number {
    const nameIndex = this.text(value, name);
    const found = kind === "Class" && this.#find(Tag.Class, 0, nameIndex);
    return found || this.#link({ kind, nameIndex }, 0, nameIndex);
  }

  #member({ kind, owner, name, descriptor }: MemberConstant): number {
    const classIndex = this.named("Class", owner, "owner");
    const nameAndTypeIndex = this.#nameAndType(name, descriptor);
    const entry = { kind, classIndex, nameAndTypeIndex };
    const index = this.#link(entry, classIndex, nameAndTypeIndex);
    this.#index.noteMember(index);
    return index;
  }

  #nameAndType(name: string, descriptor: string): number {
    const nameIndex = this.text(name, "name");
    const descriptorIndex = this.text(descriptor, "descriptor");
    return (
      this.#find(Tag.NameAndType, nameIndex, descriptorIndex) ||
      this.#link({ kind: "NameAndType", nameIndex, descriptorIndex }, nameIndex, descriptorIndex)
    );
  }

  #number(constant: NumberConstant): number {
    // Equal keys do not show that the value has the right type.
    const isPlain = typeof constant.value === (constant.kind === "Long" ? "bigint" : "number");
    if (!isPlain || "nanBits" in constant)
      this.#writer.nested((inner) => writeNumber(inner, constant));
    const lookup = this.#lookup;
    return (
      lookup.claimNumber(constant, 0) || lookup.claimNumber(constant, this.#append({ ...constant }))
    );
  }

  /** The index of an entry that is made of others, or 0. It spares making the entry first. */
  #find(tag: Tag, first: number, second: number): number {
    return this.#index.claimLink(tag, keyOf(first, second), 0);
  }

  /** The index of such an entry, which is added if it is new. */
  #link(entry: LinkEntry, first: number, second: number): number {
    const tag = tagOf(entry);
    return (
      this.#find(tag, first, second) ||
      this.#index.claimLink(tag, keyOf(first, second), this.#append(entry))
    );
  }

  #append(entry: PoolEntry, name?: PathStep): number {
    const { entries } = this;
    const index = entries.length;
    const tag = tagOf(entry);
    const isWide = hasTag(DOUBLE_WIDTH, tag);
    if (index + (isWide ? 2 : 1) > MAX_POOL_COUNT)
      this.#writer.fail("the constant pool is full", name);
    // Only a long text or a number can be refused, and its error must have the path of its use.
    const isDoubtful =
      "value" in entry && (typeof entry.value !== "string" || entry.value.length > SAFE_LENGTH);
    if (isDoubtful) {
      this.#writer.nested((inner) => {
        if (name !== undefined) inner.path.push(name);
        writeEntry(inner, entry, entries);
      });
    }
    writeEntry(this.#stored, entry, entries);
    entries.push(entry);
    if (isWide) entries.push(null);
    this.#index.reserve(entries.length);
    this.#index.tags[index] = tag;
    return index;
  }
}

/** Gives out the indexes of constants, for code that is kept as bytes and for raw attributes. */
export class ConstantPoolBuilder {
  readonly #pool: PoolWriter;
  readonly #writer = new Writer();

  /** Starts from a copy of a pool, or from nothing. */
  constructor(pool: ConstantPool = []) {
    this.#pool = new PoolWriter(pool, this.#writer, createTables(MAX_POOL_COUNT));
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
