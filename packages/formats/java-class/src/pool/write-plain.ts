import type { Writer } from "@vm/binary";
import { MAX_TEXT_LENGTH } from "../limits.js";
import type {
  ConstantPool,
  LinkEntry,
  NumberConstant,
  TextEntry,
  ValueEntry,
} from "../model/index.js";
import { isU16 } from "../unsigned.js";
import type { PoolLookup } from "./lookup.js";
import { keyOf } from "./pool-index.js";
import { borrow } from "./shortcuts.js";
import { CLASS, DOUBLE_WIDTH, FIELD, hasTag, METHOD, NAME_AND_TYPE } from "./tags.js";
import { REFERENCE_KINDS, Tag, tagOf, TEXT, type TagSet } from "./tags.js";

// Nearly every pool is sound, is not edited, has no two equal entries, and has only ASCII in its
// texts. Such a pool is written and claimed in one pass, with all its texts encoded in one call.

/** The fields of all entries that are made of others. The tag tells which of them one has. */
type Link = Record<
  `${"name" | "string" | "descriptor" | "class" | "nameAndType" | "reference"}Index` | "bootstrap",
  number
> &
  Pick<Extract<LinkEntry, { kind: "MethodHandle" }>, "referenceKind">;

enum Size {
  Word = 4,
  Block = 32,
  /** The tag and the longest fields, which are those of a Long. */
  LongestHead = 9,
}

/** No entry has this key, since it would name the index 0 twice. */
const UNSOUND = 0;
const encoder = /* @__PURE__ */ new TextEncoder();

/** Writes and claims a pool's entries. Unless it is plain, it writes nothing and says false. */
export function writePlainPool(writer: Writer, pool: ConstantPool, lookup: PoolLookup): boolean {
  const { index: table } = lookup;
  const { tags } = table;
  const count = pool.length;
  const texts = pool[0] === null ? readTagsAndTexts(pool, tags) : undefined;
  if (!texts) return false;
  writer.makeRoom(texts.byteLength + Size.LongestHead * count);
  const { buffer, byteOffset } = writer.claim(0);
  const view = new DataView(buffer, byteOffset);
  const members: number[] = [];
  let at = writer.length;
  let textAt = 0;
  for (let index = 1; index < count; index++) {
    const tag: Tag = tags[index];
    view.setUint8(at++, tag);
    if (tag === Tag.Utf8) {
      const { value } = pool[index] as TextEntry;
      const { length } = value;
      if (length > MAX_TEXT_LENGTH || table.claimText(value, index) !== index) return false;
      view.setUint16(at, length);
      at += 2;
      copyText(texts, textAt, view, at, length);
      at += length;
      textAt += length;
    } else if (tag > Tag.Double) {
      const key = checkedKey(pool[index] as unknown as Link, tag, tags, count);
      if (key === UNSOUND || table.claimLink(tag, key, index) !== index) return false;
      if (hasTag(FIELD | METHOD, tag)) members.push(index);
      at = setFields(view, at, tag, key);
    } else {
      const entry = pool[index] as NumberConstant;
      const size = tag < Tag.Integer ? 0 : setNumber(view, at, entry, tag);
      if (size === 0 || lookup.claimNumber(entry, index) !== index) return false;
      if (hasTag(DOUBLE_WIDTH, tag) && pool[++index] !== null) return false;
      at += size;
    }
  }
  for (const index of members) table.noteMember(index);
  writer.claim(at - writer.length);
  return true;
}

/** The last block may reach past the text. Most texts take one, so the loop's end is foreseen. */
function copyText(from: DataView, start: number, to: DataView, at: number, length: number): void {
  for (let done = 0; done < length; done += Size.Block) {
    for (let part = done; part < done + Size.Block; part += Size.Word)
      to.setInt32(at + part, from.getInt32(start + part, true), true);
  }
}

