import type { SourceMap } from "@vm/asm";
import { crc32, type Reader, type Writer } from "@vm/binary";
import { BaseMachine, GuestError, integerOption } from "@vm/machine";
import type { CodeLocation, Fault, Host, Machine, SnapshotIdentity, Stop } from "@vm/machine";
import { bytesOf, Constants } from "../constants.js";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import { formatFields, formatRaw, labelTargets } from "../format.js";
import type { Executable, Variant } from "../model.js";
import { variantOf } from "../variant.js";
import { fail } from "./faults.js";
import { InputPending } from "./input.js";
import { createOperations, type Operation } from "./operations.js";
import { Mark, MARK_SIZE, Processor, type Behaviour } from "./processor.js";
import { readState, STATE_VERSION, writeState } from "./snapshot.js";
import { Kind } from "./store.js";

/** How a machine runs. The parts of a {@link Variant} say how to read a program given as bytes. */
export interface MachineOptions extends Partial<Variant>, Partial<Behaviour> {
  /** How many cells the stack has, up to {@link MAX_STACK_SIZE}. Default: what the file says. */
  stackSize?: number;
}

/** A file, its model, or what `assemble` returns, which lets faults and traces give source lines. */
export type Loadable = Uint8Array | Executable | { executable: Executable; sourceMap: SourceMap };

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
  /** The frames from the outermost on, and the cells that are below them all. */
  state(): { outside: string[]; frames: Frame[] };
  /** The last `count` operands of the current frame as text, with the top one last. */
  operands(count?: number): string[];
}

/** The most cells that a stack may have. */
export const MAX_STACK_SIZE = 2 ** 22;
const CELL_BYTES = 8;
const CALLS_SHOWN = 3;

/** Loads a program. Throws a `DecodeError` for a bad file, and an `OptionError` for a bad option. */
export function createMachine(
  program: Loadable,
  host: Host = {},
  options: MachineOptions = {},
): PMachine {
  if (program instanceof Uint8Array)
    return new Interpreter(decode(program, options), host, options);
  const { executable, sourceMap } =
    "executable" in program ? program : { executable: program, sourceMap: undefined };
  // This checks the model, and keeps later edits of it out of the run.
  const file = decode(encode(executable), variantOf(executable));
  return new Interpreter(file, host, options, sourceMap);
}

class Interpreter extends BaseMachine implements PMachine {
  override readonly unitSize = CELL_BYTES;
  readonly #file: Executable;
  readonly #cpu: Processor;
  readonly #operations: Operation[];
  readonly #sourceMap: SourceMap;
  /** The first label of each instruction that has any. */
  readonly #names: Map<number, string>;
  #fingerprint: number | undefined;

