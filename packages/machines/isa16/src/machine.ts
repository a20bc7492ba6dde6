import type { SourceMap } from "@vm/asm";
import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, cells, checkArguments, GuestError, openProgram } from "@vm/machine";
import type { Cell, CodeLocation, Host, Machine, RegisterCell, Runnable } from "@vm/machine";
import type { SnapshotIdentity, Stop } from "@vm/machine";
import { decode, formatWords, wordsOf, type Program } from "./codec.js";
import { formatWord } from "./disassemble.js";
import {
  bitsOf,
  fieldOf,
  FLAGS,
  MEMORY_WORDS,
  Op,
  OPCODE_SHIFT,
  OPCODES,
  REGISTERS,
} from "./opcodes.js";

/** One use of memory. */
export interface Access {
  /** How many instructions ran before. */
  cycle: number;
  /** The word's address. */
  address: number;
  /** Why. */
  kind: "fetch" | "load" | "store";
}

/** The machine's outside world. `write` takes the course's trace and memory dump. */
export interface Isa16Host extends Host {
  /** Is told of each use of memory. */
  access?(access: Access): void;
}

/** How a machine starts. */
export interface MachineOptions {
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

enum Flag {
  Equal = 1,
  Greater = 2,
  Less = 4,
  Overflow = 8,
}

const WORD_BITS = 16;
const ADDRESS_BITS = 8;
const MAX_WORD = 0xffff;

/** Loads a program at address 0. Throws a `DecodeError` for bytes that are not lines of bits. */
export function createMachine(
  input: Runnable<Program>,
  host: Isa16Host = {},
  options: MachineOptions = {},
): Machine {
  checkArguments(host, options, { options: ["sourceMap"], host: ["access"] });
  const { program, sourceMap } = openProgram(input, "code");
  const words = wordsOf("code" in program ? program : decode(program));
  return new Cpu(words, host, options.sourceMap ?? sourceMap);
}

class Cpu extends BaseMachine {
  override readonly unitSize = 2;
  override readonly wordSize = 2;
  override readonly isLittleEndian = false;
  pc = 0;
  readonly #registers = new Uint16Array(REGISTERS.length);
  readonly #memory = new Uint16Array(MEMORY_WORDS);

  constructor(
    private readonly words: number[],
    protected override readonly host: Isa16Host,
    sourceMap?: SourceMap,
  ) {
    super(host, sourceMap);
    this.#memory.set(words);
  }

