import type { Writer } from "@vm/binary";
import {
  enterList,
  leaveList,
  list,
  pc,
  readItems,
  struct,
  union,
  type Codec,
  type Input,
  type Output,
} from "../codec.js";
import type {
  AttributeFields,
  AttributeOf,
  StackMapFrame,
  VerificationType,
} from "../model/index.js";
import { Tag } from "../pool/tags.js";
import { className } from "../references.js";

/** The first byte of each form of frame. The first two have a short delta added to it. */
enum FrameType {
  Same = 0,
  SameLocals = 64,
  Reserved = 128,
  SameLocalsExtended = 247,
  /** The three below this chop that many locals, and the three above append. */
  SameExtended = 251,
  Full = 255,
}

enum TypeTag {
  Int = 1,
  Object = 7,
}

const SHORT_DELTAS = 64;
const MAX_CHANGE = 3;

const objectType: Codec<Extract<VerificationType, { kind: "object" }>> = {
  size: className.size,
  write: (output, value) => className.write(output, value.class, "class"),
  read: (input) => ({ kind: "object", class: className.read(input, "class") }),
};

const intType: Codec<{ kind: "int" }> = { ...struct({}), read: () => ({ kind: "int" }) };

const anyType = union<VerificationType>({
  top: [0, {}],
  int: [TypeTag.Int, intType],
  float: [2, {}],
  double: [3, {}],
  long: [4, {}],
  null: [5, {}],
  uninitializedThis: [6, {}],
  object: [TypeTag.Object, objectType],
  uninitialized: [8, { pc }],
});
/** The two kinds that most types are take a shorter way. */
const type: typeof anyType = {
  ...anyType,
  write(output, value: VerificationType | null | undefined, name) {
    const { writer, pool } = output;
    if (value?.kind === "int") return writer.u8(TypeTag.Int);
    const index = value?.kind === "object" ? pool.useKnownNamed(Tag.Class, value.class) : 0;
    if (index === 0) return anyType.write(output, value as VerificationType, name);
    writer.u8(TypeTag.Object);
    writer.u16(index);
  },
};
const types = list(type);

export const plainFrames = list(
  struct<AttributeFields["StackMap"]["frames"][number]>({ pc, locals: types, stack: types }),
);

/** Each frame's offset is stored as its distance from the byte after the frame before. */
const frames: Codec<StackMapFrame[]> = {
  size: 2,
  read(input) {
    let base = 0;
    const read = (): StackMapFrame => {
      const frame = readFrame(input, base);
      input.targets?.notePc(frame.pc);
      base = frame.pc + 1;
      return frame;
    };
    return readItems(input, "frames", input.reader.u16("framesCount"), { size: 1, read });
  },
  write(output, items) {
    const { writer, locator } = output;
    let base = 0;
    const last = enterList(output, items, "frames");
    for (let index = 0; index < items.length; index++) {
      writer.path[last] = index;
      const frame = items[index];
      const offset = locator.locate(frame.pc, "pc");
      if (offset < base) writer.fail("a frame must come after the one before it", "pc");
      writeFrame(output, frame, offset - base);
      base = offset + 1;
    }
    leaveList(output);
  },
};

export const stackMapTable: Codec<AttributeOf<"StackMapTable">> = {
  ...struct({ frames }),
  read: (input) => ({ kind: "StackMapTable", frames: frames.read(input) }),
};

function readFrame(input: Input, base: number): StackMapFrame {
  const { reader } = input;
  const first = reader.u8("kind");
  if (first < FrameType.SameLocals) return { kind: "same", pc: base + first };
  if (first < FrameType.Reserved) {
    const stackItem = type.read(input, "stackItem");
    return { kind: "sameLocals", pc: base + first - FrameType.SameLocals, stackItem };
  }
  if (first < FrameType.SameLocalsExtended) {
    reader.fail("invalid", `frame type ${first} is reserved`, reader.offset - 1);
  }

  const delta = reader.u16("offsetDelta");
  const at = base + delta;
  const unusual = delta < SHORT_DELTAS && { extended: true };
  if (first === FrameType.SameExtended) return { kind: "same", pc: at, ...unusual };
  if (first === FrameType.SameLocalsExtended) {
    return { kind: "sameLocals", pc: at, stackItem: type.read(input, "stackItem"), ...unusual };
  }
  if (first === FrameType.Full) {
    const locals = types.read(input, "locals");
    return { kind: "full", pc: at, locals, stack: types.read(input, "stack") };
  }
  const change = first - FrameType.SameExtended;
  if (change < 0) return { kind: "chop", pc: at, count: -change };
  return { kind: "append", pc: at, locals: readItems(input, "locals", change, type) };
}

function writeFrame(output: Output, frame: StackMapFrame, delta: number): void {
  const { writer } = output;
  switch (frame.kind) {
    case "same":
      if (delta < SHORT_DELTAS && !frame.extended) return writer.u8(FrameType.Same + delta, "pc");
      return writeStart(writer, delta, FrameType.SameExtended);
    case "sameLocals":
      if (delta < SHORT_DELTAS && !frame.extended) writer.u8(FrameType.SameLocals + delta, "pc");
      else writeStart(writer, delta, FrameType.SameLocalsExtended);
      return type.write(output, frame.stackItem, "stackItem");
    case "chop":
      return writeStart(
        writer,
        delta,
        FrameType.SameExtended - checkChange(writer, frame.count, "count"),
      );
    case "append":
      writeStart(
        writer,
        delta,
        FrameType.SameExtended + checkChange(writer, frame.locals.length, "locals"),
      );
      return writer.list("locals", frame.locals, (_, local) => type.write(output, local));
    case "full":
      writeStart(writer, delta, FrameType.Full);
      types.write(output, frame.locals, "locals");
      return types.write(output, frame.stack, "stack");
    default: {
      const { kind } = frame as { kind: unknown };
      writer.expected("one of same, sameLocals, chop, append, full", kind, "kind");
    }
  }
}

function writeStart(writer: Writer, delta: number, first: number): void {
  writer.u8(first);
  writer.u16(delta, "pc");
}

function checkChange(writer: Writer, count: number, name: string): number {
  return count >= 1 && count <= MAX_CHANGE ? count : writer.expected("1 to 3 locals", count, name);
}
