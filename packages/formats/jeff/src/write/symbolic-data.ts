import { splitName } from "../names.js";
import { typeCode, type Type } from "../types.js";
import type { Label, Output } from "./output.js";
import { PoolWriter } from "./pool.js";
import type { MemberKind, Symbols } from "./symbols.js";

/** The three parts of the constant data pool. */
export type DataPool = Record<"strings" | MemberKind, PoolWriter<string>>;

export function createDataPool(output: Output): DataPool {
  const { strings, descriptors, methodDescriptors } = output.layout;
  return {
    strings: new PoolWriter<string>(output, String, strings),
    field: new PoolWriter<string>(output, String, descriptors),
    method: new PoolWriter<string>(output, String, methodDescriptors),
  };
}

export function writeSymbolicData(symbols: Symbols, label: Label, pool: DataPool): void {
  const { output } = symbols;
  const writeName = (name: string): void => output.fileOffset(pool.strings.use([name]));
  output.place(label, 2);
  for (const { text, isInternal } of symbols.classes) {
    if (!isInternal) output.u16(symbols.packageOf(text).index);
  }
  output.align(4);
  for (const { text } of symbols.packages) writeName(text.replaceAll("/", "."));
  for (const { text } of symbols.classes) writeName(splitName(text)[1]);
  for (const kind of ["field", "method"] as const) {
    for (const { name, descriptor } of symbols.members[kind]) {
      writeName(name);
      output.fileOffset(pool[kind].use([descriptor]));
    }
  }
}

export function writeDataPool(symbols: Symbols, label: Label, pool: DataPool): void {
  const { output } = symbols;
  const writeType = (type: Type): void => {
    output.u8(typeCode(type, output.layout));
    if (type.dimensions > 1) output.u8(type.dimensions);
    if (type.className !== undefined) output.u16(symbols.class(type.className).index);
  };
  output.place(label, 4);
  for (const part of [pool.strings, pool.field, pool.method]) output.u32(part.entries.length);
  pool.strings.write(2, (text) => output.string(text));
  pool.field.write(1, (descriptor) => writeType(symbols.typeOf(descriptor)));
  pool.method.write(2, (descriptor) => {
    const { types } = symbols.signature("method", descriptor);
    output.u16(types.length - 1);
    types.forEach(writeType);
  });
}