/** Sets the tags. Gives all the texts in a row and a spare block, if all their characters are plain. */
function readTagsAndTexts(pool: ConstantPool, tags: Uint8Array): DataView | undefined {
  let all = "";
  tags[0] = 0;
  for (let index = 1; index < pool.length; index++) {
    const tag: Tag = (tags[index] = tagOf(pool[index]));
    if (tag !== Tag.Utf8) continue;
    const { value, original, spelling } = pool[index] as TextEntry & ValueEntry;
    const isEdited = original !== undefined && original !== value;
    if (typeof value !== "string" || isEdited || spelling) return undefined;
    all += value;
  }
  const { buffer } = borrow(Math.ceil((all.length + Size.Block) / Size.Word));
  const { read } = encoder.encodeInto(all, new Uint8Array(buffer, 0, all.length));
  const isPlain = read === all.length && !all.includes("\0");
  return isPlain ? new DataView(buffer, 0, all.length + Size.Block) : undefined;
}

/** The two fields of an entry that is made of others, if they are sound and it is of a usual kind. */
function checkedKey(link: Link, tag: Tag, tags: Uint8Array, count: number): number {
  let first = 0;
  let second: number;
  let firstTags: TagSet = 0;
  let secondTags = TEXT;
  if (tag === Tag.NameAndType) {
    first = link.nameIndex;
    second = link.descriptorIndex;
    firstTags = TEXT;
  } else if (hasTag(FIELD | METHOD, tag)) {
    first = link.classIndex;
    second = link.nameAndTypeIndex;
    firstTags = CLASS;
    secondTags = NAME_AND_TYPE;
  } else if (tag === Tag.Class) {
    second = link.nameIndex;
  } else if (tag === Tag.String) {
    second = link.stringIndex;
  } else if (tag === Tag.MethodType) {
    second = link.descriptorIndex;
  } else if (tag === Tag.MethodHandle) {
    first = REFERENCE_KINDS.indexOf(link.referenceKind);
    second = link.referenceIndex;
    secondTags = FIELD | METHOD;
  } else if (tag === Tag.InvokeDynamic) {
    first = link.bootstrap;
    second = link.nameAndTypeIndex;
    secondTags = NAME_AND_TYPE;
  } else {
    return UNSOUND;
  }
  if (!isU16(first) || !isU16(second) || second >= count) return UNSOUND;
  const isFirstSound = firstTags === 0 || (first < count && hasTag(firstTags, tags[first]));
  return isFirstSound && hasTag(secondTags, tags[second]) ? keyOf(first, second) : UNSOUND;
}

/** Sets the fields that a key holds, and gives where they end. */
function setFields(view: DataView, at: number, tag: Tag, key: number): number {
  if (tag === Tag.Class || tag === Tag.String || tag === Tag.MethodType) {
    view.setUint16(at, key);
    return at + 2;
  }
  // The file counts the kinds of reference from 1, in a single byte.
  const isHandle = tag === Tag.MethodHandle;
  view.setInt32(at, isHandle ? (key + keyOf(1, 0)) << 8 : key);
  return at + (isHandle ? 3 : 4);
}

/** Sets a number, and gives its size. That is 0 unless it is plain, as a NaN is not. */
function setNumber(
  view: DataView,
  at: number,
  entry: NumberConstant & ValueEntry,
  tag: Tag,
): number {
  const { value, original = value } = entry;
  if (!Object.is(value, original)) return 0;
  if (typeof value === "bigint") {
    view.setBigInt64(at, value);
    return tag === Tag.Long && view.getBigInt64(at) === value ? 8 : 0;
  }
  if (typeof value !== "number" || Number.isNaN(value) || tag === Tag.Long) return 0;
  if (tag === Tag.Double) view.setFloat64(at, value);
  else if (tag === Tag.Float) view.setFloat32(at, value);
  else if ((value | 0) === value) view.setInt32(at, value);
  else return 0;
  return tag === Tag.Double ? 8 : 4;
}
