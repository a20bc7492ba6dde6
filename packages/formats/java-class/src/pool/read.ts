import type { ConstantPool, PoolEntry, TextEntry } from "../model/index.js";
import { readFloat } from "./numbers.js";
import { SIZES, TEXT_HEADER, type PoolScan } from "./scan.js";
import { poolAsAscii, RepeatDetector } from "./shortcuts.js";
import { decodeUsualSpelling } from "./spelling.js";
import { CLASS, describeMismatch, FIELD, hasTag, METHOD, NAME_AND_TYPE } from "./tags.js";
import { REFERENCE_KINDS, Tag, TEXT, type TagSet } from "./tags.js";

/** Decodes every entry of a pool, and checks the indexes among them. */
export class PoolReader {
  readonly entries: ConstantPool;
  readonly #scan: PoolScan;
  readonly #view: DataView;
  readonly #repeats: RepeatDetector;

  constructor(scan: PoolScan) {
    const { tags, offsets } = scan;
    const ascii = poolAsAscii(scan);
    const repeats = (this.#repeats = new RepeatDetector(scan));
    const view = (this.#view = scan.reader.view);
    const entries = (this.entries = new Array<PoolEntry | null>(tags.length));
    this.#scan = scan;

    for (let index = 0; index < tags.length; index++) {
      const tag = tags[index];
      if (tag !== Tag.Utf8) {
        entries[index] = tag === 0 ? null : this.#readEntry(tag, index);
        continue;
      }
      const start = offsets[index] + TEXT_HEADER;
      const end = start + view.getUint16(start - 2);
      if (repeats.addText(start, end)) {
        const value = ascii.slice(start - scan.start, end - scan.start);
        entries[index] = { kind: "Utf8", value, original: value };
      } else {
        entries[index] = this.#readText("Utf8", index);
      }
    }
  }

  /** False if no two entries are equal, which is usual. */
  get mayRepeat(): boolean {
    return this.#repeats.mayRepeat;
  }

  #readEntry(tag: Exclude<Tag, Tag.Utf8>, index: number): PoolEntry {
    const view = this.#view;
    const at = this.#scan.offsets[index] + 1;
    const size = SIZES[tag] - 1;
    const lastBytes = view.getInt32(at + size - 4) & (size === 2 ? 0xffff : -1);
    this.#repeats.add(tag, lastBytes, size === 8 ? view.getInt32(at) : 0);

    switch (tag) {
      case Tag.Unicode:
        return this.#readText("Unicode", index);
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

  #readText(kind: TextEntry["kind"], index: number): PoolEntry {
    const { reader, offsets } = this.#scan;
    const start = offsets[index] + TEXT_HEADER;
    const end = start + this.#view.getUint16(start - 2);
    const usual = kind === "Utf8" ? decodeUsualSpelling(reader.source, start, end) : undefined;
    if (usual !== undefined) return { kind, value: usual, original: usual };

    // Equal texts may now differ in their bytes.
    this.#repeats.mayRepeat = true;
    const value = this.#scan.text(index);
    if (kind === "Unicode") return { kind, value, original: value };
    return { kind, value, original: value, spelling: reader.source.slice(start, end) };
  }
}
