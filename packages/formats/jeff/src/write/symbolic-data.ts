import { splitName } from "../names.js";
import { descriptorOf, type Type } from "../types.js";
import type { Label } from "./output.js";
import { PoolWriter } from "./pool.js";
import type { MemberKind, Symbols } from "./symbols.js";

/** The three parts of the constant data pool. */
export interface DataPool extends Record<"strings" | MemberKind, PoolWriter<string>> {
  /** The places of the descriptors inside each recorded method descriptor. */
  parts: Label[][];
}

export function createDataPool(symbols: Symbols): DataPool {
  const { output } = symbols;
  const { strings, descriptors, methodDescriptors } = output.layout;
  const field = new PoolWriter<string>(output, String, descriptors);
  return {
    strings: new PoolWriter<string>(output, String, strings),
    field,
    method: new PoolWriter<string>(output, String, methodDescriptors),
    parts: (methodDescriptors?.entries ?? []).map((text) =>
      symbols.signature("method", text).types.map((type) => field.include(descriptorOf(type))),
    ),
  };
}

export function writeSymbolicData(symbols: Symbols, label: Label, pool: DataPool): void {
  const { output } = symbols;
  const writeName = (name: string): void => output.fileOffset(pool.strings.use([name]));
  const hasExternals = symbols.classes.some(({ isInternal }) => !isInternal);
  output.place(label, output.layout.alignedSymbols && !hasExternals ? 4 : 2);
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
    output.typeCode(type);
    if (type.dimensions > 1) output.u8(type.dimensions);
    if (type.className !== undefined) output.u16(symbols.class(type.className).index);
  };
  output.place(label, 4);
  for (const part of [pool.strings, pool.field, pool.method]) output.u32(part.entries.length);
  pool.strings.write(2, (text) => output.string(text));
  pool.field.write(1, (descriptor) => writeType(symbols.pooledType(descriptor)));
  pool.method.write(2, (descriptor, position) => {
    const { types } = symbols.signature("method", descriptor);
    output.u16(types.length - 1);
    types.forEach((type, at) => {
      output.place(pool.parts.at(position)?.[at] ?? {}, 1);
      writeType(type);
    });
  });
}
