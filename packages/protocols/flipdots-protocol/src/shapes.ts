import type { FieldShape, MessageShape, Side } from "@vm/link";
import { COLOURS, MAX_DOTS, resolveSize, type Message, type Size } from "./messages.js";

/** Every type of message that one side sends, with its fields, for a display of some size. */
export function describeMessages(from: Side, size: Partial<Size> = {}): MessageShape[] {
  const { width, height } = resolveSize(size);
  if (from === "device") {
    const sides = integers(["width", "height"], 1, MAX_DOTS);
    return [shape({ type: "resolution", width, height }, ...sides)];
  }
  // The wire carries any place, although a driver ignores one outside its display.
  const place = integers(["x", "y"], -(2 ** 31), 2 ** 31 - 1);
  return [
    shape({ type: "uid", uid: "demo" }, { name: "uid", value: { kind: "text" } }),
    shape({ type: "get-resolution" }),
    ...COLOURS.map((type) => shape({ type, x: 0, y: 0 }, ...place)),
    shape(
      { type: "pixel", colour: "light", x: 0, y: 0 },
      { name: "colour", value: { kind: "choice", values: COLOURS } },
      ...place,
    ),
    shape(
      { type: "frame", pixels: new Uint8Array(width * height) },
      { name: "pixels", value: { kind: "picture", width, height, colours: COLOURS } },
    ),
  ];
}

function shape(example: Message, ...fields: FieldShape[]): MessageShape {
  return { type: example.type, fields, example };
}

function integers(names: string[], min: number, max: number): FieldShape[] {
  return names.map((name) => ({ name, value: { kind: "integer", min, max } }));
}
