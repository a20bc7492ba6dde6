import type { SourceMap } from "@vm/asm";
import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, cells, checkArguments, GuestError } from "@vm/machine";
import { openProgram, OptionError, stored } from "@vm/machine";
import type { Call, CodeLocation, Host, Machine, RegisterCell, Runnable } from "@vm/machine";
import type { SnapshotIdentity, Stop } from "@vm/machine";
import { CALLS, CallStack } from "./calls.js";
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
import { connect, type Robot } from "./robot.js";
import { Rover } from "./rover.js";
import type { World } from "./world.js";

/** The machine's outside world. */
export interface RobotHost extends Host {
  /** Without one, and without the option `world`, the three instructions do nothing. */
  robot?: Robot;
}

/** How a machine starts. */
export interface MachineOptions {
  /** The room for a {@link Rover} to drive in, where the host has no robot. Default: no robot. */
  world?: World;
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

/** The CPU with a program. {@link createMachine} returns one. */
export interface RobotMachine extends Machine {
  /** The robot that it drives, if any. */
  readonly robot: Robot | undefined;
}

const REGISTER_BITS = 32;
const ADDRESS_BITS = 16;
/** Version 1 has no calls. */
const SNAPSHOT_VERSION = 2;

const STATE = /* @__PURE__ */ (() =>
  stored.record({
    pc: stored.integer(0, MEMORY_SIZE),
    registers: stored.list(stored.number, REGISTER_COUNT, REGISTER_COUNT),
    memory: stored.bytes(),
    robot: stored.optional(stored.bytes()),
  }))();

/** Loads an image at address 0. Throws a `DecodeError` if it is larger than memory. */
export function createMachine(
  input: Runnable<Image>,
  host: RobotHost = {},
  options: MachineOptions = {},
): RobotMachine {
  checkArguments(host, options, { options: ["world", "sourceMap"], host: ["robot"] });
  const { program, sourceMap } = openProgram(input, "items");
  const image = encode("items" in program ? program : decode(program));
  if (host.robot && options.world)
    throw new OptionError("the host has a robot, which has a world of its own");
  const rover = options.world && new Rover(options.world);
  return new Cpu(image, host, rover, options.sourceMap ?? sourceMap);
}

class Cpu extends BaseMachine implements RobotMachine {
  override readonly wordSize = 4;
  pc = 0;
  readonly #registers = new Int32Array(REGISTER_COUNT);
  readonly #memory = new Uint8Array(MEMORY_SIZE);
  readonly #view = new DataView(this.#memory.buffer);
  readonly #calls = new CallStack();
  /** Instructions that have run, until a store touches them. */
  readonly #decoded = new Map<number, [Instruction, size: number]>();

  constructor(
    private readonly image: Uint8Array,
    protected override readonly host: RobotHost,
    private readonly rover: Rover | undefined,
    sourceMap?: SourceMap,
  ) {
    super(host, sourceMap);
    this.#memory.set(image);
  }

  get robot(): Robot | undefined {
    return this.host.robot ?? this.rover;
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
    const next = pc + sizeOfItem(instruction);
    return {
      text: formatInstruction(instruction, (address) => this.labelAt(address)),
      line: this.lines().get(pc),
      next: next < this.image.length ? next : undefined,
    };
  }

  protected override memoryAt(address: number): Uint8Array {
    return this.#memory.subarray(address);
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    this.#memory.set(bytes, address);
    this.#decoded.clear();
  }

  protected override registersOf(): RegisterCell[] {
    const registers = this.#registers;
    const numbered = Array.from(registers, (value, at) =>
      cells.bits(registerName(at), value, REGISTER_BITS, (bits) => (registers[at] = Number(bits))),
    );
    return [...numbered, cells.counter("PC", this.pc, ADDRESS_BITS, (pc) => (this.pc = pc))];
  }

  protected override callsOf(): Call[] {
    return [this.pc, ...this.#calls.sites.toReversed()].map((pc) => ({ pc }));
  }

  protected execute(budget: number): Stop | undefined {
    try {
      for (let left = budget; this.pc < this.image.length; left--) {
        if (left === 0 || this.port.shouldYield) return undefined;
        const [instruction, size] = this.#decoded.get(this.pc) ?? this.#fetch();
        const next = this.#perform(instruction, this.pc + size) ?? this.pc + size;
        this.steps++;
        if (next === this.pc) break;
        this.pc = next;
      }
      return { status: "halted" };
    } catch (error) {
      const stop = this.faultAt(this.pc, error);
      this.steps++;
      return stop;
    }
  }

  get #link(): ReturnType<typeof connect> | undefined {
    return this.robot && connect(this.robot, this.port);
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
    const [first, second, third] = operands;
    const target = operands.at(0)?.register ?? 0;
    switch (op) {
      case "rinit":
        this.#link?.init();
        break;
      case "rsens":
        registers.set(Array.from(this.#link?.sense() ?? []).slice(0, REGISTER_COUNT));
        break;
      case "rspeed":
        this.#link?.drive(this.#valueOf(first), this.#valueOf(second));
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
      case "jmp": {
        const address = this.#addressOf(first, 1);
        if (first.mode === "indirect") this.#calls.noteJump(address);
        return address;
      }
      case "jal":
        registers[target] = next;
        this.#calls.noteCall(this.pc);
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
    return { system: "robot-cpu", version: SNAPSHOT_VERSION, fingerprint: crc32(this.image) };
  }

  protected writeState(writer: Writer): void {
    const memory = this.#memory.subarray(0, this.#memory.findLastIndex(Boolean) + 1);
    STATE.write(writer, {
      pc: this.pc,
      registers: [...this.#registers],
      memory,
      robot: this.robot?.save?.(),
    });
    CALLS.write(writer, this.#calls.sites);
  }

  protected readState(reader: Reader, version: number): () => void {
    const { pc, registers, memory, robot } = STATE.read(reader);
    const sites = version > 1 ? CALLS.read(reader) : [];
    if (memory.length > MEMORY_SIZE) reader.fail("invalid", "the memory is too large");
    return () => {
      if (robot) this.robot?.restore?.(robot);
      this.#calls.sites = sites;
      this.pc = pc;
      this.#registers.set(registers);
      this.#memory.fill(0).set(memory);
      this.#decoded.clear();
    };
  }
}
