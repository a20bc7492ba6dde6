import { decodeUtf8, encodeModifiedUtf8, equalBytes } from "@vm/binary";
import type { ConstantPool, PoolEntry, TextEntry } from "../model/index.js";
import { readFloat } from "./numbers.js";
import { TEXT_HEADER, type PoolScan } from "./scan.js";
import { CLASS, describeMismatch, FIELD, hasTag, METHOD, NAME_AND_TYPE } from "./tags.js";
import { REFERENCE_KINDS, Tag, TEXT, type TagSet } from "./tags.js";

/** Decodes every entry of a pool, and checks the indexes among them. */
export class PoolReader {
  readonly entries: ConstantPool;
  /** Whether some text is not stored in the usual way, so that equal texts may differ in bytes. */
  hasUnusualText = false;
  readonly #scan: PoolScan;
  readonly #view: DataView;
  /** The pool's bytes without their top bits. Cutting texts from it beats decoding each. */
  readonly #ascii: string;

  constructor(scan: PoolScan) {
    this.#scan = scan;
    this.#view = scan.reader.view;
    this.#ascii = toAscii(scan.reader.source.subarray(scan.start, scan.end));
    this.entries = scan.tags.map((tag, index) => (tag === 0 ? null : this.#readEntry(tag, index)));
  }

  #readEntry(tag: Tag, index: number): PoolEntry {
    const view = this.#view;
    const at = this.#scan.offsets[index] + 1;
    switch (tag) {
      case Tag.Utf8:
        return this.#readUtf8(index);
      case Tag.Unicode: {
        const value = this.#scan.text(index);
        this.hasUnusualText = true;
        return { kind: "Unicode", value, original: value };
      }
      case Tag.Integer:
        return { kind: "Integer", value: view.getInt32(at), original: view.getInt32(at) };
      case Tag.Long:
        return { kind: "Long", value: view.getBigInt64(at), original: view.getBigInt64(at) };
      case Tag.Float:
        return readFloat("Float", view, at);
      case Tag.Double:
        return readFloat("Double", view, at);
      case Tag.Class:
      case Tag.Module:
      case Tag.Package:
        return { kind: Tag[tag] as "Class", nameIndex: this.#link(index, at, TEXT) };
      case Tag.String:
        return { kind: "String", stringIndex: this.#link(index, at, TEXT) };
      case Tag.MethodType:
        return { kind: "MethodType", descriptorIndex: this.#link(index, at, TEXT) };
      case Tag.Fieldref:
      case Tag.Methodref:
      case Tag.InterfaceMethodref:
        return {
          kind: Tag[tag] as "Fieldref",
          classIndex: this.#link(index, at, CLASS),
          nameAndTypeIndex: this.#link(index, at + 2, NAME_AND_TYPE),
        };
      case Tag.NameAndType:
        return {
          kind: "NameAndType",
          nameIndex: this.#link(index, at, TEXT),
          descriptorIndex: this.#link(index, at + 2, TEXT),
        };
      case Tag.MethodHandle: {
        const number = view.getUint8(at);
        if (number < 1 || number > REFERENCE_KINDS.length) {
          this.#scan.fail(index, `unknown reference kind ${number}`);
        }
        const referenceIndex = this.#link(index, at + 1, FIELD | METHOD);
        return { kind: "MethodHandle", referenceKind: REFERENCE_KINDS[number - 1], referenceIndex };
      }
      case Tag.Dynamic:
      case Tag.InvokeDynamic:
        return {
          kind: Tag[tag] as "Dynamic",
          bootstrap: view.getUint16(at),
          nameAndTypeIndex: this.#link(index, at + 2, NAME_AND_TYPE),
        };
    }
  }

  #link(index: number, at: number, expected: TagSet): number {
    const target = this.#view.getUint16(at);
    const tag = this.#scan.tagAt(target);
    if (!hasTag(expected, tag)) this.#scan.fail(index, describeMismatch(expected, target, tag));
    return target;
  }

  #readUtf8(index: number): PoolEntry {
    const scan = this.#scan;
    const start = scan.offsets[index] + TEXT_HEADER;
    const end = start + this.#view.getUint16(start - 2);
    if (isPlain(this.#view, start, end)) {
      const value = this.#ascii.slice(start - scan.start, end - scan.start);
      return { kind: "Utf8", value, original: value };
    }
    const value = scan.text(index);
    const entry: TextEntry & PoolEntry = { kind: "Utf8", value, original: value };
    const bytes = scan.reader.source.subarray(start, end);
    if (!equalBytes(encodeModifiedUtf8(value), bytes)) {
      entry.spelling = bytes.slice();
      this.hasUnusualText = true;
    }
    return entry;
  }
}

/** Whether every byte is from 1 to 127: neither it nor the number before it has the top bit. */
function isPlain(view: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at) | (view.getInt32(at) - 0x01010101);
  for (; at < end; at++) bits |= view.getUint8(at) | (view.getUint8(at) - 1);
  return (bits & 0x80808080) === 0;
}

function toAscii(bytes: Uint8Array): string {
  const words = new Int32Array((bytes.length + 3) >> 2);
  const copy = new Uint8Array(words.buffer);
  copy.set(bytes);
  for (let index = 0; index < words.length; index++) words[index] &= 0x7f7f7f7f;
  return decodeUtf8(copy) as string;
}
