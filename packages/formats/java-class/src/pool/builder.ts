import { Writer, type PathStep } from "@vm/binary";
import { MAX_POOL_COUNT, MAX_TEXT_LENGTH } from "../limits.js";
import type { Constant, ConstantPool, LinkEntry, MemberConstant } from "../model/index.js";
import type { NamedConstant, NumberConstant, PoolEntry } from "../model/index.js";
import { PoolLookup } from "./lookup.js";
import { writeNumber } from "./numbers.js";
import { replayUses } from "./repeats.js";
import { MAX_BYTES_PER_UNIT } from "./spelling.js";
import { describeTags, DOUBLE_WIDTH, FIELD, hasTag, KINDS, METHOD, tagOf } from "./tags.js";
import { REFERENCE_KINDS, Tag, type TagSet } from "./tags.js";
import { lengthOf } from "./units.js";
import { writeEntries, writeEntry } from "./write.js";

/** A text of this length always fits. */
const SAFE_LENGTH = MAX_TEXT_LENGTH / MAX_BYTES_PER_UNIT;

/** A pool that grows by the constants that it lacks, and keeps its bytes up to date. */
export class PoolWriter {
  readonly entries: ConstantPool;
  /** The tag of each entry. */
  readonly #tags: number[];
  readonly #lookup: PoolLookup;
  readonly #replay: ((first: number) => number) | undefined;
  /** Whose path an error gets. */
  readonly #writer: Writer;
  readonly #stored: Writer;

  /** `stored` gets the entries as the file stores them. */
  constructor(pool: ConstantPool, writer: Writer, stored = new Writer()) {
    if (!Array.isArray(pool)) writer.expected("a list", pool, "constantPool");
    this.#writer = writer;
    this.#stored = stored;
    this.entries = pool.length > 0 ? pool.slice() : [null];
    let tags!: number[];
    stored.run(() => (tags = writeEntries(stored, this.entries)));
    this.#tags = tags;
    this.#lookup = new PoolLookup(this.entries, tags);
    this.#replay = replayUses(this.entries, this.#lookup);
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
        return this.#member(constant, tagOf(constant));
      case "String": {
        const stringIndex = this.text(constant.value, "value");
        return (
          this.#find(Tag.String, 0, stringIndex) ||
          this.#link({ kind, stringIndex }, 0, stringIndex)
        );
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
        const isPlain = typeof bootstrap === "number" && (bootstrap & 0xffff) === bootstrap;
        if (!isPlain) writer.nested((inner) => inner.u16(bootstrap, "bootstrap"));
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
    const isMember = hasTag(FIELD | METHOD, tag);
    const index = isMember ? this.#member(constant as MemberConstant, tag) : this.add(constant);
    if (name !== undefined) writer.path.pop();
    return index;
  }

  text(value: string, name?: PathStep): number {
    if (typeof value !== "string") this.#writer.expected("text", value, name);
    const { texts } = this.#lookup;
    return texts.claim(value, 0) || texts.claim(value, this.#append({ kind: "Utf8", value }, name));
  }

  named(kind: NamedConstant["kind"], value: string, name?: PathStep): number {
    const nameIndex = this.text(value, name);
    const found = kind === "Class" && this.#find(Tag.Class, 0, nameIndex);
    return found || this.#link({ kind, nameIndex }, 0, nameIndex);
  }

  #member({ owner, name, descriptor }: MemberConstant, tag: Tag): number {
    const { members } = this.#lookup;
    const known = members.find(tag, owner, name, descriptor);
    if (known !== 0) return known;
    const classIndex = this.named("Class", owner, "owner");
    const nameAndTypeIndex = this.#nameAndType(name, descriptor);
    const entry = { kind: Tag[tag] as MemberConstant["kind"], classIndex, nameAndTypeIndex };
    const index = this.#link(entry, classIndex, nameAndTypeIndex);
    members.add(index);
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
    return this.#lookup.links.claim(tag, first, second, 0);
  }

  /** The index of such an entry, which is added if it is new. */
  #link(entry: LinkEntry, first: number, second: number): number {
    const tag = tagOf(entry);
    return (
      this.#find(tag, first, second) ||
      this.#lookup.links.claim(tag, first, second, this.#append(entry))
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
      "value" in entry && (typeof entry.value !== "string" || lengthOf(entry.value) > SAFE_LENGTH);
    if (isDoubtful) {
      this.#writer.nested((inner) => {
        if (name !== undefined) inner.path.push(name);
        writeEntry(inner, entry, tag, this.#tags);
      });
    }
    writeEntry(this.#stored, entry, tag, this.#tags);
    entries.push(entry);
    this.#tags.push(tag);
    if (isWide) {
      entries.push(null);
      this.#tags.push(0);
    }
    return index;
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
