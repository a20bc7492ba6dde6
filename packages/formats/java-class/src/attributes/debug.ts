import { enterList, leaveList, list, pc, ranged, struct, u16, u32, writeRange } from "../codec.js";
import type { Codec, Input } from "../codec.js";
import type { AttributeFields, AttributeOf, CodeRange } from "../model/index.js";
import { textAt } from "../pool/resolve.js";
import { hasTag, TEXT } from "../pool/tags.js";
import { text } from "../references.js";

// Lines and variables are a third of a class that has them, so their tables are read straight from
// the bytes. The general codec takes over to record spans or uses, and to say what is wrong. They are
// written by loops of their own too.

type Line = AttributeFields["LineNumberTable"]["lines"][number];

type Variable = CodeRange & {
  name: string;
  descriptor?: string;
  signature?: string;
  local: number;
};

const LINE_SIZE = 4;
const VARIABLE_SIZE = 10;

/** How many rows fill the rest of an attribute. Undefined if the general codec must read it. */
function countRows({ reader, uses }: Input, rowSize: number): number | undefined {
  if (reader.spans || uses || reader.remaining < 2) return undefined;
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
    const { reader, targets } = input;
    const { view } = reader;
    const count = countRows(input, LINE_SIZE);
    if (count === undefined) return anyLines.read(input);
    const lines = new Array<Line>(count);
    for (let row = 0, at = reader.offset + 2; row < count; row++, at += LINE_SIZE) {
      lines[row] = { pc: view.getUint16(at), line: view.getUint16(at + 2) };
      targets?.notePc(lines[row].pc);
    }
    reader.offset = reader.end;
    return { kind: "LineNumberTable", lines };
  },
  write(output, { lines }) {
    const { writer, locator } = output;
    const last = enterList(output, lines, "lines");
    for (let row = 0; row < lines.length; row++) {
      writer.path[last] = row;
      writer.u16(locator.locate(lines[row].pc, "pc"), "pc");
      writer.u16(lines[row].line, "line");
    }
    leaveList(output);
  },
};

/** The two tables of variables, which differ only in what they call a variable's type. */
function variableTable<Row extends Variable>(
  kind: string,
  typeName: "descriptor" | "signature",
  row: Codec<Row>,
  makeRow: (start: number, end: number, name: string, type: string, local: number) => Row,
): Codec<{ variables: Row[] }> {
  const general = struct<{ variables: Row[] }>({ variables: list(row) }, kind);
  return {
    ...general,
    read(input) {
      const { reader, pool, tags, targets } = input;
      const { view } = reader;
      const count = countRows(input, VARIABLE_SIZE);
      if (count === undefined) return general.read(input);
      const variables = new Array<Row>(count);
      for (let index = 0, at = reader.offset + 2; index < count; index++, at += VARIABLE_SIZE) {
        const start = view.getUint16(at);
        const end = start + view.getUint16(at + 2);
        const name = view.getUint16(at + 4);
        const type = view.getUint16(at + 6);
        const local = view.getUint16(at + 8);
        const isSound = hasTag(TEXT, tags.tagAt(name)) && hasTag(TEXT, tags.tagAt(type));
        if (!isSound) return general.read(input);
        targets?.notePc(start);
        targets?.noteEnd(end);
        variables[index] = makeRow(start, end, textAt(pool, name), textAt(pool, type), local);
      }
      reader.offset = reader.end;
      return { kind, variables };
    },
    write(output, { variables }) {
      const { writer } = output;
      const last = enterList(output, variables, "variables");
      for (let index = 0; index < variables.length; index++) {
        writer.path[last] = index;
        const variable = variables[index];
        const type = typeName === "descriptor" ? variable.descriptor : variable.signature;
        writeRange(output, variable.start, variable.end);
        text.write(output, variable.name, "name");
        text.write(output, type as string, typeName);
        writer.u16(variable.local, "local");
      }
      leaveList(output);
    },
  };
}

export const localVariableTable = variableTable(
  "LocalVariableTable",
  "descriptor",
  ranged<{ name: string; descriptor: string; local: number }>({
    name: text,
    descriptor: text,
    local: u16,
  }),
  (start, end, name, descriptor, local) => ({ start, end, name, descriptor, local }),
);

export const localVariableTypeTable = variableTable(
  "LocalVariableTypeTable",
  "signature",
  ranged<{ name: string; signature: string; local: number }>({
    name: text,
    signature: text,
    local: u16,
  }),
  (start, end, name, signature, local) => ({ start, end, name, signature, local }),
);

/** The end of a range, stored as the offset of its last byte. */
const lastByte: Codec<number> = {
  size: 2,
  read({ reader, targets }, name) {
    const end = reader.u16(name) + 1;
    targets?.noteEnd(end);
    return end;
  },
  write: ({ writer, locator }, end, name) => writer.u16(locator.locateEnd(end, name) - 1, name),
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
