import { Writer, type Bytes } from "@vm/binary";
import { refuseUnknownFields, type FieldNames, type Side } from "@vm/link";
import {
  checksumOf,
  DIALECTS,
  END,
  FIRST_STOP,
  MAX_DATA,
  RESERVED,
  START,
  STATES,
} from "./frame.js";
import { OPCODES, type Message, type Position, type Report } from "./messages.js";

/** The NaN that the firmware sends for an unknown position. */
const UNKNOWN = 0x7f800001;
const FIRMWARE_PADDING = 3;

const FIELDS: FieldNames<Message> = {
  ack: ["opcode", "extra"],
  nack: ["opcode", "extra"],
  home: ["extra"],
  move: ["position"],
  status: ["extra"],
  cancel: ["extra"],
  homed: ["extra"],
  moved: ["extra"],
  report: ["layout", "state", "stops", "position"],
  failed: ["extra"],
};

/** A message's frame. Given `from`, it refuses a message that only the other side sends. */
export function encode(message: Message, from?: Side): Bytes {
  const write = (writer: Writer): void => {
    const types = Object.entries(OPCODES).filter(([, [, side = from]]) => !from || side === from);
    const [, [opcode]] =
      types[
        writer.choice(
          types.map(([type]) => type),
          message.type,
          "type",
        )
      ];
    refuseUnknownFields(writer, message, FIELDS[message.type]);
    const data = writer.nested((inner) => writeData(inner, message));
    if (data.length > MAX_DATA)
      writer.expected(`at most ${MAX_DATA} bytes of data`, data.length, "extra");
    writer.u8(START);
    writer.latin1(opcode);
    writer.u8(data.length);
    writer.bytes(data);
    writer.u8(checksumOf(writer.finish(), 0, writer.length));
    writer.u8(END);
  };
  return Writer.encode(write, { littleEndian: true });
}

function writeData(writer: Writer, message: Message): void {
  if (message.type === "move") return writePosition(writer, message.position, false);
  if (message.type === "report") return writeReport(writer, message);
  if (message.type === "ack" || message.type === "nack") {
    const bytes = writer.encodeText(message.opcode, "latin1", "opcode");
    if (bytes.length !== 1) writer.expected("one character", message.opcode, "opcode");
    writer.bytes(bytes);
  }
  if (message.extra !== undefined) writer.bytes(message.extra, "extra");
}

function writeReport(
  writer: Writer,
  { layout = "firmware", state, stops, position }: Report,
): void {
  let bits = writer.choice(STATES, state, "state");
  expectThree(writer, stops, "stops");
  stops.forEach(
    (stop, arm) => (bits |= writer.choice([false, true], stop, "stops") * (FIRST_STOP << arm)),
  );
  writer.choice(DIALECTS, layout, "layout");
  if (layout === "document") writer.u8(bits);
  writePosition(writer, position, true);
  if (layout === "document") return;
  writer.u8(bits | RESERVED);
  writer.zeros(FIRMWARE_PADDING);
}

function writePosition(writer: Writer, position: Position, mayBeUnknown: boolean): void {
  expectThree(writer, position, "position");
  writer.list("position", position, (_, value) => {
    if (mayBeUnknown && Number.isNaN(value)) writer.u32(UNKNOWN);
    else if (typeof value === "number" && Number.isFinite(Math.fround(value))) writer.f32(value);
    else writer.expected("a number that a 32-bit float can hold", value);
  });
}

function expectThree(writer: Writer, values: readonly unknown[], name: string): void {
  if (!Array.isArray(values) || values.length !== 3)
    writer.expected("a value for each of 3 arms", values, name);
}
