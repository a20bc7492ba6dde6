import { signExtend, type Writer } from "@vm/binary";
import type { Data, Instruction, Operand } from "./model.js";
import { Kind, kindAt, OPERAND_KINDS, OPERATIONS, sizeOf, type Operation } from "./operations.js";

/** The highest register that source text can name. */
export const HIGHEST_REGISTER = 99;

export function operationOf(name: string): Operation | undefined {
  return OPERATIONS.find((operation) => operation.name === name);
}

/** The instruction at an offset, if the assembler could have written those bytes. */
export function readInstruction(bytes: Uint8Array, start: number): Instruction | undefined {
  const operation = OPERATIONS[bytes[start] - 1] as Operation | undefined;
  if (!operation) return undefined;
  let at = start + 1;
  const coding = operation.hasCodingByte ? bytes[at++] : Kind.Direct << 6;
  if ((coding << (2 * operation.operands.length)) & 0xff) return undefined;
  const operands: Operand[] = [];
  for (const [index, allowed] of operation.operands.entries()) {
    const kind = kindAt(coding, index);
    const size = sizeOf(kind, operation);
    if (kind === Kind.None || !(allowed & (1 << kind)) || at + size > bytes.length)
      return undefined;
    const bits = bytes.subarray(at, (at += size)).reduce((sum, byte) => (sum << 8) | byte, 0);
    if (kind === Kind.Register && bits > HIGHEST_REGISTER) return undefined;
    operands.push({ kind: OPERAND_KINDS[kind], value: signExtend(bits, 8 * size) });
  }
  return { op: operation.name, operands };
}

export function sizeOfItem(item: Instruction | Data): number {
  if ("data" in item) return item.data.length;
  const operation = operationOf(item.op) ?? OPERATIONS[0];
  const sizes = item.operands.map(({ kind }) => sizeOf(OPERAND_KINDS.indexOf(kind), operation));
  return sizes.reduce((sum, size) => sum + size, 1 + Number(operation.hasCodingByte));
}

export function writeItem(writer: Writer, item: Instruction | Data): void {
  if ("data" in item) return writer.bytes(item.data, "data");
  const { op, operands } = item;
  const operation =
    OPERATIONS[
      writer.choice(
        OPERATIONS.map(({ name }) => name),
        op,
        "op",
      )
    ];
  if (operands.length !== operation.operands.length) {
    writer.expected(`${operation.operands.length} for ${op}`, operands.length, "operands");
  }
  const kinds = operands.map(({ kind }): Kind => OPERAND_KINDS.indexOf(kind));
  writer.u8(operation.opcode);
  if (operation.hasCodingByte)
    writer.u8(
      kinds.reduce<number>((byte, kind, index) => byte | ((kind & 3) << (6 - 2 * index)), 0),
    );
  let index = 0;
  writer.list("operands", operands, (_, { kind, value }) => {
    writer.choice(allowedKinds(operation, index), kind, "kind");
    const size = sizeOf(kinds[index++], operation);
    if (size === 4) writer.i32(value, "value");
    else if (size === 2) writer.i16(value, "value");
    else writer.u8(value, "value");
  });
}

export function allowedKinds({ operands }: Operation, index: number): string[] {
  return OPERAND_KINDS.filter((_, kind) => operands[index] & (1 << kind));
}

/** `labelOf` may name an operand's value. */
export function formatInstruction(
  { op, operands }: Instruction,
  labelOf?: (index: number) => string | undefined,
): string {
  const texts = operands.map(({ kind, value }, index) => {
    const label = labelOf?.(index);
    return kind === "register"
      ? `r${value}`
      : `${kind === "direct" ? "%" : ""}${label ? `:${label}` : value}`;
  });
  return `${op} ${texts.join(", ")}`;
}
