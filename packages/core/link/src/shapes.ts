import type { Message } from "./framing.js";

/** One type of message with its fields, from which a form or a prompt can be made. */
export interface MessageShape {
  /** The message's `type`. */
  type: string;
  /** Its other fields. */
  fields: FieldShape[];
  /** A message of this type that can be encoded. */
  example: Message;
}

/** One field of a message. */
export interface FieldShape {
  /** Its key in the message. */
  name: string;
  /** What it holds. Where that depends on another field, this is the widest case. */
  value: ValueShape;
  /** Whether some messages of the type lack it. */
  isOptional?: boolean;
}

/** What a field can hold. The encoder has the last word. */
export type ValueShape =
  /** A whole number, which is a multiple of `step` if there is one. */
  | { kind: "integer"; min: number; max: number; step?: number }
  /** Any finite number, and `NaN` too if it may be unknown. */
  | { kind: "number"; mayBeUnknown?: boolean }
  /** True or false. */
  | { kind: "flag" }
  /** One of some values. `others` is what else it takes, such as a code that has no name. */
  | { kind: "choice"; values: readonly (string | number | boolean)[]; others?: ValueShape }
  /** A string. */
  | { kind: "text" }
  /** A `Uint8Array` of `min` to `max` bytes. */
  | { kind: "bytes"; min: number; max: number }
  /** A `Uint8Array` of dots, row by row, each an index into `colours`. */
  | { kind: "picture"; width: number; height: number; colours: readonly string[] }
  /** An array with one item for each label. */
  | { kind: "tuple"; labels: readonly string[]; item: ValueShape }
  /** An array of `min` to `max` items. Those of a colour start with red, green and blue. */
  | { kind: "list"; min: number; max: number; item: ValueShape; isColour?: boolean };
