import { Writer, type Bytes } from "@vm/binary";
import { kindOf, TABLE_ADDRESS, writeEnvelope } from "./envelope.js";
import { layOut, type Layout } from "./layout.js";
import type { Image, Program } from "./model.js";
import type { Slot } from "./tokens.js";

/** Writes an image, and works out its offsets, pad byte, length and CRC. Throws an `EncodeError`. */
export function encode(image: Image): Bytes {
  return Writer.encode((writer) => {
    writer.choice(["edpy", "original"], image.generation, "generation");
    const kind = kindOf(image) ?? writer.expected("program or firmware", image.type, "type");
    const data = writer.nested((inner) => {
      if (image.type === "firmware") inner.bytes(image.data, "data");
      else writeProgram(inner, image);
    });
    writeEnvelope(writer, kind, data);
  });
}

function writeProgram(writer: Writer, program: Program): void {
  const layout = layOut(writer, program);
  writeHeader(writer, program, layout);
  let index = 0;
  writer.list("code", program.code, (_, item) => {
    const form = layout.forms[index++];
    if ("bytes" in item) writer.bytes(item.bytes, "bytes");
    if (!form || !("op" in item)) return;
    writer.u8(form.opcode);
    for (const [at, operand] of item.operands.entries()) {
      const value =
        operand.type === "label"
          ? addressOf(writer, layout, operand.name, "operands") - layout.addresses[index]
          : operand.value;
      writeSlot(writer, form.slots[at], value);
    }
  });
}

function writeHeader(writer: Writer, program: Program, layout: Layout): void {
  const { generation, byteCount = 0, wordCount = 0, main, events } = program;
  if (generation === "edpy") {
    writer.u8(byteCount, "byteCount");
    writer.u8(wordCount, "wordCount");
  } else {
    writer.u8(0);
    writer.u8(events.length > 0 ? TABLE_ADDRESS : 0);
  }
  const start = addressOf(writer, layout, main, "main");
  writer.u16(start, "main");
  let first = start;
  writer.list("events", events, (_, { handler, register, mask, value }) => {
    const address = addressOf(writer, layout, handler, "handler");
    first = Math.min(first, address);
    writer.u16(address, "handler");
    writer.u8(register, "register");
    writer.u8(mask, "mask");
    writer.u8(value, "value");
  });
  if (generation === "edpy") writer.u16(0);
  else if (events.length > 0 && first !== layout.addresses[0]) {
    writer.fail("an original event table must be followed directly by main or a handler", "code");
  }
}

function addressOf(writer: Writer, { labels }: Layout, label: string, field: string): number {
  return labels.get(label) ?? writer.expected("a label of the code", label, field);
}

function writeSlot(writer: Writer, { size, min }: Slot, value: number): void {
  if (size === 2) writer.i16(value, "operands");
  else if (size === 1 && min < 0) writer.i8(value, "operands");
  else if (size === 1) writer.u8(value, "operands");
}
