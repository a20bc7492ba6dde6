import { Writer } from "@vm/binary";
import { refuseUnknownFields } from "./fields.js";
import type { FramingError, Message } from "./framing.js";

// What passes between a simulator and the world around it, apart from the wire.

/** Something that a simulator has been sent and has not obeyed. */
export interface Ignored<M extends Message = Message> {
  /** The message, or the bytes that were none. */
  message: M | FramingError;
  /** Why, for a person. */
  reason: string;
  /** Whether the device tells the host that it has not obeyed. */
  isRefused: boolean;
}

/** For each type of input its fields, with the values that each takes, or undefined for any. */
export type InputFields<Input extends Message> = Readonly<
  Record<Input["type"], Readonly<Record<string, readonly unknown[] | undefined>>>
>;

/** Throws an `EncodeError` for an input of an unknown type, or with a wrong or unknown field. */
export function checkInput<Input extends Message>(input: Input, all: InputFields<Input>): void {
  Writer.encode((writer) => {
    writer.choice(Object.keys(all), input.type, "type");
    const fields = all[input.type as Input["type"]];
    refuseUnknownFields(writer, input, Object.keys(fields));
    const given = new Map<string, unknown>(Object.entries(input));
    for (const [name, values] of Object.entries(fields)) {
      if (values) writer.choice(values, given.get(name), name);
    }
  });
}