  constructor(file: Executable, host: Host, options: MachineOptions, sourceMap?: SourceMap) {
    super(host);
    const { addressOnTop = false, absoluteXjp = false, strict = false, stackSize } = options;
    const name = stackSize === undefined ? "the program's stack size" : "stackSize";
    const size = integerOption(name, stackSize ?? file.stackSize, 1, MAX_STACK_SIZE);
    this.#file = file;
    this.#cpu = new Processor(new Constants(file), size, host, {
      addressOnTop,
      absoluteXjp,
      strict,
    });

    const operations = createOperations();
    this.#operations = file.instructions.map(({ op }) =>
      typeof op === "string" ? operations[op] : () => refuseOpcode(op),
    );
    const labels =
      sourceMap?.labels ?? Array.from(labelTargets(file), ([at, label]) => [label, at] as const);
    this.#sourceMap = { labels: new Map(labels), lines: sourceMap?.lines ?? new Map() };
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
    // Each call has its caller's registers, so a frame's own are in the call after it.
    const owners = [...cpu.calls.slice(1), cpu];
    const frames = cpu.calls.map(({ site }, depth): Frame => {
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
    const call = pc === this.pc ? this.#cpu.calls.at(-1) : undefined;
    return {
      text: fields?.filter(Boolean).join(" ") ?? formatRaw(this.#file, instruction) + remark,
      scope: call && this.#calledAt(call.site),
      line: this.#sourceMap.lines.get(pc),
      next: pc + 1 < instructions.length ? pc + 1 : undefined,
    };
  }

  override labels(): ReadonlyMap<string, number> {
    return this.#sourceMap.labels;
  }

  override lines(): ReadonlyMap<number, number> {
    return this.#sourceMap.lines;
  }

  protected execute(budget: number): Stop | undefined {
    const cpu = this.#cpu;
    const operations = this.#operations;
    const { instructions } = this.#file;
    let { pc, sp } = cpu;
    try {
      for (let left = budget; left > 0; left--) {
        ({ pc, sp } = cpu);
        this.steps++;
        if (pc < 0 || pc >= instructions.length) return { status: "fault", fault: this.#strayed() };
        const { p, q } = instructions[pc];
        cpu.pc = pc + 1;
        operations[pc](cpu, p, q);
        if (cpu.isHalted) return { status: "halted" };
      }
      return undefined;
    } catch (error) {
      // No instruction changes a cell before it fails, so its operands can still be looked at.
      cpu.pc = pc;
      cpu.sp = sp;
      if (error instanceof GuestError) return { status: "fault", fault: this.#blame(error, pc) };
      this.steps--;
      if (error instanceof InputPending) return { status: "waiting", reason: "input" };
      throw error;
    }
  }

  protected override memoryAt(address: number, length: number): Uint8Array {
    const { kinds, values, sets, size } = this.#cpu.store;
    const count = Math.max(0, Math.min(size - address, Math.ceil(length / CELL_BYTES)));
    const view = new DataView(new ArrayBuffer(count * CELL_BYTES));
    for (let index = 0; index < count; index++) {
      const [cell, offset] = [address + index, index * CELL_BYTES];
      if (kinds[cell] === Kind.Real) view.setFloat64(offset, values[cell], true);
      else if (kinds[cell] === Kind.Set) view.setBigUint64(offset, sets[cell], true);
      else view.setBigInt64(offset, BigInt(values[cell]), true);
    }
    return new Uint8Array(view.buffer);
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

  #show(start: number, end: number): string[] {
    return Array.from({ length: end - start }, (_, index) => this.#cpu.store.show(start + index));
  }

  #calledAt(site: number): string {
    const { q } = this.#file.instructions[site];
    return this.#names.get(q) ?? `instruction ${q}`;
  }

  #placeOf(pc: number): string {
    const line = this.#sourceMap.lines.get(pc);
    return line === undefined ? `instruction ${pc}` : `line ${line}`;
  }

  /** Jumps are checked, so the pc leaves the program only at its start or past its end. */
  #strayed(): Fault {
    const { start, instructions } = this.#file;
    const last = instructions.length - 1;
    const code = "pc-out-of-range";
    if (this.pc !== start) {
      return this.#blame({ code, message: "the program goes on past its end; it needs stp" }, last);
    }
    const message = `the program starts at instruction ${start}, but they are 0 to ${last}`;
    return { code, pc: start, message };
  }

  /** Such as `line 9, "dvi": division by zero… (in L2, called from line 20)`. */
  #blame({ code, message }: Omit<Fault, "pc">, pc: number): Fault {
    const chain = this.#backtrace();
    const place = `${this.#placeOf(pc)}, "${this.locate(pc)?.text ?? ""}"`;
    return { code, pc, message: `${place}: ${message}${chain && ` (${chain})`}` };
  }

  /** The innermost calls. Those of a recursion are counted, and not listed. */
  #backtrace(): string {
    const { calls } = this.#cpu;
    const parts: string[] = [];
    let left = calls.length;
    while (left > 0 && parts.length < CALLS_SHOWN) {
      const { site } = calls[left - 1];
      let times = 0;
      for (; left > 0 && calls[left - 1].site === site; left--) times++;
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
