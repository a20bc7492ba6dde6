import { countOf, Source } from "@vm/asm";
import { Reader, Writer } from "@vm/binary";
import { formatUpTo, fromTree, MarshalDecoder, toTree, writeMarshaled } from "@vm/caml-marshal";
import { formatAs, formatAsJson, schemaOf, Unpacker } from "@vm/caml-marshal";
import type { DecodeOptions, Marshaled, Schema, Tree, Value } from "@vm/caml-marshal";
import type { Adapter, Format, ReadLimits } from "../adapter.js";
import { listValues, printValues, SUMMARY_LENGTH } from "./listing.js";

/** A file may hold several values, from as many calls of `output_value`. */
interface Values<V = Value> {
  values: Marshaled<V>[];
  trailing?: Uint8Array;
}

const MOST_SHOWN = 20;

const marshalFormat: Format<Values, Values<Tree>> = {
  modelVersion: 1,
  decode(bytes, options) {
    const reader = new Reader(bytes, options);
    const decoder = new MarshalDecoder(marshalOptions(options));
    const values = reader.field("values", () => decoder.readAll(reader));
    // Reading where no value starts gives the reason why.
    if (values.length === 0) decoder.read(reader);
    return { values, trailing: reader.rest("trailing") };
  },
  encode: ({ values, trailing }) =>
    Writer.encode((writer) => {
      writer.list("values", values, writeMarshaled);
      if (trailing) writer.bytes(trailing, "trailing");
    }),
  toStored: (file) => ({
    ...file,
    values: file.values.map((item) => ({ ...item, value: toTree(item.value) })),
  }),
  fromStored: (file) => ({
    ...file,
    values: file.values.map((item) => ({ ...item, value: fromTree(item.value) })),
  }),
  summarize: ({ values }) => ({
    headline: `${values[0].compressed ? "compressed" : values[0].hasBigHeader ? "big" : "small"} header, ${countOf(values.length, "value")}`,
    fields: values
      .slice(0, MOST_SHOWN)
      .map(({ value }, index) => [`value ${index + 1}`, formatUpTo(value, SUMMARY_LENGTH)]),
    tables: [],
  }),
};

export const adapter: Adapter = {
  format: marshalFormat,
  disassemble(bytes, limits) {
    const values = marshalFormat.decode(bytes, limits).values.map(({ value }) => value);
    return listValues(values, formatUpTo, "\n", bytes.length, limits);
  },
  formatTyped(bytes, { types, declarations, json }, limits) {
    const sources = declarations.map((file) => new Source(file.bytes, file.name));
    const schemas = types.map((type) =>
      schemaOf(new Source(type, "--type"), sources, { keepsShadowed: !json }),
    );
    const format = json ? formatAsJson : formatAs;
    return printValues(
      typedValues(new Unpacker(bytes, marshalOptions(limits)), schemas),
      ([value, schema], maxLength) => format(value, schema, { maxLength }),
      "\n",
      bytes.length,
      limits,
    );
  },
};

/** There must be a value for each schema, and the last schema is that of any further ones. */
function* typedValues(unpacker: Unpacker, schemas: Schema[]): Generator<[unknown, Schema]> {
  for (let index = 0; index < schemas.length || !unpacker.isDone; index++) {
    const schema = schemas[Math.min(index, schemas.length - 1)];
    yield [unpacker.read(schema), schema];
  }
}

export function marshalOptions({ maxItems, ...others }: ReadLimits): DecodeOptions {
  return { ...others, maxValues: maxItems };
}