  registers(): Record<string, number> {
    return {
      ...Object.fromEntries(REGISTERS.map((name, at) => [name, this.#registers[at]])),
      PC: this.pc,
    };
  }

  state(): { memory: number[] } {
    return { memory: Array.from(this.#memory) };
  }

  locate(pc: number): CodeLocation | undefined {
    if (!(pc in this.#memory)) return undefined;
    const text = formatWord(this.#memory[pc], (address) => this.labelAt(address));
    const next = pc + 1 < this.words.length ? pc + 1 : undefined;
    return { text, line: this.lines().get(pc), next };
  }

  protected override registersOf(): RegisterCell[] {
    const registers = this.#registers;
    const numbered = REGISTERS.map((name, at) => {
      const store = (bits: bigint): void => void (registers[at] = Number(bits));
      return cells.bits(name, registers[at], WORD_BITS, store, at === FLAGS ? "flags" : "general");
    });
    return [...numbered, cells.counter("PC", this.pc, ADDRESS_BITS, (pc) => (this.pc = pc))];
  }

  /** The names that `var` declares, which are those of the words after the code. */
  protected override variablesOf(): Cell[] {
    const memory = this.#memory;
    return [...this.labels()]
      .filter(([, at]) => at >= this.words.length)
      .map(([name, at]) =>
        cells.bits(name, memory[at], WORD_BITS, (bits) => (memory[at] = Number(bits))),
      );
  }

  protected override memoryAt(address: number, length: number): Uint8Array {
    const words = this.#memory.subarray(address, address + length);
    return Uint8Array.from(Array.from(words).flatMap((word) => [word >> 8, word]));
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += 2) {
      this.#memory[address + at / 2] = (bytes[at] << 8) | bytes[at + 1];
    }
  }

  protected execute(budget: number): Stop | undefined {
    const { port } = this;
    for (let left = budget; left > 0 && !port.shouldYield; left--) {
      const { pc } = this;
      try {
        const op = this.#step();
        if (port.wantsOutput) port.write(this.#traceLine(pc));
        if (op !== Op.Halt) continue;
        port.write(formatWords(Array.from(this.#memory)));
        return { status: "halted" };
      } catch (error) {
        return this.faultAt(pc, error);
      }
    }
    return undefined;
  }

  #traceLine(pc: number): Uint8Array {
    const registers = Array.from(this.#registers, (value) => `${bitsOf(value)} `).join("");
    return new TextEncoder().encode(`${bitsOf(pc, ADDRESS_BITS)} ${registers}\n`);
  }

  #tellOf(kind: Access["kind"], address: number): void {
    const cycle = this.steps - 1;
    if (this.host.access) this.port.tell(() => this.host.access?.({ cycle, address, kind }));
  }

  #step(): Op {
    this.steps++;
    const [registers, memory, { pc }] = [this.#registers, this.#memory, this];
    this.#tellOf("fetch", pc);
    const op: Op = memory[pc] >> OPCODE_SHIFT;
    const operands = OPCODES.at(op)?.[1];
    if (!operands) throw new GuestError("undefined-opcode", `there is no opcode ${bitsOf(op, 5)}`);
    const [a, b, c] = operands.map((operand) => {
      const value = fieldOf(memory[pc], operand);
      if (operand[0] !== "register" || value !== FLAGS) return value;
      throw new GuestError("illegal-flags", "only mov may read FLAGS");
    });
    const before = registers[FLAGS];
    let [flags, next] = [0, pc + 1];
    const arithmetic = (result: number): void => {
      registers[a] = Math.max(0, result);
      if (result < 0 || result > MAX_WORD) flags = Flag.Overflow;
    };

    switch (op) {
      case Op.Add:
        arithmetic(registers[b] + registers[c]);
        break;
      case Op.Sub:
        arithmetic(registers[b] - registers[c]);
        break;
      case Op.Mul:
        arithmetic(registers[b] * registers[c]);
        break;
      case Op.Div:
        if (registers[b] === 0)
          throw new GuestError("division-by-zero", `division by zero: ${REGISTERS[b]} is 0`);
        registers.set([registers[a] / registers[b], registers[a] % registers[b]]);
        break;
      case Op.MovImmediate:
        registers[a] = b;
        break;
      case Op.MovRegister:
        registers[a] = registers[b];
        break;
      case Op.Load:
        this.#tellOf("load", b);
        registers[a] = memory[b];
        break;
      case Op.Store:
        this.#tellOf("store", b);
        memory[b] = registers[a];
        break;
      case Op.ShiftRight:
        registers[a] >>= Math.min(b, 16);
        break;
      case Op.ShiftLeft:
        registers[a] <<= Math.min(b, 16);
        break;
      case Op.Xor:
        registers[a] = registers[b] ^ registers[c];
        break;
      case Op.Or:
        registers[a] = registers[b] | registers[c];
        break;
      case Op.And:
        registers[a] = registers[b] & registers[c];
        break;
      case Op.Not:
        registers[a] = ~registers[b];
        break;
      case Op.Compare:
        flags = [Flag.Less, Flag.Equal, Flag.Greater][Math.sign(registers[a] - registers[b]) + 1];
        break;
      case Op.Halt:
        next = pc;
        break;
      default:
        if (op === Op.Jump || before & [Flag.Less, Flag.Greater, Flag.Equal][op - Op.JumpIfLess])
          next = a;
    }
    if (next >= MEMORY_WORDS)
      throw new GuestError(
        "address-out-of-range",
        "the program runs past the end of memory with no hlt",
      );
    registers[FLAGS] = flags;
    this.pc = next;
    return op;
  }

  protected identity(): SnapshotIdentity {
    return { system: "isa16", version: 1, fingerprint: crc32(formatWords(this.words)) };
  }

  protected writeState(writer: Writer): void {
    writer.u8(this.pc);
    for (const word of [...this.#registers, ...this.#memory]) writer.u16(word);
  }

  protected readState(reader: Reader): () => void {
    const pc = reader.u8("pc");
    const [registers, memory] = [this.#registers, this.#memory].map((words) =>
      words.map(() => reader.u16()),
    );
    return () => {
      this.pc = pc;
      this.#registers.set(registers);
      this.#memory.set(memory);
    };
  }
}
