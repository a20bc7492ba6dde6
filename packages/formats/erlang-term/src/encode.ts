import { encodeLatin1, Writer, type Bytes, type PathStep } from "@vm/binary";
import { zlib } from "@vm/compression";
import { writeAtom } from "./atoms.js";
import { flattenList, pathToChild, type Container } from "./children.js";
import { FUN_UNIQ_SIZE, RECORD_EXPORTED, VERSION } from "./constants.js";
import { writeIdentifier } from "./identifiers.js";
import { Identities } from "./identity.js";
import { isValidBitCount } from "./leaf-reader.js";
import type { List, LocalFun, NativeRecord, RootTerm, Term } from "./model.js";
import { writeFloat, writeInteger } from "./numbers.js";
import { Tag } from "./tags.js";
import { inVersion, minorVersionOf, type VersionOptions } from "./version.js";

/** A container whose children are being written. */
interface Frame {
  parent: Frame | undefined;
  container: Container;
  children: Term[];
  /** The child that is being written. */
  index: number;
  /** The offset of the container's tag. */
  start: number;
}

const NIL: List = { type: "list", elements: [] };

/** Encodes a term for `binary_to_term`. Set `compressed: true` on it to compress it. */
export function encode(term: RootTerm, options?: VersionOptions): Bytes {
  return Writer.encode((writer) => writeTerm(writer, term, options));
}

/** Writes a term, from its version byte on, inside another format. */
export function writeTerm(writer: Writer, term: RootTerm, options: VersionOptions = {}): void {
  const minorVersion = minorVersionOf(options);
  writer.u8(VERSION);
  if (term.compressed) {
    const data = writer.nested((inner) => writeTree(inner, term, minorVersion));
    writer.u8(Tag.Compressed);
    writer.u32(data.length);
    writer.bytes(zlib(data, term.compressed));
  } else {
    writeTree(writer, term, minorVersion);
  }
  if (term.trailing) writer.bytes(term.trailing, "trailing");
}

export function writeTree(writer: Writer, root: Term, minorVersion?: number): void {
  const { path } = writer;
  const rootLength = path.length;
  const identities = new Identities();
  let frame: Frame | undefined;
  /** Writing a head or closing a container: whichever is under way. */
  let current: Term | Frame = root;
  try {
    for (;;) {
      const start = writer.length;
      const children = writeHead(writer, inVersion(current, minorVersion));
      if (children)
        frame = { parent: frame, container: current as Container, children, index: -1, start };
      while (frame && frame.index + 1 >= frame.children.length) {
        current = frame;
        frame = frame.parent;
        close(writer, current, identities);
      }
      if (!frame) return;
      current = frame.children[++frame.index];
    }
  } catch (error) {
    // Keeping the path up to date takes longer than the writing. So it is made only now, and the
    // step that failed is taken again, to fail with it.
    const levels: PathStep[][] = [];
    for (; frame; frame = frame.parent) {
      levels.push(pathToChild(frame.container, frame.index, frame.children.length));
    }
    path.length = rootLength;
    for (const step of levels.reverse().flat()) path.push(step);
    if ("container" in current) close(writer, current, identities);
    else writeHead(writer, inVersion(current, minorVersion));
    throw error;
  }
}

/** Writes a term up to its children, and returns them if it is a container. */
function writeHead(writer: Writer, term: Term): Term[] | undefined {
  switch (term.type) {
    case "tuple":
      if (!Array.isArray(term.elements)) writer.expected("a list", term.elements, "elements");
      if (term.tag === Tag.LargeTuple || term.elements.length > 0xff) {
        writer.u8(Tag.LargeTuple);
        writer.u32(term.elements.length, "elements");
      } else {
        writer.u8(Tag.SmallTuple);
        writer.u8(term.elements.length, "elements");
      }
      return term.elements;
    case "list":
      return writeListHead(writer, term);
    case "string":
      return writeByteList(writer, term.value);
    case "map":
      writer.u8(Tag.Map);
      writer.u32(term.entries.length, "entries");
      return term.entries.flatMap(([key, value]) => [key, value]);
    case "record":
      return writeRecordHead(writer, term);
    case "fun":
      return writeFunHead(writer, term);
    case "old-fun":
      writer.u8(Tag.Fun);
      writer.u32(term.free.length, "free");
      writeFields(writer, term, { pid: "pid", module: "atom", index: "integer", uniq: "integer" });
      return term.free;
    default:
      writeLeaf(writer, term);
      return undefined;
  }
}

