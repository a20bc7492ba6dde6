import { Writer, type Bytes } from "@vm/binary";
import { writeItem } from "./code.js";
import { checksumOf, FRAME_END, FRAME_START, isModelled } from "./model.js";
import { MAX_FRAME_SIZE, MAX_PROGRAM_SIZE, OPERATION_CODES } from "./model.js";
import { RESPONSE_END, RESPONSE_START } from "./model.js";
import type { Frame, Operation, VioletResponse } from "./model.js";

const MAX_LENGTH = 0xffffff;
const TYPES = ["delay", "sources", "frame", "leave", "other"];

/** Writes a response, working out every length and checksum. A bad model throws an `EncodeError`. */
export function encode(response: VioletResponse): Bytes {
  return Writer.encode((writer) => {
    const { operations, form, trailer } = response;
    if (form === undefined) writer.u8(RESPONSE_START);
    else checkForm(writer, response);
    writer.list("operations", operations, writeOperation);
    if (form !== "frame") writer.u8(RESPONSE_END);
    if (trailer) writer.bytes(trailer, "trailer");
  });
}

function checkForm(writer: Writer, { operations, form, trailer }: VioletResponse): void {
  writer.choice(["frame", "unmarked"], form, "form");
  const first = operations.at(0)?.type ?? "other";
  if (form === "frame" && (first !== "frame" || operations.length > 1 || trailer)) {
    writer.fail('"frame" is for one frame and nothing else', "form");
  }
  if (first === "other") writer.fail('"unmarked" must start with operation 03 to 06', "form");
}

function writeOperation(writer: Writer, operation: Operation): void {
  writer.choice(TYPES, operation.type, "type");
  const body = writer.nested((inner) => writeArguments(inner, operation));
  const limit = operation.type === "frame" ? MAX_FRAME_SIZE : MAX_LENGTH;
  const { length } = body;
  if (length > limit) writer.fail(`it has ${length} bytes, and a rabbit takes up to ${limit}`);

  const code = operation.type === "other" ? operation.code : OPERATION_CODES[operation.type];
  if (operation.type === "other" && (isModelled(code) || code === RESPONSE_END)) {
    writer.expected("a code other than 3 to 6 and 255", code, "code");
  }
  const lengthBytes = Uint8Array.of(length >> 16, length >> 8, length);
  if (operation.type === "frame") {
    const sum = Uint8Array.of(code, ...lengthBytes, ~checksumOf(body));
    body[length - FRAME_END.length - 1] = checksumOf(sum);
  }
  writer.u8(code, "code");
  writer.bytes(lengthBytes);
  writer.bytes(body);
}

function writeArguments(writer: Writer, operation: Operation): void {
  switch (operation.type) {
    case "delay":
      return writer.u8(operation.units, "units");
    case "sources":
      writer.u32(operation.id, "id");
      return writer.bytes(operation.values, "values");
    case "frame":
      return writeFrame(writer, operation);
    case "leave":
      return writer.u32(operation.id, "id");
    case "other":
      return writer.bytes(operation.data, "data");
  }
}

/** The checksum is left at zero, since it covers the operation's length too. */
function writeFrame(writer: Writer, { id, transition, program, music, spare }: Frame): void {
  writer.latin1(FRAME_START);
  writer.u32(id, "id");
  writer.u8(transition, "transition");

  const code = writer.nested((inner) => inner.list("program", program, writeItem));
  if (code.length > MAX_PROGRAM_SIZE) {
    writer.fail(`it has ${code.length} bytes, and addresses reach ${MAX_PROGRAM_SIZE}`, "program");
  }
  writer.sized32(() => writer.bytes(code));

  const ends: number[] = [];
  const sounds = writer.nested((inner) =>
    inner.list("music", music, (_, sound) => {
      inner.bytes(sound);
      ends.push(inner.length);
    }),
  );
  writer.u32(ends.length);
  for (const end of ends) writer.u32(end);
  writer.bytes(sounds);

  if (spare) writer.bytes(spare, "spare");
  writer.u8(0);
  writer.latin1(FRAME_END);
}
