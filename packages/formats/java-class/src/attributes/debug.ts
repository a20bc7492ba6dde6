import { list, pc, ranged, struct, u16, u32, type Codec, type Input } from "../codec.js";
import type { AttributeFields, AttributeOf, CodeRange } from "../model/index.js";
import { textAt } from "../pool/resolve.js";
import { hasTag, TEXT } from "../pool/tags.js";
import { text } from "../references.js";

// Lines and variables are a third of a class that has them, so their tables are read straight from
// the bytes. The general codec takes over to record spans or uses, and to say what is wrong.

type Line = AttributeFields["LineNumberTable"]["lines"][number];
type Variable = AttributeFields["LocalVariableTable"]["variables"][number];

const LINE_SIZE = 4;
const VARIABLE_SIZE = 10;

/** How many rows fill the rest of an attribute. Undefined if the general codec must read it. */
function countRows({ reader, onUse }: Input, rowSize: number): number | undefined {
  if (reader.spans || onUse || reader.remaining < 2) return undefined;
  const count = reader.view.getUint16(reader.offset);
  return reader.remaining === 2 + count * rowSize ? count : undefined;
}

const anyLines = struct<AttributeOf<"LineNumberTable">>(
  { lines: list(struct<Line>({ pc, line: u16 })) },
  "LineNumberTable",
);

export const lineNumberTable: typeof anyLines = {
  ...anyLines,
  read(input) {
    const { reader } = input;
    const { view } = reader;
    const count = countRows(input, LINE_SIZE);
    if (count === undefined) return anyLines.read(input);
    const lines = new Array<Line>(count);
    for (let row = 0, at = reader.offset + 2; row < count; row++, at += LINE_SIZE) {
      lines[row] = { pc: view.getUint16(at), line: view.getUint16(at + 2) };
    }
    reader.offset = reader.end;
    return { kind: "LineNumberTable", lines };
  },
};

const variable = ranged<Omit<Variable, keyof CodeRange>>({
  name: text,
  descriptor: text,
  local: u16,
});
const anyVariables = struct<AttributeOf<"LocalVariableTable">>(
  { variables: list(variable) },
  "LocalVariableTable",
);

export const localVariableTable: typeof anyVariables = {
  ...anyVariables,
  read(input) {
    const { reader, pool, tags } = input;
    const { view } = reader;
    const count = countRows(input, VARIABLE_SIZE);
    if (count === undefined) return anyVariables.read(input);
    const variables = new Array<Variable>(count);
    for (let row = 0, at = reader.offset + 2; row < count; row++, at += VARIABLE_SIZE) {
      const start = view.getUint16(at);
      const name = view.getUint16(at + 4);
      const descriptor = view.getUint16(at + 6);
      const isSound = hasTag(TEXT, tags.tagAt(name)) && hasTag(TEXT, tags.tagAt(descriptor));
      if (!isSound) return anyVariables.read(input);
      variables[row] = {
        start,
        end: start + view.getUint16(at + 2),
        name: textAt(pool, name),
        descriptor: textAt(pool, descriptor),
        local: view.getUint16(at + 8),
      };
    }
    reader.offset = reader.end;
    return { kind: "LocalVariableTable", variables };
  },
};

export const genericVariables = list(
  ranged<{ name: string; signature: string; local: number }>({
    name: text,
    signature: text,
    local: u16,
  }),
);

/** The end of a range, stored as the offset of its last byte. */
const lastByte: Codec<number> = {
  size: 2,
  read: ({ reader }, name) => reader.u16(name) + 1,
  write: ({ writer, locate }, end, name) => writer.u16(locate(end, name) - 1, name),
};

export const characterRanges = list(
  struct<AttributeFields["CharacterRangeTable"]["ranges"][number]>({
    start: pc,
    end: lastByte,
    from: u32,
    to: u32,
    flags: u16,
  }),
);
