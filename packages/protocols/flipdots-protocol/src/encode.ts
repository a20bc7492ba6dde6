import { encodeModifiedUtf8, Writer, type Bytes } from "@vm/binary";
import { refuseUnknownFields, type FieldNames, type Side } from "@vm/link";
import { COLOURS, isValidSize, MAX_DOTS, MAX_UID_SIZE, OPCODES, resolveSize } from "./messages.js";
import type { HostMessage, Message, Size } from "./messages.js";

const FIELDS: FieldNames<Message> = {
  light: ["x", "y"],
  dark: ["x", "y"],
  transparent: ["x", "y"],
  pixel: ["colour", "x", "y"],
  frame: ["pixels"],
  uid: ["uid"],
  "get-resolution": [],
  resolution: ["width", "height"],
};

/** A message's bytes. A frame has no length, so it must fit the size, by default 56 × 14. */
export function encode(message: Message, from?: Side, size: Partial<Size> = {}): Bytes {
  const { width, height } = resolveSize(size);
  return Writer.encode((writer) => {
    if (from === "device") writer.choice(["resolution"], message.type, "type");
    if (from !== "host" && message.type === "resolution") {
      writer.i32(message.width, "width");
      writer.i32(message.height, "height");
      if (!isValidSize(message)) writer.fail(`a display has 1 to ${MAX_DOTS} dots`, "width");
    } else {
      writer.u8(writer.choice<string>(OPCODES, message.type, "type"));
      writeFields(writer, message as HostMessage, width * height);
    }
    refuseUnknownFields(writer, message, FIELDS[message.type]);
  });
}

function writeFields(writer: Writer, message: HostMessage, dots: number): void {
  switch (message.type) {
    case "get-resolution":
      return;
    case "uid": {
      if (typeof message.uid !== "string") writer.expected("text", message.uid, "uid");
      const bytes = encodeModifiedUtf8(message.uid);
      if (bytes.length > MAX_UID_SIZE)
        writer.expected(`at most ${MAX_UID_SIZE} bytes`, bytes.length, "uid");
      writer.u16(bytes.length);
      return writer.bytes(bytes);
    }
    case "frame": {
      const { pixels } = message;
      if (pixels.length !== dots) writer.expected(`${dots} dots`, pixels.length, "pixels");
      const bad = pixels.findIndex((code) => code !== 0 && code !== 1 && code !== 2);
      if (bad >= 0) writer.field("pixels", () => writer.expected("0, 1 or 2", pixels[bad], bad));
      return writer.bytes(new Uint8Array(pixels));
    }
    default:
      if (message.type === "pixel") writer.u8(writer.choice(COLOURS, message.colour, "colour"));
      writer.i32(message.x, "x");
      writer.i32(message.y, "y");
  }
}
