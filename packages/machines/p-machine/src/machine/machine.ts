import type { SourceMap } from "@vm/asm";
import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, checkArguments, GuestError, integerOption, openProgram } from "@vm/machine";
import type { Call, Cell, CodeLocation, Host, Machine, RegisterCell, Runnable } from "@vm/machine";
import type { Engine, SnapshotIdentity, Stop, Tiers } from "@vm/machine";
import type { CompiledEngine } from "../compiler/engine.js";
import { createTiers } from "../compiler/tiers.js";
import { bytesOf, Constants } from "../constants.js";
import { decode } from "../decode.js";
import { openReleased, type ReleasedProgram } from "../deprecated.js";
import { encode } from "../encode.js";
import { formatFields, formatRaw, labelTargets } from "../format.js";
import { VARIANT_KEYS, type Executable, type Variant } from "../model.js";
import { variantOf } from "../variant.js";
import { fail } from "./faults.js";
import { InputPending } from "./input.js";
import { createOperations, type Operation } from "./operations.js";
import { Mark, MARK_SIZE, Processor, type Behaviour } from "./processor.js";
import { readState, STATE_VERSION, writeState } from "./snapshot.js";
import { CELL_BYTES, readCells, registersOf, variablesOf, writeCells } from "./views.js";

/** How a machine runs. The parts of a {@link Variant} say how to read a program given as bytes. */
export interface MachineOptions extends Partial<Variant>, Partial<Behaviour> {
  /**
   * By default a program is compiled once it has run long enough to repay that. `compiled` does it
   * at the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** How many cells the stack has, up to {@link MAX_STACK_SIZE}. Default: what the file says. */
  stackSize?: number;
  /** The index of the first instruction to run. Default: what the file says. */
  start?: number;
  /** Labels and lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

/** A procedure's part of the stack. Cells are text: `7`, `2.5`, `'x'`, `@5`, or `?` if unset. */
export interface Frame {
  /** The label that was called. */
  procedure: string;
  /** The address of its first cell. */
  mp: number;
  /** The index of the `cup` that called it. */
  calledFrom: number;
  /** The five cells that `mst` pushed. */
  mark: Record<"result" | "staticLink" | "dynamicLink" | "ep" | "returnAddress", string>;
  /** Its arguments and variables, by offset. */
  variables: Record<number, string>;
  /** The cells above those, with the top one last. */
  operands: string[];
}

/** What {@link createMachine} returns. */
export interface PMachine extends Machine {
  /** How many of the steps have run as compiled code. */
  readonly compiledSteps: number;
  /** The frames from the outermost on, and the cells that are below them all. */
  state(): { outside: string[]; frames: Frame[] };
  /** The last `count` operands of the current frame as text, with the top one last. */
  operands(count?: number): string[];
}

/** The most cells that a stack may have. */
export const MAX_STACK_SIZE = 2 ** 22;
const CALLS_SHOWN = 3;

/** Loads a program. Throws a `DecodeError` for a bad file, and an `OptionError` for a bad option. */
export function createMachine(
  input: Runnable<Executable> | ReleasedProgram,
  host: Host = {},
  options: MachineOptions = {},
): PMachine {
  const behaviour = ["addressOnTop", "absoluteXjp", "strict"] as const;
  checkArguments(host, options, {
    options: [...VARIANT_KEYS, ...behaviour, "engine", "stackSize", "start", "sourceMap"],
  });
  const { program, sourceMap } =
    openReleased(input) ?? openProgram(input as Runnable<Executable>, "instructions");
  // Bytes do not say their edition. Encoding checks a model, and keeps later edits of it out of the run.
  const variant = "model" in input ? variantOf(input.model) : options;
  const file =
    "instructions" in program
      ? decode(encode(program), variantOf(program))
      : decode(program, variant);
  if (options.start !== undefined)
    file.start = integerOption("start", options.start, 0, file.instructions.length - 1);
  return new PCodeMachine(file, host, options, options.sourceMap ?? sourceMap);
}

class PCodeMachine extends BaseMachine implements PMachine {
  compiledSteps = 0;
  override readonly unitSize = CELL_BYTES;
  override readonly wordSize = CELL_BYTES;
  override readonly hasLocals = true;
  protected override readonly stopsAtBreakpoints = true;
  readonly #file: Executable;
  readonly #cpu: Processor;
  readonly #operations: Operation[];
  readonly #tiers: Tiers<CompiledEngine>;
  /** The first label of each instruction that has any. */
  readonly #names: Map<number, string>;
  #fingerprint: number | undefined;

