import type { SourceMap } from "@vm/asm";
import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, cells, checkArguments, GuestError } from "@vm/machine";
import { integerOption, openProgram, stored } from "@vm/machine";
import type { Call, CodeLocation, Host, Machine, RegisterCell, Runnable } from "@vm/machine";
import type { SnapshotIdentity, StateCodec, Stop } from "@vm/machine";
import { decode, encode, instructionAt, type Program } from "./codec.js";
import { formatInstruction } from "./disassemble.js";
import { sizeOf, type Instruction, type Movement, type Sensor } from "./opcodes.js";
import { formatWorld } from "./world-text.js";
import { DIRECTIONS, emptyWorld, isFree, STEPS, turned, type World } from "./world.js";

/** Niki's processor. {@link createMachine} returns one. */
export interface Niki extends Machine {
  /** The world as it is now. */
  readonly world: Readonly<World>;
  /** The cycles used: one for each byte of each instruction. */
  readonly cycles: number;
  /** How many movement instructions have run. */
  readonly actions: number;
}

/** How a machine starts. */
export interface MachineOptions {
  /** The world that Niki starts in, which is copied. Default: 15 × 10 and empty. */
  world?: World;
  /** How many return addresses the stack holds. Default: 4096. */
  maxCallDepth?: number;
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

interface Cpu {
  pc: number;
  A: number;
  B: number;
  error: number;
  cycles: number;
  actions: number;
  stack: number[];
}

/** The value in ER, and the fault's code. */
const FAILURES = { MOV: [1, "wall"], TAKE: [2, "no-ball"], DROP: [3, "empty-bag"] } as const;
const ADDRESS_BITS = 15;
const JUMP_SIZE = 2;
const MAX_BALLS = 2 ** 32 - 1;
/** Left turns from straight ahead. */
const SIDES: Partial<Record<Sensor, number>> = { front_free: 0, left_free: 1, right_free: 3 };

/** Puts Niki in a world with a program. Throws a `DecodeError` if that is larger than memory. */
export function createMachine(
  input: Runnable<Program>,
  host: Host = {},
  options: MachineOptions = {},
): Niki {
  checkArguments(host, options, { options: ["world", "maxCallDepth", "sourceMap"] });
  const { program, sourceMap } = openProgram(input, "code");
  const bytes = encode("code" in program ? program : decode(program));
  return new Processor(bytes, host, { ...options, sourceMap: options.sourceMap ?? sourceMap });
}

class Processor extends BaseMachine implements Niki {
  world: World;
  #cpu: Cpu = { pc: 0, A: 0, B: 0, error: 0, cycles: 0, actions: 0, stack: [] };
  /** The instruction at every address, since a jump may land inside another. */
  readonly #code: Instruction[];
  /** For each address, the one after the next jump, to which a call returns. Zero if none follows. */
  readonly #returnAddresses: Uint16Array;
  readonly #maxCallDepth: number;
  readonly #fingerprint: number;

  constructor(
    bytes: Uint8Array,
    host: Host,
    { world = emptyWorld(), maxCallDepth = 4096, sourceMap }: MachineOptions,
  ) {
    super(host, sourceMap);
    this.world = structuredClone(world);
    integerOption("the world's row", world.row, 0, world.cells.length - 1);
    integerOption("the world's column", world.column, 0, world.cells[0].length - 1);
    this.#maxCallDepth = integerOption("maxCallDepth", maxCallDepth, 0, 2 ** 24);
    this.#code = Array.from(bytes, (_, address) => instructionAt(bytes, address));
    this.#returnAddresses = new Uint16Array(bytes.length + 1);
    for (let at = bytes.length - 1; at >= 0; at--) {
      const isJump = this.#code[at].op === "CJMP";
      this.#returnAddresses[at] = isJump ? at + JUMP_SIZE : this.#returnAddresses[at + 1];
    }
    this.#fingerprint = crc32(bytes, crc32(new TextEncoder().encode(formatWorld(world))));
  }

