import type { ConstantPool, LinkEntry, NumberConstant, ValueEntry } from "../model/index.js";
import { LinkIndex } from "./link-index.js";
import { MemberCache } from "./member-cache.js";
import { numberKey } from "./numbers.js";
import { FIELD, hasTag, METHOD, REFERENCE_KINDS, Tag, tagOf } from "./tags.js";
import { TextIndex } from "./text-index.js";

/** The fields of all entries that are made of others. The tag tells which of them one has. */
export type Link = Record<
  `${"name" | "string" | "descriptor" | "class" | "nameAndType" | "reference"}Index` | "bootstrap",
  number
> &
  Pick<Extract<LinkEntry, { kind: "MethodHandle" }>, "referenceKind">;

/** Finds the first entry of a pool that has a given value. The pool's indexes must be sound. */
export class PoolLookup {
  readonly texts: TextIndex;
  /** It knows an entry by what {@link firstEqual} gives for its parts. */
  readonly links: LinkIndex;
  readonly members: MemberCache;
  /** Whether two entries of the pool that it was given are equal. */
  hasRepeats = false;
  readonly #pool: ConstantPool;
  readonly #tags: readonly number[];
  #numbers: Map<string | number, number> | undefined;
  /** For each index, that of one entry among those equal to it: the same one for them all. */
  readonly #firsts: number[];

  /** `tags` has the tag at each index, or 0. */
  constructor(pool: ConstantPool, tags: readonly number[] = pool.map(tagOf)) {
    this.#pool = pool;
    this.#tags = tags;
    this.texts = new TextIndex(pool.length);
    this.links = new LinkIndex(pool.length);
    this.members = new MemberCache(this.texts, this.links, tags);
    const firsts = (this.#firsts = new Array<number>(pool.length).fill(0));
    const edited: number[] = [];
    for (let index = 1; index < tags.length; index++) {
      const tag = tags[index];
      if (tag === 0 || tag > Tag.Double) continue;
      const entry = pool[index] as ValueEntry;
      const { value, original = value } = entry;
      const isEdited = tag <= Tag.Unicode ? value !== original : !Object.is(value, original);
      if (isEdited) edited.push(index);
      if (tag <= Tag.Unicode && !isEdited) firsts[index] = this.texts.claim(value as string, index);
      else firsts[index] = this.#claimValue({ ...entry, value: original } as ValueEntry, index);
    }
    for (let index = 1; index < tags.length; index++) {
      const tag = tags[index];
      if (tag === 0) continue;
      if (this.firstEqual(index) !== index) this.hasRepeats = true;
      else if (hasTag(FIELD | METHOD, tag)) this.members.add(index);
    }
    // An edited entry answers to its new value too, unless another entry had that.
    for (const index of edited) this.#claimValue(pool[index] as ValueEntry, index);
  }

  firstEqual(index: number): number {
    return this.#firsts[index] || (this.#firsts[index] = this.#claimLink(index));
  }

  /** The index of an equal number. If there is none, that is `index`, which is noted unless it is 0. */
  claimNumber(constant: NumberConstant, index: number): number {
    const numbers = (this.#numbers ??= new Map<string | number, number>());
    const key = numberKey(constant);
    const found = numbers.get(key);
    if (found === undefined && index !== 0) numbers.set(key, index);
    return found ?? index;
  }

  #claimValue(entry: ValueEntry, index: number): number {
    if (entry.kind !== "Utf8" && entry.kind !== "Unicode")
      return this.claimNumber(entry as NumberConstant, index);
    // An `original` that is no text can be found by nothing.
    return typeof entry.value === "string" ? this.texts.claim(entry.value, index) : index;
  }

  #claimLink(index: number): number {
    const tag: Tag = this.#tags[index];
    const entry = this.#pool[index] as unknown as Link;
    let first = 0;
    let second: number;
    switch (tag) {
      case Tag.Fieldref:
      case Tag.Methodref:
      case Tag.InterfaceMethodref:
        first = this.firstEqual(entry.classIndex);
        second = this.firstEqual(entry.nameAndTypeIndex);
        break;
      case Tag.NameAndType:
        first = this.firstEqual(entry.nameIndex);
        second = this.firstEqual(entry.descriptorIndex);
        break;
      case Tag.String:
        second = this.firstEqual(entry.stringIndex);
        break;
      case Tag.MethodType:
        second = this.firstEqual(entry.descriptorIndex);
        break;
      case Tag.MethodHandle:
        first = REFERENCE_KINDS.indexOf(entry.referenceKind);
        second = this.firstEqual(entry.referenceIndex);
        break;
      case Tag.Dynamic:
      case Tag.InvokeDynamic:
        first = entry.bootstrap;
        second = this.firstEqual(entry.nameAndTypeIndex);
        break;
      default:
        second = this.firstEqual(entry.nameIndex);
    }
    return this.links.claim(tag, first, second, index);
  }
}
