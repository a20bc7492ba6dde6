import { crc32, EncodeError, formatPath, Writer, type Bytes } from "@vm/binary";
import { blameClass } from "./errors.js";
import { ENDIANNESSES, FLOAT_ORDER_SHIFT, FORMAT_VERSION, MAGIC } from "./flags.js";
import type { JeffFile } from "./model/index.js";
import { optionsOf } from "./options.js";
import { writeAttributeSection } from "./write/attributes.js";
import { ClassWriter } from "./write/class-area.js";
import { Output, type Label } from "./write/output.js";
import { References } from "./write/references.js";
import { createDataPool, writeDataPool, writeSymbolicData } from "./write/symbolic-data.js";
import { Symbols } from "./write/symbols.js";

const OPTIONS_OFFSET = 7;

/** Encodes a file, with every index, order, position and offset worked out anew. */
export function encode(file: JeffFile): Bytes {
  const start = Writer.encode((writer) => writeStart(writer, file));
  const output = new Output(file.byteOrder, file.layout ?? {});
  try {
    output.spelling.check();
    output.bytes(start);
    writeFile(output, file);
    const bytes = output.finish();
    checkUnedited(output, file, bytes);
    return bytes;
  } catch (cause) {
    throw explain(cause, file, formatPath(output.path));
  }
}

/** The fields that have no byte order. */
function writeStart(writer: Writer, { byteOrder }: JeffFile): void {
  const integers = writer.choice(ENDIANNESSES, byteOrder.integers, "byteOrder.integers");
  const floats = writer.choice(ENDIANNESSES, byteOrder.floats, "byteOrder.floats");
  writer.latin1(MAGIC);
  writer.u8(FORMAT_VERSION.major);
  writer.u8(FORMAT_VERSION.minor);
  writer.u8(integers | (floats << FLOAT_ORDER_SHIFT));
}

function writeFile(output: Output, file: JeffFile): void {
  const symbols = new Symbols(output);
  const classes = collect(symbols, file);
  const areas = classes.map((): Label => ({}));
  const [end, attributes, symbolicData, dataPool, signature]: Label[] = [{}, {}, {}, {}, {}];

  output.u8(0);
  output.fileOffset(end);
  output.u16(packVersion(output, file));
  output.u16(symbols.packages.length);
  output.u16(classes.length);
  output.u16(symbols.classes.length);
  output.u32(symbols.members.field.length);
  output.u32(symbols.members.method.length);
  for (const label of [attributes, symbolicData, dataPool, signature, ...areas]) {
    output.fileOffset(label);
  }

  classes.forEach((references, index) => {
    const write = (): void => new ClassWriter(output, references).write(areas[index]);
    output.within(["classes", references.position], write);
  });
  const pool = createDataPool(symbols);
  writeAttributeSection(output, attributes, file.attributes, classes, pool.strings);
  if (file.rawAttributes) {
    output.place(attributes, 4);
    output.bytes(file.rawAttributes.data, "rawAttributes.data");
  }
  writeSymbolicData(symbols, symbolicData, pool);
  writeDataPool(symbols, dataPool, pool);
  if (file.signature !== undefined) {
    output.place(signature, 1);
    output.bytes(file.signature, "signature");
  }
  output.place(end, 1);
  // Last, so that a faulty model has failed where its path is known.
  output.patch(OPTIONS_OFFSET, () => output.u8(optionsOf(file), "layout.extraOptions"));
}

function checkUnedited(output: Output, { rawAttributes, signature }: JeffFile, bytes: Bytes): void {
  const unsigned = bytes.subarray(0, bytes.length - (signature?.length ?? 0));
  if (!rawAttributes || crc32(unsigned) === rawAttributes.fileChecksum) return;
  const reason = "the damaged attributes hold offsets, which cannot follow an edit; remove them";
  output.fail(reason, "rawAttributes");
}

/** Finds and numbers every symbol, and returns the classes in the file's order. */
function collect(symbols: Symbols, file: JeffFile): References[] {
  const { output } = symbols;
  const { layout } = output;
  output.field("layout", () => {
    for (const name of layout.packages ?? []) symbols.package(name);
    for (const name of layout.classes ?? []) symbols.class(name);
    for (const field of layout.fields ?? []) symbols.member("field", field);
    for (const method of layout.methods ?? []) symbols.member("method", method);
    for (const text of layout.descriptors?.entries ?? []) symbols.pooledType(text);
    for (const text of layout.methodDescriptors?.entries ?? []) symbols.signature("method", text);
  });
  const classes: References[] = [];
  output.list("classes", file.classes, (_, model) => {
    classes.push(new References(symbols, model, classes.length));
  });
  symbols.number();
  for (const references of classes) references.sort();
  return classes.sort((a, b) => a.self.symbol.index - b.self.symbol.index);
}

function packVersion(output: Output, { fileVersion }: JeffFile): number {
  const [major, minor] = output.nested((writer) => {
    writer.u8(fileVersion.major, "fileVersion.major");
    writer.u8(fileVersion.minor, "fileVersion.minor");
  });
  return (major << 8) | minor;
}

/** Makes an `EncodeError` of a model of the wrong shape, and names the class of any inside one. */
function explain(cause: unknown, file: JeffFile, path: string): unknown {
  if (cause instanceof TypeError) {
    const reason = `a field is missing or has the wrong type (${cause.message})`;
    return new EncodeError(path, reason, { cause });
  }
  if (!(cause instanceof EncodeError)) return cause;
  const index = /^classes\[(\d+)\]/.exec(cause.path)?.[1];
  return index === undefined ? cause : blameClass(file.classes[Number(index)], cause);
}
