import { formatHex } from "../envelope.js";
import { raise } from "../robot/faults.js";
import { Kind, readToken, type Action, type Size, type TokenSet } from "../tokens.js";

/** A token, unpacked for the interpreter. An operand that it lacks is the constant 0. */
export interface Instruction {
  action: Action;
  size: Size;
  opcode: number;
  next: number;
  firstKind: Kind;
  first: number;
  secondKind: Kind;
  second: number;
  values: number[];
}

/** A program's tokens, unpacked as they are reached, since a branch may lead anywhere. */
export class Code {
  readonly #unpacked: (Instruction | undefined)[];

  constructor(
    readonly set: TokenSet,
    /** The image without its preamble. */
    readonly memory: Uint8Array,
    /** The address of the first token. */
    readonly start: number,
  ) {
    this.#unpacked = Array.from({ length: memory.length });
  }

  has(address: number): boolean {
    return address >= this.start && address < this.memory.length;
  }

  fetch(address: number): Instruction {
    return this.#unpacked[address] ?? this.#unpack(address);
  }

  #unpack(address: number): Instruction {
    const { set, memory } = this;
    if (!this.has(address)) raise("OutOfRange", "the program has left its tokens without a stop");
    const opcode = memory[address];
    if (!set.byOpcode[opcode])
      raise("UnknownToken", `no token starts with ${formatHex(opcode, 2)}`);
    const { form, values } =
      readToken(set, memory, address, memory.length) ??
      raise("OutOfRange", "the token is cut short");
    return (this.#unpacked[address] = {
      action: form.action,
      size: form.size,
      opcode,
      next: address + form.length,
      firstKind: form.slots.at(0)?.kind ?? Kind.Constant,
      first: values.at(0) ?? 0,
      secondKind: form.slots.at(1)?.kind ?? Kind.Constant,
      second: values.at(1) ?? 0,
      values,
    });
  }
}
