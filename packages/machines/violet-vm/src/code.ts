import type { Writer } from "@vm/binary";
import { hexOf, type Instruction, type ProgramItem } from "./model.js";
import { FORMS, OPCODES, operandKinds, REGISTER_COUNT, type Mode, type Opcode } from "./opcodes.js";

/** The instruction that a rabbit would run at an address. Undefined if it is unknown or cut short. */
export function readInstruction(bytes: Uint8Array, offset: number): Instruction | undefined {
  const opcode = offset < bytes.length ? OPCODES[bytes[offset]] : undefined;
  if (!opcode || offset + opcode.size > bytes.length) return undefined;
  const { mnemonic, mode, size } = opcode;
  return {
    op: mnemonic,
    mode,
    operands: readOperands(mode, bytes.subarray(offset, offset + size)),
  };
}

function readOperands(mode: Mode, bytes: Uint8Array): number[] {
  const high = bytes[1] >> 4;
  const low = bytes[1] & 0xf;
  const address = (bytes[bytes.length - 2] << 8) | bytes[bytes.length - 1];
  switch (mode) {
    case "ri":
      return [bytes[0] & 0xf, bytes[1]];
    case "r":
      return [low];
    case "rr":
      return [high, low];
    case "rir":
      return [high, bytes[2], low];
    case "w":
      return [address];
    case "rw":
      return [low, address];
    case "rrw":
      return [high, low, address];
    default:
      return Array.from(bytes.subarray(1));
  }
}

export function writeItem(writer: Writer, item: ProgramItem): void {
  if ("data" in item) writer.bytes(item.data, "data");
  else if ("addresses" in item) writer.list("addresses", item.addresses, (_, at) => writer.u16(at));
  else writeInstruction(writer, item);
}

function writeInstruction(writer: Writer, { op, mode, operands }: Instruction): void {
  const forms = FORMS.get(op) ?? writer.expected("a mnemonic in lower case", op, "op");
  const modes = forms.map((form) => form.mode);
  const { code } = forms[writer.choice(modes, mode, "mode")];
  const kinds = operandKinds(mode);
  if (operands.length !== kinds.length) {
    writer.fail(`mode ${mode} takes ${kinds.length}, but there are ${operands.length}`, "operands");
  }

  writer.field("operands", () => {
    const registers = operands.filter((value, index) => {
      if (kinds[index] !== "r") return false;
      const isRegister = Number.isInteger(value) && value >= 0 && value < REGISTER_COUNT;
      return isRegister || writer.expected("a register from 0 to 15", value, index);
    });
    const packed = registers.reduce((byte, register) => (byte << 4) | register, 0);
    writer.u8(mode === "ri" ? code | packed : code);
    if (mode !== "ri" && registers.length > 0) writer.u8(packed);
    for (const [index, value] of operands.entries()) {
      if (kinds[index] === "i") writer.u8(value, index);
      if (kinds[index] === "w") writer.u16(value, index);
    }
  });
}

/** How many bytes an item of a program takes. */
export function sizeOf(item: ProgramItem): number {
  if ("data" in item) return item.data.length;
  if ("addresses" in item) return 2 * item.addresses.length;
  return (FORMS.get(item.op)?.find(({ mode }) => mode === item.mode) as Opcode).size;
}

/** The address that an instruction names, which is always its last operand. */
export function addressIn({ mode, operands }: Instruction): number | undefined {
  return mode.endsWith("w") ? operands.at(-1) : undefined;
}

export function absoluteAddress(address: number): string {
  return `@$${hexOf(address, 4)}`;
}

export function formatOperands(
  { mode, operands }: Instruction,
  nameOf: (address: number) => string,
): string {
  const texts = operands.map((value, index) => {
    if (mode[index] === "w") return nameOf(value);
    return mode[index] === "r" ? `r${value}` : String(value);
  });
  return texts.join(",");
}