  get pc(): number {
    return this.#cpu.pc;
  }

  get cycles(): number {
    return this.#cpu.cycles;
  }

  get actions(): number {
    return this.#cpu.actions;
  }

  registers(): Record<string, number> {
    return Object.fromEntries(this.registersOf().map(({ name, value }) => [name, Number(value)]));
  }

  state(): Record<string, unknown> {
    return { cycles: this.cycles, stack: [...this.#cpu.stack], world: formatWorld(this.world) };
  }

  locate(pc: number): CodeLocation | undefined {
    if (!(pc in this.#code)) return undefined;
    const next = pc + sizeOf(this.#code[pc]);
    return {
      text: formatInstruction(this.#code[pc], (address) => this.labelAt(address)),
      line: this.lines().get(pc),
      next: next in this.#code ? next : undefined,
    };
  }

  protected override registersOf(): RegisterCell[] {
    const { world } = this;
    const cpu = this.#cpu;
    const { length } = this.#code;
    const [lastRow, lastColumn] = [world.cells.length - 1, world.cells[0].length - 1];
    const stackPointer = cells.range(
      "SP",
      cpu.stack.length,
      [0, cpu.stack.length],
      (depth) => (cpu.stack.length = depth),
    );
    return [
      { ...stackPointer, width: this.#maxCallDepth.toString(2).length },
      cells.counter(
        "PC",
        cpu.pc,
        ADDRESS_BITS,
        (pc) => (cpu.pc = pc),
        (pc) => pc <= length,
      ),
      cells.range("BC", world.bag, [0, MAX_BALLS], (bag) => (world.bag = bag)),
      cells.range("A", cpu.A, [0, 1], (bit) => (cpu.A = bit), "flags"),
      cells.range("B", cpu.B, [0, 1], (bit) => (cpu.B = bit), "flags"),
      cells.range("ER", cpu.error, [0, 3], (error) => (cpu.error = error), "flags"),
      cells.range(
        "DIR",
        DIRECTIONS.indexOf(world.direction),
        [0, 3],
        (turns) => (world.direction = DIRECTIONS[turns]),
      ),
      cells.range("COL", world.column, [0, lastColumn], (column) => (world.column = column)),
      cells.range("ROW", world.row, [0, lastRow], (row) => (world.row = row)),
    ];
  }

  protected override callsOf(): Call[] {
    const returns = this.#cpu.stack.slice(0, this.depthOf() - 1).reverse();
    return [{ pc: this.pc }, ...returns.map((address) => ({ pc: address - JUMP_SIZE }))];
  }

  /** A call is PUSH and then a jump. Its frame begins once the jump has been taken. */
  protected override depthOf(): number {
    const { pc, stack } = this.#cpu;
    const jump = (stack.at(-1) ?? 0) - JUMP_SIZE;
    const push = [jump - 1, jump - 2].find(
      (at) => at in this.#code && this.#code[at].op === "PUSH",
    );
    const isBeforeJump = push !== undefined && pc > push && pc <= jump;
    return stack.length + (isBeforeJump ? 0 : 1);
  }

  protected execute(budget: number): Stop | undefined {
    const cpu = this.#cpu;
    try {
      for (let left = budget; cpu.pc < this.#code.length; left--) {
        if (left === 0) return undefined;
        const instruction = this.#code[cpu.pc];
        this.steps++;
        cpu.cycles += sizeOf(instruction);
        cpu.pc = this.#perform(instruction) ?? cpu.pc + sizeOf(instruction);
      }
      return { status: "halted" };
    } catch (error) {
      return this.faultAt(cpu.pc, error);
    }
  }

  /** Returns the address to jump to, if there is one. */
  #perform(instruction: Instruction): number | undefined {
    const cpu = this.#cpu;
    switch (instruction.op) {
      case "BINE":
        if (instruction.expression === "NOTB") cpu.B ^= 1;
        else
          cpu.A = { AND: cpu.A & cpu.B, OR: cpu.A | cpu.B, NOTA: cpu.A ^ 1 }[
            instruction.expression
          ];
        break;
      case "SR":
        cpu[instruction.register] = instruction.value;
        break;
      case "LD":
        cpu[instruction.register] = Number(this.#sense(instruction.sensor));
        break;
      case "PUSH":
        if (cpu.stack.length >= this.#maxCallDepth)
          throw new GuestError(
            "stack-overflow",
            `more than ${this.#maxCallDepth} calls are open at once`,
          );
        cpu.stack.push(this.#returnAddress());
        break;
      case "RET":
        if (cpu.stack.length === 0)
          throw new GuestError("stack-underflow", "there is no call to return from");
        return cpu.stack.pop();
      case "CJMP":
        if (cpu.A === 0) break;
        if (instruction.target <= this.#code.length) return instruction.target;
        throw new GuestError(
          "address-out-of-range",
          `the program ends at address ${this.#code.length}`,
        );
      case "byte":
        throw new GuestError("undefined-opcode", "this is no instruction");
      default:
        cpu.actions++;
        this.#act(instruction.op);
    }
    return undefined;
  }

  #returnAddress(): number {
    const address = this.#returnAddresses[this.pc];
    if (address > 0) return address;
    throw new GuestError(
      "address-out-of-range",
      "no jump follows, so there is nothing to return after",
    );
  }

  #sense(sensor: Sensor): boolean {
    const { world } = this;
    const side = SIDES[sensor];
    if (side !== undefined) return isFree(world, turned(world.direction, side));
    if (sensor === "ball_on_place") return world.cells[world.row][world.column].balls > 0;
    return sensor === "has_balls" ? world.bag > 0 : sensor === world.direction;
  }

  #act(op: Movement): void {
    const { world } = this;
    const { column, row, direction } = world;
    const cell = world.cells[row][column];
    const fail = (failed: keyof typeof FAILURES, reason: string): never => {
      this.#cpu.error = FAILURES[failed][0];
      throw new GuestError(FAILURES[failed][1], `${reason}, at column ${column} and row ${row}`);
    };
    if (op === "LEFT") {
      world.direction = turned(direction, 1);
    } else if (op === "MOV") {
      if (!isFree(world, direction)) fail(op, `Niki walks ${direction} into a wall`);
      world.column += STEPS[direction][0];
      world.row += STEPS[direction][1];
    } else {
      const gain = op === "TAKE" ? 1 : -1;
      if (cell.balls < gain) fail(op, "there is no ball to take");
      if (world.bag < -gain) fail(op, "Niki has no ball to drop");
      cell.balls -= gain;
      world.bag += gain;
    }
  }

  protected identity(): SnapshotIdentity {
    return { system: "niki", version: 1, fingerprint: this.#fingerprint };
  }

  #codec(): StateCodec<Cpu & Omit<World, "cells"> & { balls: number[] }> {
    const { integer, list } = stored;
    const grid = this.world.cells;
    const [address, bit, count, size] = [
      integer(0, this.#code.length),
      integer(0, 1),
      integer(),
      grid.flat().length,
    ];
    return stored.record({
      ...{
        pc: address,
        A: bit,
        B: bit,
        error: integer(0, 3),
        cycles: count,
        actions: count,
        stack: list(address),
      },
      ...{ column: integer(0, grid[0].length - 1), row: integer(0, grid.length - 1) },
      ...{ direction: stored.choice(DIRECTIONS), bag: count, balls: list(count, size, size) },
    });
  }

  protected writeState(writer: Writer): void {
    this.#codec().write(writer, {
      ...this.#cpu,
      ...this.world,
      balls: this.world.cells.flat().map(({ balls }) => balls),
    });
  }

  protected readState(reader: Reader): () => void {
    const { column, row, direction, bag, balls, ...cpu } = this.#codec().read(reader);
    return () => {
      this.#cpu = cpu;
      Object.assign(this.world, { column, row, direction, bag });
      this.world.cells.flat().forEach((cell, index) => (cell.balls = balls[index]));
    };
  }
}
