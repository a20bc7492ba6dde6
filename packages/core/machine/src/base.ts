import type { SourceMap } from "@vm/asm";
import { toBytes, type Bytes, type BytesLike } from "@vm/binary";
import { setCell, type Cell, type RegisterCell } from "./cells.js";
import { OptionError, type Host, type Machine } from "./contract.js";
import type { Frame, Register, Scalar, Thread, ThreadChoice, Variable } from "./inspection.js";
import { MachineRunner } from "./runner.js";

/** A frame as a system gives it. The source map has the rest. */
export type Call = Pick<Frame, "pc"> & Partial<Frame>;

const MAIN = "main";

/**
 * The part of {@link Machine} that is the same for every system. A system adds how to execute and
 * how to store its state, and overrides the methods below for whatever it has of threads, calls,
 * registers, variables and memory.
 */
export abstract class BaseMachine extends MachineRunner implements Machine {
  readonly unitSize: number = 1;
  readonly wordSize: number = 1;
  readonly isLittleEndian: boolean = true;
  readonly hasLocals: boolean = false;
  readonly #sourceMap: SourceMap | undefined;

  /** `sourceMap` is what the program's source says of its addresses, if there is one. */
  constructor(host: Host, sourceMap?: SourceMap) {
    super(host);
    this.#sourceMap = sourceMap;
  }

  abstract registers(): Record<string, Scalar>;
  abstract state(): Record<string, unknown>;

  /** Whether a thread exists, for a system that may have too many to list. */
  protected hasThread?(id: number): boolean;
  /** A thread's calls, innermost first. Default: one frame, at `pc`. */
  protected callsOf?(thread: number): Call[];
  /** How many calls that is, for a system that can count them much faster than it lists them. */
  protected depthOf?(thread: number): number;
  /** A thread's registers and flags. One of them is the counter. */
  protected registersOf?(thread: number): RegisterCell[];
  /** The variables that a frame can see. */
  protected variablesOf?(frame: number, thread: number): Cell[];
  /** The names of a frame's variables, for a system in which one may have no value. */
  protected declaredNames?(frame: number, thread: number): string[];
  /** Data memory from an address on: `length` bytes or more, or as many as there are. */
  protected memoryAt?(address: number, length: number): Uint8Array | undefined;
  /** Writes whole units to addresses that {@link memoryAt} has. */
  protected storeAt?(address: number, bytes: Uint8Array): void;

  threads(): Thread[] {
    return [{ id: 0, name: MAIN, status: this.hasEnded ? "finished" : "ready" }];
  }

  get currentThread(): number {
    return 0;
  }

  frames(thread?: ThreadChoice): Frame[] {
    const places = new Map<number, Frame>();
    return this.#callsOf(this.#idOf(thread)).map((call) => {
      // Deep recursion has few distinct places.
      const place = places.get(call.pc) ?? this.#placeOf(call.pc);
      places.set(call.pc, place);
      return { ...place, ...call };
    });
  }

  depth(thread?: ThreadChoice): number {
    const id = this.#idOf(thread);
    return this.depthOf?.(id) ?? this.#callsOf(id).length;
  }

  variables(frame = 0, thread?: ThreadChoice): Variable[] {
    return this.#variablesOf(frame, this.#idOf(thread)).map(({ name, value }) => ({ name, value }));
  }

  variableNames(frame = 0, thread?: ThreadChoice): string[] {
    if (!this.declaredNames) return this.variables(frame, thread).map(({ name }) => name);
    const id = this.#idOf(thread);
    this.#checkFrame(frame, id);
    return this.declaredNames(frame, id);
  }

  setVariable(name: string, value: Scalar, frame = 0, thread?: ThreadChoice): void {
    const id = this.#idOf(thread);
    this.change(value, (given) => setCell(this.#variablesOf(frame, id), "variable", name, given));
  }

  describeRegisters(thread?: ThreadChoice): Register[] {
    const all = this.registersOf?.(this.#idOf(thread)) ?? [];
    return all.map(({ name, value, width, role }) => ({ name, value, width, role }));
  }

  setRegister(name: string, value: Scalar, thread?: ThreadChoice): void {
    const id = this.#idOf(thread);
    this.change(value, (given) => setCell(this.registersOf?.(id) ?? [], "register", name, given));
  }

  readMemory(address: number, length: number): Bytes {
    const view = address >= 0 && length > 0 ? this.memoryAt?.(address, length) : undefined;
    return new Uint8Array(view?.subarray(0, length) ?? []);
  }

  writeMemory(address: number, input: BytesLike): void {
    const bytes = toBytes(input);
    const { length } = bytes;
    if (!this.storeAt) throw new OptionError("this machine has no memory that can be written");
    if (length % this.unitSize !== 0) {
      throw new OptionError(`an address holds ${this.unitSize} bytes, so ${length} do not fit`);
    }
    if (!Number.isInteger(address) || this.readMemory(address, length).length < length) {
      throw new OptionError(`there is no memory for ${length} bytes at address ${address}`);
    }
    if (length > 0) this.change(Uint8Array.from(bytes), (copy) => this.storeAt?.(address, copy));
  }

  labels(): ReadonlyMap<string, number> {
    return this.#sourceMap?.labels ?? new Map();
  }

  lines(): ReadonlyMap<number, number> {
    return this.#sourceMap?.lines ?? new Map();
  }

  /** The source's name for an address, if it has one. */
  protected labelAt(address: number): string | undefined {
    for (const [name, at] of this.labels()) if (at === address) return name;
    return undefined;
  }

  #idOf(thread: ThreadChoice | undefined): number {
    const id = typeof thread === "object" ? thread.id : (thread ?? this.currentThread);
    if (id === this.currentThread) return id;
    if (this.hasThread?.(id) ?? this.threads().some((each) => each.id === id)) return id;
    throw new OptionError(`there is no thread ${id}`);
  }

  #callsOf(thread: number): Call[] {
    return this.callsOf?.(thread) ?? [{ pc: this.pc }];
  }

  #variablesOf(frame: number, thread: number): Cell[] {
    this.#checkFrame(frame, thread);
    return this.variablesOf?.(frame, thread) ?? [];
  }

  #checkFrame(frame: number, thread: number): void {
    const exists =
      frame === 0 || (Number.isInteger(frame) && frame > 0 && frame < this.depth(thread));
    if (!exists) throw new OptionError(`there is no frame ${frame}`);
  }

  #placeOf(pc: number): Frame {
    const { scope, line, file = this.#sourceMap?.file } = this.locate(pc) ?? {};
    const place: Frame = { name: scope ?? this.#labelBefore(pc) ?? MAIN, pc };
    if (line === undefined) return place;
    const column = this.#sourceMap?.columns?.get(pc);
    return { ...place, ...(file !== undefined && { file }), line, ...(column && { column }) };
  }

  /** Labels of data are passed over, since they may be of another address space. */
  #labelBefore(pc: number): string | undefined {
    const lines = this.lines();
    let nearest: [name: string, address: number] | undefined;
    for (const [name, address] of this.labels()) {
      const isCode = lines.size === 0 || lines.has(address);
      if (isCode && address <= pc && address > (nearest?.[1] ?? -1)) nearest = [name, address];
    }
    return nearest?.[0];
  }
}
