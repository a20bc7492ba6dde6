import type { Codec, Fields, Output } from "../codec.js";
import { list, pc, struct, u16, u32 } from "../codec.js";
import type { AttributeFields, CodeRange } from "../model/index.js";
import { text } from "../references.js";

// The tables that describe code. They are most of a class that has debug information, so the
// common ones are read by hand, which is several times quicker than through `struct`.

type Line = AttributeFields["LineNumberTable"]["lines"][number];
type Variable = AttributeFields["LocalVariableTable"]["variables"][number];

export const lines = list<Line>({
  ...struct<Line>({ pc, line: u16 }),
  read: ({ reader }) => ({ pc: reader.u16("pc"), line: reader.u16("line") }),
});

/** A start and a length, and then other fields. */
export function ranged<T>(fields: Fields<T>): Codec<CodeRange & T> {
  const rest = struct(fields);
  return {
    size: 4 + rest.size,
    read(input) {
      const start = input.reader.u16("start");
      return { start, end: start + input.reader.u16("length"), ...rest.read(input) };
    },
    write(output, value) {
      const { start, end } = locateRange(output, value);
      if (end < start) output.writer.fail("the range ends before it starts", "end");
      output.writer.u16(start, "start");
      output.writer.u16(end - start, "end");
      rest.write(output, value);
    },
  };
}

function locateRange({ locate }: Output, { start, end }: CodeRange): CodeRange {
  return { start: locate(start, "start"), end: locate(end, "end") };
}

export const variables = list<Variable>({
  ...ranged<Omit<Variable, keyof CodeRange>>({ name: text, descriptor: text, local: u16 }),
  read(input) {
    const { reader } = input;
    const start = reader.u16("start");
    return {
      start,
      end: start + reader.u16("length"),
      name: text.read(input, "name"),
      descriptor: text.read(input, "descriptor"),
      local: reader.u16("local"),
    };
  },
});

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
