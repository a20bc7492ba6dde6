import { Tag, TAG_MASK, type CompactWriter } from "./compact.js";
import type { ChunkInput } from "./chunks/codec.js";
import type { AllocationOperand, Operand, TypedRegister } from "./model.js";

/** The whole first byte of an operand whose tag is `Extended`. */
enum Extended {
  Float = 0x07,
  List = 0x17,
  FloatRegister = 0x27,
  Allocation = 0x37,
  Literal = 0x47,
  TypedRegister = 0x57,
}

const ALLOCATION_KINDS = ["words", "floats", "funs"] as const;
const INDEX_TAGS = { atom: Tag.Atom, x: Tag.X, y: Tag.Y, label: Tag.Label, char: Tag.Char };

export function readOperand(input: ChunkInput): Operand {
  const { reader, compact } = input;
  const start = reader.offset;
  const first = reader.u8();
  switch (first & TAG_MASK) {
    case Tag.X:
      return { type: "x", value: compact.index(first) };
    case Tag.Unsigned:
      return { type: "unsigned", value: compact.value(first) };
    case Tag.Label:
      return { type: "label", value: compact.index(first) };
    case Tag.Y:
      return { type: "y", value: compact.index(first) };
    case Tag.Atom:
      return { type: "atom", value: input.atoms.note(reader, compact.index(first), start) };
    case Tag.Integer:
      return { type: "integer", value: compact.value(first) };
    case Tag.Char:
      return { type: "char", value: compact.index(first) };
    default:
      return readExtended(input, first, start);
  }
}

function readExtended(input: ChunkInput, kind: Extended, start: number): Operand {
  const { reader, compact } = input;
  switch (kind) {
    case Extended.Literal: {
      const value = input.literals.note(reader, compact.tagged(Tag.Unsigned), start);
      return { type: "literal", value };
    }
    case Extended.TypedRegister:
      return readTypedRegister(input);
    case Extended.List:
      return { type: "list", value: readList(input) };
    case Extended.FloatRegister:
      return { type: "fr", value: compact.tagged(Tag.Unsigned) };
    case Extended.Allocation:
      return readAllocation(input);
    case Extended.Float: {
      const value = reader.f64();
      if (!Number.isFinite(value)) reader.fail("invalid", "a float must be a finite number", start);
      return { type: "float", value };
    }
    default:
      return input.reader.fail(
        "invalid",
        `0x${Number(kind).toString(16)} starts no operand`,
        start,
      );
  }
}

function readList(input: ChunkInput): Operand[] {
  const { reader, compact } = input;
  const operands = new Array<Operand>(reader.checkCount(compact.tagged(Tag.Unsigned), 1));
  for (let index = 0; index < operands.length; index++) {
    if (reader.source[reader.offset] === Extended.List) {
      reader.fail("invalid", "a list of operands cannot hold another");
    }
    operands[index] = readOperand(input);
  }
  return operands;
}

function readTypedRegister({ reader, compact }: ChunkInput): TypedRegister {
  const isY = (reader.source[reader.offset] & TAG_MASK) === Tag.Y;
  const value = compact.tagged(isY ? Tag.Y : Tag.X);
  return {
    type: "typed",
    register: isY ? "y" : "x",
    value,
    typeIndex: compact.tagged(Tag.Unsigned),
  };
}

function readAllocation({ reader, compact }: ChunkInput): AllocationOperand {
  const value: AllocationOperand["value"] = [];
  for (let left = reader.checkCount(compact.tagged(Tag.Unsigned), 2); left > 0; left--) {
    const start = reader.offset;
    const kind = compact.tagged(Tag.Unsigned);
    if (kind >= ALLOCATION_KINDS.length) {
      reader.fail("invalid", `${kind} is no kind of allocation`, start);
    }
    value.push([ALLOCATION_KINDS[kind], compact.tagged(Tag.Unsigned)]);
  }
  return { type: "allocation", value };
}

export function writeOperand(compact: CompactWriter, operand: Operand): void {
  const { writer } = compact;
  switch (operand.type) {
    case "unsigned":
      return compact.value(Tag.Unsigned, operand.value);
    case "integer":
      return compact.value(Tag.Integer, operand.value);
    case "atom":
    case "x":
    case "y":
    case "label":
    case "char":
      return compact.index(INDEX_TAGS[operand.type], operand.value);
    case "fr":
    case "literal":
      writer.u8(operand.type === "fr" ? Extended.FloatRegister : Extended.Literal);
      return compact.index(Tag.Unsigned, operand.value);
    case "float":
      if (!Number.isFinite(operand.value)) writer.expected("a finite number", operand.value);
      writer.u8(Extended.Float);
      return writer.f64(operand.value);
    case "typed":
      writer.u8(Extended.TypedRegister);
      compact.index([Tag.X, Tag.Y][writer.choice(["x", "y"], operand.register)], operand.value);
      return compact.index(Tag.Unsigned, operand.typeIndex);
    case "list":
      writer.u8(Extended.List);
      compact.index(Tag.Unsigned, operand.value.length);
      return writer.list("value", operand.value, (_, item) => {
        if (item.type === "list") writer.fail("a list of operands cannot hold another");
        writeOperand(compact, item);
      });
    case "allocation":
      writer.u8(Extended.Allocation);
      compact.index(Tag.Unsigned, operand.value.length);
      return writer.list("value", operand.value, (_, [kind, amount]) => {
        compact.index(Tag.Unsigned, writer.choice(ALLOCATION_KINDS, kind));
        compact.index(Tag.Unsigned, amount);
      });
    default:
      writer.expected("a type of operand", (operand as Operand).type, "type");
  }
}
