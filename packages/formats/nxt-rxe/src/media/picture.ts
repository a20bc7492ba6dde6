import { Reader, Writer, type Bytes, type BytesLike, type SpanOptions } from "@vm/binary";

/** An RIC file: a list of things to draw. A number from 4096 up stands for a variable. */
export interface Picture {
  /** The things to draw, and the sprites and maps that they use, in order. */
  records: PictureRecord[];
}

/** The words of each record that has only words, and its type's number. */
const SHAPES = {
  description: [0, ["options", "width", "height"]],
  copy: [3, ["options", "slot", "sourceX", "sourceY", "width", "height", "x", "y"]],
  pixel: [4, ["options", "x", "y", "value"]],
  line: [5, ["options", "x", "y", "endX", "endY"]],
  rectangle: [6, ["options", "x", "y", "width", "height"]],
  circle: [7, ["options", "x", "y", "radius"]],
  number: [8, ["options", "x", "y", "value"]],
  ellipse: [9, ["options", "x", "y", "radiusX", "radiusY"]],
} as const;

enum Code {
  Sprite = 1,
  Map = 2,
  Polygon = 10,
}

type Shapes = typeof SHAPES;

/**
 * A record that is a fixed list of words.
 * @useDeclaredType
 */
export type ShapeRecord = {
  [Type in keyof Shapes]: { type: Type } & Record<Shapes[Type][1][number], number>;
}[keyof Shapes];

/** One record. `extra` is what follows its known fields, such as a sprite's padding. */
export type PictureRecord = { extra?: Uint8Array } & (
  | ShapeRecord
  | { type: "sprite"; slot: number; rows: number; rowSize: number; bits: Uint8Array }
  | { type: "map"; slot: number; pairs: [input: number, output: number][] }
  | { type: "polygon"; options: number; points: [x: number, y: number][] }
  | { type: "unknown"; code: number }
);

/** Reads an RIC file. Throws a `DecodeError`. */
export function decodePicture(bytes: BytesLike, { spans }: SpanOptions = {}): Picture {
  const reader = new Reader(bytes, { littleEndian: true, spans });
  const records: PictureRecord[] = [];
  reader.path.push("records");
  do {
    records.push(reader.field(records.length, readRecord));
  } while (reader.remaining > 0);
  return { records };
}

function readRecord(reader: Reader): PictureRecord {
  const size = reader.u16("size");
  if (size % 2) reader.fail("invalid", "a record's size must be even", reader.offset - 2);
  return reader.region(size, () => {
    const record = readFields(reader, reader.u16("type"));
    const extra = reader.rest("extra");
    return extra ? { ...record, extra } : record;
  });
}

function readFields(reader: Reader, code: number): PictureRecord {
  const readPairs = (name: string): [number, number][] =>
    reader.list(name, reader.u16("count"), 4, () => [reader.u16(), reader.u16()]);
  if (code === Code.Map)
    return { type: "map", slot: reader.u16("slot"), pairs: readPairs("pairs") };
  if (code === Code.Polygon) {
    return { type: "polygon", options: reader.u16("options"), points: readPairs("points") };
  }
  if (code === Code.Sprite) {
    const [slot, rows, rowSize] = ["slot", "rows", "rowSize"].map((name) => reader.u16(name));
    return { type: "sprite", slot, rows, rowSize, bits: reader.bytes(rows * rowSize, "bits") };
  }
  const shape = Object.entries(SHAPES).find(([, [own]]) => own === code);
  if (!shape) return { type: "unknown", code };
  const [type, [, names]] = shape;
  return {
    type,
    ...Object.fromEntries(names.map((name) => [name, reader.u16(name)])),
  } as ShapeRecord;
}

/** Writes an RIC file. Throws an `EncodeError`. */
export function encodePicture({ records }: Picture): Bytes {
  const writeRecord = (writer: Writer, record: PictureRecord): void => {
    const body = writer.nested((part) => {
      writeFields(part, record);
      if (record.extra) part.bytes(record.extra, "extra");
      part.zeros(part.length % 2);
    });
    writer.u16(body.length, "size");
    writer.bytes(body);
  };
  return Writer.encode((writer) => writer.list("records", records, writeRecord), {
    littleEndian: true,
  });
}

function writeFields(writer: Writer, record: PictureRecord): void {
  const writeWords = (...words: number[]): void => words.forEach((word) => writer.u16(word));
  switch (record.type) {
    case "unknown":
      return writeWords(record.code);
    case "map":
      writeWords(Code.Map, record.slot, record.pairs.length);
      return writer.list("pairs", record.pairs, (_, [input, output]) => writeWords(input, output));
    case "polygon":
      writeWords(Code.Polygon, record.options, record.points.length);
      return writer.list("points", record.points, (_, [x, y]) => writeWords(x, y));
    case "sprite": {
      const { slot, rows, rowSize, bits } = record;
      if (bits.length !== rows * rowSize) writer.expected(`${rows * rowSize} bytes`, bits.length);
      writeWords(Code.Sprite, slot, rows, rowSize);
      return writer.bytes(bits, "bits");
    }
    default: {
      writer.choice(Object.keys(SHAPES), record.type, "type");
      const [code, names] = SHAPES[record.type];
      writer.u16(code);
      for (const name of names)
        writer.u16((record as unknown as Record<string, number>)[name], name);
    }
  }
}
