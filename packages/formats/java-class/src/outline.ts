import { Reader, type BytesLike } from "@vm/binary";
import { readHeader, readVersion } from "./header.js";
import type { ClassOutline, MemberOutline } from "./model/index.js";
import { PoolScan } from "./pool/scan.js";
import { cutPlainText, poolAsAscii } from "./pool/shortcuts.js";
import { CLASS, describeMismatch, hasTag, TEXT } from "./pool/tags.js";
import { readIndex } from "./references.js";

const MEMBER_SIZE = 8;

/** Reads only a class's names and members. What it skips, it does not check. */
export function readOutline(bytes: BytesLike): ClassOutline {
  const reader = new Reader(bytes);
  const version = readVersion(reader);
  const scan = new PoolScan(reader, version.majorVersion);
  const input = { reader, tags: scan, uses: undefined };
  const texts = new Array<string | undefined>(scan.tags.length);
  const ascii = poolAsAscii(scan);
  const textAt = (index: number): string =>
    (texts[index] ??= cutPlainText(scan, ascii, index) ?? scan.text(index));

  const readClass = (name?: string): string => {
    const index = readIndex(input, CLASS, name);
    const nameIndex = reader.view.getUint16(scan.offsets[index] + 1);
    const tag = scan.tagAt(nameIndex);
    if (!hasTag(TEXT, tag)) scan.fail(index, describeMismatch(TEXT, nameIndex, tag));
    return textAt(nameIndex);
  };
  const readMember = (): MemberOutline => {
    const accessFlags = reader.u16("accessFlags");
    const name = textAt(readIndex(input, TEXT, "name"));
    const descriptor = textAt(readIndex(input, TEXT, "descriptor"));
    for (let count = reader.u16("attributesCount"); count > 0; count--) {
      reader.take(2, "attributes");
      reader.take(reader.u32("attributes"), "attributes");
    }
    return { accessFlags, name, descriptor };
  };

  return Object.assign(readHeader(reader, version, readClass), {
    fields: reader.list("fields", reader.u16("fieldsCount"), MEMBER_SIZE, readMember),
    methods: reader.list("methods", reader.u16("methodsCount"), MEMBER_SIZE, readMember),
  });
}
