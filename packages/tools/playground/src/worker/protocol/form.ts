import { EncodeError, toHex } from "@vm/binary";
import { DumpError, readDump } from "@vm/link/dump";
import type { FieldShape, Message, MessageShape, ValueShape } from "@vm/link";

// A form holds each field as text, so that a value that is half typed is kept too.

/** One control of a form: a field, or one item of a tuple. */
export interface Slot {
  /** Names its text. A picture's has its size, since a drawing suits one size alone. */
  key: string;
  /** Its place in the message, as an `EncodeError` has it. */
  path: string;
  label: string;
  value: ValueShape;
  isOptional: boolean;
}

/** The form of one type of message. */
export interface Form {
  type: string;
  slots: Slot[];
  /** What it holds until something else is typed. */
  initial: Texts;
}

/** The text of each slot, by its key. */
export type Texts = Partial<Record<string, string>>;

const INTEGER = /^([-+]?)(\d+|0x[\da-f]+|0b[01]+)$/i;
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function slotsOf({ name, value, isOptional = false }: FieldShape): Slot[] {
  if (value.kind === "tuple") {
    return value.labels.map((label, index) => {
      const path = `${name}[${index}]`;
      return { key: path, path, label: `${name} ${label}`, value: value.item, isOptional };
    });
  }
  const key = value.kind === "picture" ? `${name} ${value.width}×${value.height}` : name;
  return [{ key, path: name, label: name, value, isOptional }];
}

export function formOf(shape: MessageShape, example: Message): Form {
  return {
    type: shape.type,
    slots: shape.fields.flatMap(slotsOf),
    initial: textsOf(shape, example),
  };
}

export function textsOf({ fields }: MessageShape, message: Message): Texts {
  const values = new Map<string, unknown>(Object.entries(message));
  const entries = fields.flatMap((field) => {
    const value = values.get(field.name);
    const items = field.value.kind === "tuple" ? (value as unknown[]) : [value];
    return slotsOf(field).map((slot, index) => [slot.key, format(items[index], slot.value)]);
  });
  return Object.fromEntries(entries) as Texts;
}

function format(value: unknown, shape: ValueShape): string {
  if (value instanceof Uint8Array)
    return shape.kind === "picture" ? value.join("") : toHex(value, " ");
  if (Array.isArray(value) && shape.kind === "list") {
    const separator = shape.item.kind === "list" ? "\n" : ", ";
    return value.map((item) => format(item, shape.item)).join(separator);
  }
  return Object.is(value, -0) ? "-0" : String((value as string | number | undefined) ?? "");
}

/** Throws an `EncodeError` for a text that is no value. Ranges are left to the encoder. */
export function messageOf({ type, fields }: MessageShape, texts: Texts): Message {
  const entries = fields.flatMap((field) => {
    const slots = slotsOf(field);
    if (field.isOptional && slots.every(({ key }) => !texts[key]?.trim())) return [];
    const items = slots.map(({ key, path, value }) => parse(texts[key] ?? "", value, path));
    return [[field.name, field.value.kind === "tuple" ? items : items[0]]];
  });
  return { type, ...Object.fromEntries(entries) } as Message;
}

function parse(text: string, shape: ValueShape, path: string): unknown {
  const word = text.trim();
  const refuse = (expected: string): never => {
    throw new EncodeError(path, `expected ${expected}, found ${word ? `"${word}"` : "nothing"}`);
  };
  switch (shape.kind) {
    case "integer": {
      const [, sign, digits] = INTEGER.exec(word) ?? refuse("a whole number");
      return sign === "-" ? 0 - Number(digits) : Number(digits);
    }
    case "number":
      if (shape.mayBeUnknown && word.toLowerCase() === "nan") return NaN;
      return DECIMAL.test(word) ? Number(word) : refuse("a number such as 20.5");
    case "flag":
      return word === "true";
    case "choice": {
      const named = shape.values.find((value) => String(value) === word);
      if (named === undefined && shape.others && /^\d/.test(word))
        return parse(word, shape.others, path);
      return named ?? refuse(`one of ${shape.values.join(", ")}`);
    }
    case "text":
      return text;
    case "bytes":
      return parseBytes(text, path);
    case "picture":
      return Uint8Array.from(text, Number);
    default: {
      const items = word.split(shape.item.kind === "list" ? /\s*\n\s*/ : /\s*,\s*|\s+/);
      return word ? items.map((item, index) => parse(item, shape.item, `${path}[${index}]`)) : [];
    }
  }
}

function parseBytes(text: string, path: string): Uint8Array {
  try {
    return readDump(text, { notation: "hex" }).bytes;
  } catch (cause) {
    throw cause instanceof DumpError ? new EncodeError(path, cause.reason, { cause }) : cause;
  }
}
