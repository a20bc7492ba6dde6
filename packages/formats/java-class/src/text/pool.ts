import { decodeModifiedUtf8 } from "@vm/binary";
import type { ConstantPool, PoolEntry, TextEntry } from "../model/index.js";
import { REFERENCE_KINDS } from "../pool/tags.js";
import { bootstrap } from "./constants.js";
import { both, clause, hex, list, oneOf, record, union, type Form } from "./forms.js";
import type { Printing, Reading } from "./forms.js";
import type { Line } from "./line.js";
import { quotedText } from "./names.js";
import { numberOfKind, u32 } from "./numbers.js";

/** A place in a table, such as `#12`. */
export function readIndex(line: Line): number {
  const index = /^#\d+$/.test(line.peek()) ? Number(line.peek().slice(1)) : Infinity;
  if (index > 0xffff) line.expected("an index from #0 to #65535");
  line.next("an index");
  return index;
}

const index: Form<number> = { print: (value) => `#${value}`, read: readIndex };
const text = { value: quotedText, spelling: clause("spelling", hex, undefined) };
const named = { nameIndex: index };
const member = { classIndex: index, nameAndTypeIndex: index };
const dynamic = { bootstrap, nameAndTypeIndex: index };

type Entry = PoolEntry extends infer Each
  ? Each extends unknown
    ? Omit<Each, "uses" | "original">
    : never
  : never;

const entry = both(
  union<Entry>("kind of entry", {
    Utf8: text,
    Unicode: text,
    Integer: numberOfKind("Integer"),
    Float: numberOfKind("Float"),
    Long: numberOfKind("Long"),
    Double: numberOfKind("Double"),
    Class: named,
    String: { stringIndex: index },
    Fieldref: member,
    Methodref: member,
    InterfaceMethodref: member,
    NameAndType: { nameIndex: index, descriptorIndex: index },
    MethodHandle: {
      referenceKind: oneOf("kind of method handle", REFERENCE_KINDS),
      referenceIndex: index,
    },
    MethodType: { descriptorIndex: index },
    Dynamic: dynamic,
    InvokeDynamic: dynamic,
    Module: named,
    Package: named,
  }),
  record<{ uses?: number[] }>({ uses: clause("uses", list(u32), undefined) }),
);

/** A line for each entry of a pool. */
export function printPool(pool: ConstantPool, printing: Printing): string[] {
  return pool.flatMap((each, at) => (each ? `.const #${at} = ${entry.print(each, printing)}` : []));
}

/** Reads what follows `.const`, and adds it to the pool. */
export function readEntry(line: Line, reading: Reading, pool: ConstantPool): PoolEntry {
  const expected = Math.max(1, pool.length);
  const at = readIndex(line);
  // The next line is judged by this one's number, so that one gap makes one error.
  pool.length = at + 1;
  pool[0] = null;
  if (at !== expected) {
    line.diagnostics.error(line.last, `expected #${expected}, since a pool has no gaps`);
  }
  line.expect("=");
  if (line.peek() === "Long" || line.peek() === "Double") pool.push(null);
  const value: PoolEntry = entry.read(line, reading);
  const { spelling, value: meant } = value as TextEntry;
  if (spelling && decodeModifiedUtf8(spelling) !== meant) {
    line.fail(line.range, "the bytes of the spelling are not those of the text");
  }
  return (pool[at] = value);
}
