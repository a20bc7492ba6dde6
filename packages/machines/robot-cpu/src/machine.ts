import type { SourceMap } from "@vm/asm";
import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, GuestError, stored } from "@vm/machine";
import type { CodeLocation, Host, Machine, SnapshotIdentity, Stop } from "@vm/machine";
import {
  decode,
  encode,
  instructionAt,
  sizeOfItem,
  type Image,
  type Instruction,
  type Operand,
} from "./codec.js";
import { formatInstruction } from "./disassemble.js";
import { MEMORY_SIZE, OPCODES, REGISTER_COUNT, registerName } from "./opcodes.js";

/** What `rinit`, `rsens` and `rspeed` talk to. */
export interface Robot {
  /** Starts the communication. */
  init?(): void;
  /** The readings, which go to the registers from R0 up. */
  sense(): ArrayLike<number>;
  /** Sets the motors' speeds. */
  drive(right: number, left: number): void;
  /** Its state, for the machine's snapshots. Without this, a reverse step does not move it back. */
  save?(): Uint8Array;
  /** Returns to a saved state, or throws a `DecodeError` and stays as it is. */
  restore?(state: Uint8Array): void;
}

/** The machine's outside world. */
export interface RobotHost extends Host {
  /** Without one, the three instructions do nothing. */
  robot?: Robot;
}

/** How a machine starts. */
export interface MachineOptions {
  /** Labels and lines, for faults and a debugger. */
  sourceMap?: SourceMap;
}

const STATE = /* @__PURE__ */ (() =>
  stored.record({
    pc: stored.integer(0, MEMORY_SIZE),
    registers: stored.list(stored.number, REGISTER_COUNT, REGISTER_COUNT),
    memory: stored.bytes(),
    robot: stored.optional(stored.bytes()),
  }))();

/** Loads an image at address 0. Throws a `DecodeError` if it is larger than memory. */
export function createMachine(
  image: Uint8Array | Image,
  host: RobotHost = {},
  { sourceMap }: MachineOptions = {},
): Machine {
  return new Cpu(encode("items" in image ? image : decode(image)), host, sourceMap);
}

class Cpu extends BaseMachine {
  pc = 0;
  readonly #registers = new Int32Array(REGISTER_COUNT);
  readonly #memory = new Uint8Array(MEMORY_SIZE);
  readonly #view = new DataView(this.#memory.buffer);
  /** Instructions that have run, until a store touches them. */
  readonly #decoded = new Map<number, [Instruction, size: number]>();

  constructor(
    private readonly image: Uint8Array,
    protected override readonly host: RobotHost,
    sourceMap?: SourceMap,
  ) {
    super(host, sourceMap);
    this.#memory.set(image);
  }