function writeLeaf(writer: Writer, term: Term): void {
  switch (term.type) {
    case "atom":
      return writeAtom(writer, term);
    case "integer":
      return writeInteger(writer, term);
    case "float":
      return writeFloat(writer, term);
    case "binary":
      writer.u8(Tag.Binary);
      writer.u32(term.value.length, "value");
      return writer.bytes(term.value, "value");
    case "bitstring":
      if (!isValidBitCount(term.value.length, term.bits)) {
        writer.expected("1 to 8, or 0 with no bytes", term.bits, "bits");
      }
      writer.u8(Tag.BitBinary);
      writer.u32(term.value.length, "value");
      writer.u8(term.bits, "bits");
      return writer.bytes(term.value, "value");
    case "external-fun":
      writer.u8(Tag.Export);
      return writeFields(writer, term, { module: "atom", name: "atom", arity: "integer" });
    case "pid":
    case "port":
    case "reference":
      return writeIdentifier(writer, term, (owner) => writeFields(writer, owner, { node: "atom" }));
    default:
      writer.expected("a type of term", term.type, "type");
  }
}

function writeListHead(writer: Writer, { elements, tail, tag }: List): Term[] | undefined {
  if (!Array.isArray(elements)) writer.expected("a list", elements, "elements");
  if (elements.length === 0 && !tail && tag !== Tag.List) {
    writer.u8(Tag.Nil);
    return undefined;
  }
  writer.u8(Tag.List);
  writer.u32(elements.length, "elements");
  return [...elements, tail ?? NIL];
}

/** Text that outgrows the compact form is written as the list of code points that it is. */
function writeByteList(writer: Writer, value: string): undefined {
  if (typeof value !== "string") writer.expected("text", value, "value");
  const bytes = value.length <= 0xffff ? encodeLatin1(value) : undefined;
  if (bytes) {
    writer.u8(Tag.String);
    writer.u16(bytes.length);
    writer.bytes(bytes);
  } else {
    writeTree(writer, { type: "list", ...flattenList({ type: "string", value }) });
  }
}

function writeRecordHead(writer: Writer, term: NativeRecord): Term[] {
  writer.u8(Tag.Record);
  writer.u32(term.fields.length, "fields");
  writer.u8(term.exported ? RECORD_EXPORTED : 0);
  writeFields(writer, term, { module: "atom", name: "atom" });
  writer.list("fields", term.fields, (_, [name]) =>
    writeFields(writer, { name }, { name: "atom" }),
  );
  return term.fields.map(([, value]) => value);
}

function writeFunHead(writer: Writer, term: LocalFun): Term[] {
  if (term.uniq.length !== FUN_UNIQ_SIZE) {
    writer.expected(`${FUN_UNIQ_SIZE} bytes`, term.uniq.length, "uniq");
  }
  writer.u8(Tag.NewFun);
  // The size is filled in once the free variables are written.
  writer.u32(0);
  writer.u8(term.arity, "arity");
  writer.bytes(term.uniq, "uniq");
  writer.u32(term.index, "index");
  writer.u32(term.free.length, "free");
  writeFields(writer, term, {
    module: "atom",
    oldIndex: "integer",
    oldUniq: "integer",
    pid: "pid",
  });
  return term.free;
}

/** Writes, in the order given, fields that must each hold one type of term. */
function writeFields<Name extends string>(
  writer: Writer,
  owner: Record<NoInfer<Name>, Term>,
  types: Record<Name, Term["type"]>,
): void {
  for (const name of Object.keys(types) as Name[]) {
    writer.field(name, () => {
      if (owner[name].type !== types[name]) writer.expected(types[name], owner[name].type, "type");
      writeLeaf(writer, owner[name]);
    });
  }
}

function close(writer: Writer, { container, start }: Frame, identities: Identities): void {
  if (container.type === "fun") {
    const size = writer.length - start - 1;
    writer.patch(start + 1, () => writer.u32(size));
  } else if (container.type === "map" || container.type === "record") {
    const entries = container.type === "map" ? container.entries : container.fields;
    const index = identities.findDuplicate(entries.map(([key]) => key));
    if (index >= 0) writer.fail(`the key of entry ${index} repeats an earlier one`);
  }
}
