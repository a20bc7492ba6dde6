import type { Reader, Writer } from "@vm/binary";

/** How a part of a machine's state is stored in a snapshot, and checked when it is read. */
export interface StateCodec<Value> {
  /** Writes a value. */
  write(writer: Writer, value: Value): void;
  /** Reads one, or throws a `DecodeError`. */
  read(reader: Reader): Value;
}

/** The type that a {@link StateCodec} stores. */
export type StateOf<Codec> = Codec extends StateCodec<infer Value> ? Value : never;

function choice<const Value>(values: readonly Value[]): StateCodec<Value> {
  return {
    write: (writer, value) => writer.u8(writer.choice(values, value)),
    read(reader) {
      const index = reader.u8();
      if (index < values.length) return values[index];
      return reader.fail("invalid", `there is no choice ${index}`, reader.offset - 1);
    },
  };
}

const boolean: StateCodec<boolean> = /* @__PURE__ */ choice([false, true]);

/** The parts from which a {@link StateCodec} is built. */
export const stored = {
  /** Any number. */
  number: {
    write: (writer, value) => writer.f64(value),
    read: (reader) => reader.f64(),
  } as StateCodec<number>,

  /** A signed integer of 64 bits. */
  bigint: {
    write: (writer, value) => writer.i64(value),
    read: (reader) => reader.i64(),
  } as StateCodec<bigint>,

  /** A whole number in a range. The range does not change how it is stored. */
  integer: (min = 0, max = Number.MAX_SAFE_INTEGER): StateCodec<number> => ({
    write: (writer, value) => writer.f64(value),
    read(reader) {
      const value = reader.f64();
      if (Number.isInteger(value) && value >= min && value <= max) return value;
      return reader.fail("invalid", `expected ${min} to ${max}, found ${value}`, reader.offset - 8);
    },
  }),

  /** One of up to 256 values. A later release may add to the end of the list. */
  choice,

  /** True or false. */
  boolean,

  /** Text. */
  text: {
    write: (writer, value) => writer.sized32(() => writer.bytes(new TextEncoder().encode(value))),
    read: (reader) => reader.utf8(reader.u32()),
  } as StateCodec<string>,

  /** Bytes: exactly `length` of them, if that is given. */
  bytes: (length?: number): StateCodec<Uint8Array> => ({
    write: (writer, value) => writer.sized32(() => writer.bytes(value)),
    read: (reader) => reader.bytes(readLength(reader, length ?? 0, length ?? Infinity)),
  }),

  /** From `min` to `max` items. */
  list: <Item>(item: StateCodec<Item>, min = 0, max = Infinity): StateCodec<Item[]> => ({
    write(writer, items) {
      writer.u32(items.length);
      for (const each of items) item.write(writer, each);
    },
    read(reader) {
      const length = reader.checkCount(readLength(reader, min, max), 1);
      return Array.from({ length }, (_, index) => reader.field(index, () => item.read(reader)));
    },
  }),

  /** A value that may be absent. */
  optional: <Value>(codec: StateCodec<Value>): StateCodec<Value | undefined> => ({
    write(writer, value) {
      boolean.write(writer, value !== undefined);
      if (value !== undefined) codec.write(writer, value);
    },
    read: (reader) => (boolean.read(reader) ? codec.read(reader) : undefined),
  }),

  /** Named fields, stored in the order in which they are listed. */
  record: <Value extends object>(fields: {
    [Key in keyof Value]-?: StateCodec<Value[Key]>;
  }): StateCodec<Value> => {
    const keys = Object.keys(fields) as (keyof Value & string)[];
    return {
      write(writer, value) {
        for (const key of keys) fields[key].write(writer, value[key]);
      },
      read: (reader) =>
        Object.fromEntries(
          keys.map((key) => [key, reader.field(key, () => fields[key].read(reader))]),
        ) as Value,
    };
  },
};

function readLength(reader: Reader, min: number, max: number): number {
  const length = reader.u32();
  if (length >= min && length <= max) return length;
  return reader.fail(
    "invalid",
    `expected ${min} to ${max} items, found ${length}`,
    reader.offset - 4,
  );
}