  registers(): Record<string, number> {
    return {
      ...Object.fromEntries(Array.from(this.#registers, (value, at) => [registerName(at), value])),
      PC: this.pc,
    };
  }

  state(): Record<string, unknown> {
    return { imageSize: this.image.length };
  }

  locate(pc: number): CodeLocation | undefined {
    const instruction = pc in this.image ? instructionAt(this.#view, pc) : undefined;
    if (!instruction) return undefined;
    const nameOf = (address: number): string | undefined =>
      [...this.labels()].find(([, at]) => at === address)?.[0];
    const next = pc + sizeOfItem(instruction);
    return {
      text: formatInstruction(instruction, nameOf),
      line: this.lines().get(pc),
      next: next < this.image.length ? next : undefined,
    };
  }

  protected override memoryAt(address: number): Uint8Array {
    return this.#memory.subarray(address);
  }

  protected execute(budget: number): Stop | undefined {
    try {
      for (let left = budget; this.pc < this.image.length; left--) {
        if (left === 0) return undefined;
        this.steps++;
        const [instruction, size] = this.#decoded.get(this.pc) ?? this.#fetch();
        const next = this.#perform(instruction, this.pc + size) ?? this.pc + size;
        if (next === this.pc) break;
        this.pc = next;
      }
      return { status: "halted" };
    } catch (error) {
      return this.faultAt(this.pc, error);
    }
  }

  #fetch(): [Instruction, number] {
    const instruction = instructionAt(this.#view, this.pc);
    const opcode = this.#memory[this.pc];
    if (!instruction) {
      throw opcode < OPCODES.length
        ? new GuestError("address-out-of-range", "the instruction runs past the end of memory")
        : new GuestError(
            "undefined-opcode",
            `there is no opcode 0x${opcode.toString(16)}; did the program run into its data?`,
          );
    }
    const entry: [Instruction, number] = [instruction, sizeOfItem(instruction)];
    this.#decoded.set(this.pc, entry);
    return entry;
  }

  /** Returns the address to jump to, if there is one. */
  #perform({ op, operands }: Instruction, next: number): number | undefined {
    const registers = this.#registers;
    const { robot } = this.host;
    const [first, second, third] = operands;
    const target = operands.at(0)?.register ?? 0;
    switch (op) {
      case "rinit":
        robot?.init?.();
        break;
      case "rsens":
        registers.set(Array.from(robot?.sense() ?? []).slice(0, REGISTER_COUNT));
        break;
      case "rspeed":
        robot?.drive(this.#valueOf(first), this.#valueOf(second));
        break;
      case "ld":
        registers[target] = this.#valueOf(second);
        break;
      case "st":
        this.#store(this.#addressOf(second, 4), registers[target]);
        break;
      case "and":
        registers[target] &= this.#valueOf(second);
        break;
      case "or":
        registers[target] |= this.#valueOf(second);
        break;
      case "eor":
        registers[target] ^= this.#valueOf(second);
        break;
      case "add":
        registers[target] += this.#valueOf(second);
        break;
      case "not":
        registers[target] = ~registers[target];
        break;
      case "jmp":
        return this.#addressOf(first, 1);
      case "jal":
        registers[target] = next;
        return second.value;
      case "jez":
        return registers[target] === 0 ? second.value : undefined;
      default: {
        const sign = Math.sign(registers[target] - this.#valueOf(second));
        return sign === (op === "jgt" ? 1 : op === "jlt" ? -1 : 0) ? third.value : undefined;
      }
    }
    return undefined;
  }

  #valueOf(operand: Operand): number {
    const { mode, register = 0, value = 0 } = operand;
    if (mode === "register") return this.#registers[register];
    return mode === "immediate" ? value : this.#view.getInt32(this.#addressOf(operand, 4), true);
  }

  #addressOf({ register, value = 0 }: Operand, size: number): number {
    const address = value + (register === undefined ? 0 : this.#registers[register]);
    if (address >= 0 && address + size <= MEMORY_SIZE) return address;
    const origin =
      register === undefined
        ? ""
        : `, since ${registerName(register)} is ${this.#registers[register]}`;
    throw new GuestError(
      "address-out-of-range",
      `address ${address} is outside 0 to ${MEMORY_SIZE - size}${origin}`,
    );
  }

  #store(address: number, value: number): void {
    this.#view.setInt32(address, value, true);
    // The longest instruction has ten bytes.
    for (let at = address - 9; at < address + 4; at++) this.#decoded.delete(at);
  }

  protected identity(): SnapshotIdentity {
    return { system: "robot-cpu", version: 1, fingerprint: crc32(this.image) };
  }

  protected writeState(writer: Writer): void {
    const memory = this.#memory.subarray(0, this.#memory.findLastIndex(Boolean) + 1);
    STATE.write(writer, {
      pc: this.pc,
      registers: [...this.#registers],
      memory,
      robot: this.host.robot?.save?.(),
    });
  }

  protected readState(reader: Reader): () => void {
    const { pc, registers, memory, robot } = STATE.read(reader);
    if (memory.length > MEMORY_SIZE) reader.fail("invalid", "the memory is too large");
    return () => {
      if (robot) this.host.robot?.restore?.(robot);
      this.pc = pc;
      this.#registers.set(registers);
      this.#memory.fill(0).set(memory);
      this.#decoded.clear();
    };
  }
}
