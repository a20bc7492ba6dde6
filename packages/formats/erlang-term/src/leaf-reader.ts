import type { Reader } from "@vm/binary";
import { readAtom } from "./atoms.js";
import { FUN_UNIQ_SIZE, RECORD_EXPORTED } from "./constants.js";
import { readIdentifier } from "./identifiers.js";
import type {
  Atom,
  Bitstring,
  Integer,
  LocalFun,
  NativeRecord,
  OldFun,
  Pid,
  Term,
} from "./model.js";
import { readFloat, readInteger } from "./numbers.js";
import { Tag } from "./tags.js";

/** A container without its children, and how many follow. */
interface Head {
  container: NativeRecord | LocalFun | OldFun;
  count: number;
}

const SMALLEST_ATOM = 2;

/** Reads the term that follows `tag`, if it is one that does not nest. */
export function readLeaf(reader: Reader, tag: Tag): Term {
  return readAtom(reader, tag) ?? readInteger(reader, tag) ?? readOther(reader, tag);
}

/** Reads the fixed fields of a record or a fun. */
export function readHead(reader: Reader, tag: Tag.Record | Tag.NewFun | Tag.Fun): Head {
  if (tag === Tag.Record) return readRecordHead(reader);
  return tag === Tag.NewFun ? readFunHead(reader) : readOldFunHead(reader);
}

function readOther(reader: Reader, tag: Tag): Term {
  switch (tag) {
    case Tag.String:
      return { type: "string", value: reader.latin1(reader.u16()) };
    case Tag.Binary:
      return { type: "binary", value: reader.bytes(reader.u32()) };
    case Tag.BitBinary:
      return readBitstring(reader);
    case Tag.Float:
    case Tag.NewFloat:
      return readFloat(reader, tag);
    case Tag.Export: {
      const [module, name] = [expectAtom(reader), expectAtom(reader)];
      return { type: "external-fun", module, name, arity: expectInteger(reader) };
    }
    default:
      return readAnyIdentifier(reader, tag) ?? refuseTag(reader, tag);
  }
}

function readRecordHead(reader: Reader): Head {
  const count = reader.checkCount(reader.u32(), SMALLEST_ATOM);
  const flags = reader.u8();
  if (flags > RECORD_EXPORTED) {
    reader.fail("unsupported", `the record has the unknown flags ${flags}`, reader.offset - 1);
  }
  const [module, name] = [expectAtom(reader), expectAtom(reader)];
  // All the names come before any value, so each stands in for its value until then.
  const names = Array.from({ length: count }, () => expectAtom(reader));
  const fields = names.map((field): [Atom, Term] => [field, field]);
  const exported = flags === RECORD_EXPORTED;
  return { container: { type: "record", module, name, exported, fields }, count };
}

function readFunHead(reader: Reader): Head {
  // The size is checked once the free variables are read.
  reader.u32();
  const [arity, uniq, index] = [reader.u8(), reader.bytes(FUN_UNIQ_SIZE), reader.u32()];
  const [count, module] = [reader.u32(), expectAtom(reader)];
  const [oldIndex, oldUniq] = [expectInteger(reader), expectInteger(reader)];
  const pid = expectPid(reader);
  return {
    container: { type: "fun", arity, uniq, index, module, oldIndex, oldUniq, pid, free: [] },
    count,
  };
}

function readOldFunHead(reader: Reader): Head {
  const [count, pid, module] = [reader.u32(), expectPid(reader), expectAtom(reader)];
  const [index, uniq] = [expectInteger(reader), expectInteger(reader)];
  return { container: { type: "old-fun", pid, module, index, uniq, free: [] }, count };
}

function readAnyIdentifier(reader: Reader, tag: Tag): Term | undefined {
  return readIdentifier(reader, tag, () => expectAtom(reader));
}

function expectAtom(reader: Reader): Atom {
  const tag = reader.u8();
  return readAtom(reader, tag) ?? refuseTag(reader, tag, "an atom");
}

function expectInteger(reader: Reader): Integer {
  const tag = reader.u8();
  return readInteger(reader, tag) ?? refuseTag(reader, tag, "an integer");
}

function expectPid(reader: Reader): Pid {
  const tag = reader.u8();
  if (tag !== Tag.Pid && tag !== Tag.NewPid) refuseTag(reader, tag, "a pid");
  return readAnyIdentifier(reader, tag) as Pid;
}

function readBitstring(reader: Reader): Bitstring {
  const size = reader.u32();
  const bits = reader.u8();
  if (!isValidBitCount(size, bits)) {
    const reason = `the last of ${size} bytes cannot have ${bits} bits in use`;
    reader.fail("invalid", reason, reader.offset - 1);
  }
  return { type: "bitstring", value: reader.bytes(size), bits };
}

export function isValidBitCount(size: number, bits: number): boolean {
  return size === 0 ? bits === 0 : bits >= 1 && bits <= 8;
}

function refuseTag(reader: Reader, tag: Tag, expected = "a term"): never {
  const at = reader.offset - 1;
  if (tag === Tag.AtomCacheReference) {
    reader.fail("unsupported", "an atom cache reference needs its connection's cache", at);
  }
  if (tag === Tag.Local) {
    reader.fail("unsupported", "only the node that wrote a local term can read it", at);
  }
  return reader.fail("invalid", `expected ${expected}, found the tag ${tag}`, at);
}