  constructor(file: Executable, host: Host, options: MachineOptions, sourceMap?: SourceMap) {
    const labels =
      sourceMap?.labels ?? new Map(Array.from(labelTargets(file), ([at, label]) => [label, at]));
    super(host, sourceMap ?? { labels, lines: new Map() });
    const { addressOnTop = false, absoluteXjp = false, strict = false, stackSize } = options;
    const name = stackSize === undefined ? "the program's stack size" : "stackSize";
    const size = integerOption(name, stackSize ?? file.stackSize, 1, MAX_STACK_SIZE);
    this.#file = file;
    this.#cpu = new Processor(new Constants(file), size, this.port, {
      addressOnTop,
      absoluteXjp,
      strict,
    });
    this.#tiers = createTiers(this.#cpu, options.engine);

    const operations = createOperations();
    this.#operations = file.instructions.map(({ op }) =>
      typeof op === "string" ? operations[op] : () => refuseOpcode(op),
    );
    this.#names = new Map(Array.from(labels, ([label, at]) => [at, label] as const).reverse());
  }

  get pc(): number {
    return this.#cpu.pc;
  }

  registers(): Record<string, number> {
    const { sp, ep, mp, pc, store } = this.#cpu;
    return { sp, ep, mp, pc, np: store.size };
  }

  operands(count = Infinity): string[] {
    const { sp, floor } = this.#cpu;
    return this.#show(Math.max(floor, sp - count) + 1, sp + 1);
  }

  state(): { outside: string[]; frames: Frame[] } {
    const cpu = this.#cpu;
    const calls = cpu.calls.list();
    // Each call has its caller's registers, so a frame's own are in the call after it.
    const owners = [...calls.slice(1), cpu];
    const frames = calls.map(({ site }, depth): Frame => {
      const { mp, floor } = owners[depth];
      const mark = this.#show(mp, mp + MARK_SIZE);
      const variables = this.#show(mp + MARK_SIZE, floor + 1);
      return {
        procedure: this.#calledAt(site),
        mp,
        calledFrom: site,
        mark: {
          result: mark[Mark.Result],
          staticLink: mark[Mark.StaticLink],
          dynamicLink: mark[Mark.DynamicLink],
          ep: mark[Mark.ExtremePointer],
          returnAddress: mark[Mark.ReturnAddress],
        },
        variables: Object.fromEntries(variables.map((cell, index) => [MARK_SIZE + index, cell])),
        operands: this.#show(floor + 1, owners.at(depth + 1)?.mp ?? cpu.sp + 1),
      };
    });
    return { outside: this.#show(0, frames.at(0)?.mp ?? cpu.sp + 1), frames };
  }

  locate(pc: number): CodeLocation | undefined {
    const { instructions } = this.#file;
    if (!Object.hasOwn(instructions, pc)) return undefined;
    const instruction = instructions[pc];
    const fields = formatFields(this.#cpu.constants, instruction, (at) => this.#names.get(at));
    const remark = typeof instruction.op === "string" ? ` { ${instruction.op} }` : "";
    const call = pc === this.pc ? this.#cpu.calls.last : undefined;
    return {
      text: fields?.filter(Boolean).join(" ") ?? formatRaw(this.#file, instruction) + remark,
      scope: call && this.#calledAt(call.site),
      line: this.lines().get(pc),
      next: pc + 1 < instructions.length ? pc + 1 : undefined,
    };
  }

  protected override callsOf(): Call[] {
    const sites = this.#cpu.calls
      .list()
      .map(({ site }) => site)
      .reverse();
    return [this.pc, ...sites].map((pc, frame) => ({
      pc,
      name: frame < sites.length ? this.#calledAt(sites[frame]) : "start",
    }));
  }

  protected override depthOf(): number {
    return this.#cpu.calls.length + 1;
  }

  protected override registersOf(): RegisterCell[] {
    return registersOf(this.#cpu);
  }

  protected override variablesOf(frame: number): Cell[] {
    return variablesOf(this.#cpu, frame);
  }

  protected execute(budget: number): Stop | undefined {
    const end = this.steps + budget;
    const breakpoints = this.breakpointsWithin(budget);
    const tiers = this.#tiers;
    if (budget === 1) return this.#interpret(1, breakpoints);

    let stop: Stop | undefined;
    while (!stop && this.steps < end && !breakpoints.has(this.pc) && !this.port.shouldYield) {
      const compiled = tiers.select(breakpoints);
      const count = compiled?.run(end - this.steps) ?? 0;
      this.compiledSteps += count;
      this.steps += count;
      const { steps } = this;
      stop = this.#interpret(Math.min(end - steps, tiers.stepsUntilDue), breakpoints, compiled);
      tiers.count(this.steps - steps);
    }
    return stop;
  }

  protected override memoryAt(address: number, length: number): Uint8Array {
    return readCells(this.#cpu.store, address, length);
  }

  protected override storeAt(address: number, bytes: Uint8Array): void {
    writeCells(this.#cpu.store, address, bytes);
  }

  /** Such as `line 9, "dvi": division by zero… (in L2, called from line 20)`. */
  protected override describeFault({ message }: GuestError, pc: number): string {
    const text = this.locate(pc)?.text;
    if (text === undefined) return message;
    const chain = this.#backtrace();
    return `${this.#placeOf(pc)}, "${text}": ${message}${chain && ` (${chain})`}`;
  }

  protected identity(): SnapshotIdentity {
    if (this.#fingerprint === undefined) {
      const { edition, booleans } = this.#file;
      const { addressOnTop, absoluteXjp, strict } = this.#cpu.behaviour;
      const meaning = [edition, booleans, addressOnTop, absoluteXjp, strict, this.#cpu.store.size];
      this.#fingerprint = crc32(bytesOf([crc32(encode(this.#file)), ...meaning].join()));
    }
    return { system: "p-machine", version: STATE_VERSION, fingerprint: this.#fingerprint };
  }

  protected writeState(writer: Writer): void {
    writeState(writer, this.#cpu);
  }

  protected readState(reader: Reader): () => void {
    return readState(reader, this.#cpu);
  }

  /** Runs up to `budget` steps, up to a breakpoint, or up to where compiled code can take over. */
  #interpret(
    budget: number,
    breakpoints: ReadonlySet<number>,
    compiled?: CompiledEngine,
  ): Stop | undefined {
    const cpu = this.#cpu;
    const operations = this.#operations;
    const { instructions } = this.#file;
    const hasBreakpoints = breakpoints.size > 0;
    const coolDown = compiled?.coolDown ?? Infinity;
    let { pc, sp } = cpu;
    try {
      for (let done = 0; done < budget; done++) {
        ({ pc, sp } = cpu);
        if (hasBreakpoints && breakpoints.has(pc)) break;
        if (done >= coolDown && compiled?.startsAt(pc)) break;
        this.steps++;
        if (pc < 0 || pc >= instructions.length) return this.#stray();
        const { op, p, q } = instructions[pc];
        cpu.pc = pc + 1;
        operations[pc](cpu, p, q);
        if (cpu.isHalted) return { status: "halted" };
        if (op === "csp" && this.port.shouldYield) break;
      }
      return undefined;
    } catch (error) {
      // No instruction changes a cell before it fails, so its operands can still be looked at.
      cpu.pc = pc;
      cpu.sp = sp;
      if (error instanceof GuestError) return this.faultAt(pc, error);
      this.steps--;
      if (error instanceof InputPending) return { status: "waiting", reason: "input" };
      throw error;
    }
  }

  #show(start: number, end: number): string[] {
    return Array.from({ length: end - start }, (_, index) => this.#cpu.store.show(start + index));
  }

  #calledAt(site: number): string {
    const { q } = this.#file.instructions[site];
    return this.#names.get(q) ?? `instruction ${q}`;
  }

  #placeOf(pc: number): string {
    const line = this.lines().get(pc);
    return line === undefined ? `instruction ${pc}` : `line ${line}`;
  }

  /** Jumps are checked, so the pc leaves the program only at its start or past its end. */
  #stray(): Stop {
    const { start, instructions } = this.#file;
    const last = instructions.length - 1;
    const [pc, reason] =
      this.pc === start
        ? [start, `the program starts at instruction ${start}, but they are 0 to ${last}`]
        : [last, "the program goes on past its end; it needs stp"];
    return this.faultAt(pc, new GuestError("pc-out-of-range", reason));
  }

  /** The innermost calls. Those of a recursion are counted, and not listed. */
  #backtrace(): string {
    const { calls } = this.#cpu;
    const parts: string[] = [];
    let left = calls.length;
    while (left > 0 && parts.length < CALLS_SHOWN) {
      const { site } = calls.at(left - 1);
      let times = 0;
      for (; left > 0 && calls.at(left - 1).site === site; left--) times++;
      const repeats = times > 1 ? ` ${times} times` : "";
      parts.push(`in ${this.#calledAt(site)}, called${repeats} from ${this.#placeOf(site)}`);
    }
    if (left > 0) parts.push(`and ${left} more`);
    return parts.join("; ");
  }
}

function refuseOpcode(opcode: number): never {
  return fail("undefined-opcode", `undefined opcode ${opcode} (0x${opcode.toString(16)})`);
}
