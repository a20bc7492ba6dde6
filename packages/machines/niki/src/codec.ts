import { Reader, toBytes, Writer, type Bytes, type BytesLike, type SpanOptions } from "@vm/binary";
import {
  EXPRESSIONS,
  Kind,
  MEMORY_SIZE,
  MOVEMENTS,
  REGISTERS,
  SENSORS,
  sizeOf,
  type Instruction,
} from "./opcodes.js";

/** A program, from address 0. */
export interface Program {
  /** Its instructions. */
  code: Instruction[];
}

/** The instruction at an address. What is none, or is cut short, is a `byte`. */
export function instructionAt(bytes: Uint8Array, address: number): Instruction {
  const byte = bytes[address];
  const withSpare = (instruction: Instruction, mask: number): Instruction =>
    byte & mask ? { ...instruction, spare: byte & mask } : instruction;
  if (byte >= Kind.Jump) {
    const low = bytes.at(address + 1);
    return low === undefined
      ? { op: "byte", value: byte }
      : { op: "CJMP", target: ((byte - Kind.Jump) << 8) | low };
  }
  if (byte >= Kind.Load) {
    const sensor = SENSORS.at(byte & 0xf)?.[0];
    return sensor
      ? withSpare({ op: "LD", register: REGISTERS[(byte >> 4) & 1], sensor }, 0x20)
      : { op: "byte", value: byte };
  }
  if (byte >= Kind.Stack) return withSpare({ op: byte & 1 ? "RET" : "PUSH" }, 0x1e);
  if (byte >= Kind.Movement) return withSpare({ op: MOVEMENTS[byte & 3][0] }, 0x0c);
  if (byte >= Kind.Set)
    return withSpare({ op: "SR", register: REGISTERS[(byte >> 1) & 1], value: byte & 1 }, 0x04);
  return withSpare({ op: "BINE", expression: EXPRESSIONS[byte & 3] }, 0x04);
}

/** Reads a program. Throws a `DecodeError` if it is larger than memory. */
export function decode(input: BytesLike, { spans }: SpanOptions = {}): Program {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { spans });
  if (bytes.length > MEMORY_SIZE)
    reader.fail("limit", `memory has ${MEMORY_SIZE} bytes`, MEMORY_SIZE);
  const code: Instruction[] = [];
  reader.path.push("code");
  while (reader.remaining > 0) {
    const instruction = instructionAt(bytes, reader.offset);
    reader.take(sizeOf(instruction), code.push(instruction) - 1);
  }
  return { code };
}

function bitsOf(writer: Writer, instruction: Instruction): number {
  switch (instruction.op) {
    case "byte":
      return instruction.value;
    case "BINE":
      return Kind.Expression | writer.choice(EXPRESSIONS, instruction.expression, "expression");
    case "SR":
      return (
        Kind.Set |
        (writer.choice(REGISTERS, instruction.register, "register") << 1) |
        writer.choice([0, 1], instruction.value, "value")
      );
    case "PUSH":
    case "RET":
      return Kind.Stack | Number(instruction.op === "RET");
    case "LD": {
      const sensor = writer.choice(
        SENSORS.map(([name]) => name),
        instruction.sensor,
        "sensor",
      );
      return Kind.Load | (writer.choice(REGISTERS, instruction.register, "register") << 4) | sensor;
    }
    default:
      return (
        Kind.Movement |
        writer.choice<string>(
          MOVEMENTS.map(([name]) => name),
          instruction.op,
          "op",
        )
      );
  }
}

export function writeInstruction(writer: Writer, instruction: Instruction): void {
  if (instruction.op !== "CJMP") {
    const { spare = 0 } = instruction;
    const byte = bitsOf(writer, instruction) + spare;
    writer.u8(byte);
    if (spare && instructionAt(Uint8Array.of(byte), 0).spare !== spare)
      writer.fail("these bits are not spare", "spare");
    return;
  }
  const { target } = instruction;
  if (!(target >= 0 && target < MEMORY_SIZE))
    writer.expected(`0 to ${MEMORY_SIZE - 1}`, target, "target");
  writer.u16((Kind.Jump << 8) + target, "target");
}

/** Writes a program. Throws an `EncodeError`. */
export function encode({ code }: Program): Bytes {
  return Writer.encode((writer) => {
    writer.list("code", code, writeInstruction);
    if (writer.length > MEMORY_SIZE) writer.fail(`memory has ${MEMORY_SIZE} bytes`, "code");
  });
}
