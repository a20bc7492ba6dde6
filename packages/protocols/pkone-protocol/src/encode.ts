import { Writer, type Bytes } from "@vm/binary";
import { refuseUnknownFields, type Side } from "@vm/link";
import { MAX_TAGGED, MAX_TIME, SWITCH_COUNT, TIME_UNIT, type Fields } from "./fields.js";
import { LAYOUTS, TERMINATOR, type Layout } from "./layouts.js";
import type { Colour, Message } from "./messages.js";

/** A message's bytes. A field that is out of range, or unknown, is refused by name. */
export function encode(message: Message, from?: Side): Bytes {
  return Writer.encode((writer) => {
    const layout = findLayout(
      writer,
      message,
      from ? LAYOUTS[from] : [...LAYOUTS.host, ...LAYOUTS.device],
    );
    writer.latin1(layout.opcode);
    const written = layout.fields(new FieldWriter(writer, { ...message }));
    // Two digits are the default, which any layout may be told.
    const usual = "digits" in message && message.digits === 2 ? ["digits"] : [];
    refuseUnknownFields(writer, message, [...Object.keys(written), ...usual]);
    writer.latin1(TERMINATOR);
  });
}

function findLayout(writer: Writer, message: Message, all: Layout[]): Layout {
  const found = all.filter(({ types }) => types.includes(message.type));
  if (found.length === 0)
    writer.choice([...new Set(all.flatMap(({ types }) => types))], message.type, "type");
  if (message.type === "ack")
    return found[
      writer.choice(
        found.map(({ opcode }) => opcode),
        message.opcode,
        "opcode",
      )
    ];
  const { colour, colours } = message as { colour?: Colour; colours?: Colour[] };
  return found.find(({ channels }) => channels === (colour ?? colours?.[0])?.length) ?? found[0];
}

class FieldWriter implements Fields {
  constructor(
    private readonly writer: Writer,
    private readonly message: Record<string, unknown>,
  ) {}

  digits(name: string, width: number, min: number, max: number): number {
    return this.#number(this.message[name], width, min, max, name);
  }

  flag(name: string): boolean {
    return this.choice(name, [false, true]);
  }

  choice<Value>(name: string, values: readonly Value[]): Value {
    const index = this.writer.choice(values, this.message[name] as Value, name);
    this.writer.latin1(String(index));
    return values[index];
  }

  time(name: string): number {
    const value = this.message[name];
    const most = MAX_TIME * TIME_UNIT;
    const isValid =
      typeof value === "number" && value % TIME_UNIT === 0 && value >= 0 && value <= most;
    if (!isValid) this.writer.expected(`a multiple of ${TIME_UNIT} from 0 to ${most}`, value, name);
    return this.#number(value / TIME_UNIT, 4, 0, MAX_TIME, name) * TIME_UNIT;
  }

  colour(name: string, channels: number): Colour {
    this.writer.field(name, () => this.#colour(this.message[name], channels));
    return this.message[name] as Colour;
  }

  count(name: string, max: number): number {
    const { length } = this.#list(name);
    if (length < 1 || length > max) this.writer.expected(`1 to ${max} items`, length, name);
    return this.#number(length, 2, 1, max, name);
  }

  colours(name: string, _count: number, channels: number): Colour[] {
    this.writer.list(name, this.#list(name), (_, colour) => this.#colour(colour, channels));
    return this.message[name] as Colour[];
  }

  switches(name: string): number[] {
    const active = this.#list(name);
    const all = Array.from({ length: SWITCH_COUNT }, (_, index) => index + 1);
    for (const number of active) {
      if (!all.includes(number as number))
        this.writer.expected(`switches from 1 to ${SWITCH_COUNT}`, number, name);
    }
    this.writer.latin1(all.map((number) => Number(active.includes(number))).join(""));
    return active as number[];
  }

  tagged(name: string, letter: string): number {
    this.writer.latin1(letter);
    return this.digits(name, 1, 0, MAX_TAGGED);
  }

  version(name: string, letter: string): string {
    const value = this.message[name];
    if (typeof value !== "string" || !/^\d{1,5}\.\d$/.test(value))
      this.writer.expected('a version such as "1.2"', value, name);
    this.writer.latin1(letter + value.replace(".", ""));
    return value;
  }

  word<Value>(name: string, words: readonly (readonly [string, Value])[]): Value {
    const [text, value] =
      words[
        this.writer.choice(
          words.map((word) => word[1]),
          this.message[name] as Value,
          name,
        )
      ];
    this.writer.latin1(text);
    return value;
  }

  has(name: string, _size: number, value?: unknown): boolean {
    return value === undefined ? this.message[name] !== undefined : this.message[name] === value;
  }

  #list(name: string): unknown[] {
    const value = this.message[name];
    return Array.isArray(value)
      ? (value as unknown[])
      : this.writer.expected("a list", value, name);
  }

  #colour(value: unknown, channels: number): void {
    if (!Array.isArray(value) || value.length !== channels) {
      this.writer.fail("a colour has 3 numbers, or 4 if all of the message's have");
    }
    for (const [index, level] of (value as unknown[]).entries())
      this.#number(level, 3, 0, 0xff, index);
  }

  #number(value: unknown, width: number, min: number, max: number, name: string | number): number {
    if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) {
      this.writer.expected(`an integer from ${min} to ${max}`, value, name);
    }
    this.writer.latin1(String(value).padStart(width, "0"));
    return value;
  }
}
