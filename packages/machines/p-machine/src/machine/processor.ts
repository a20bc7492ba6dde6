import { countOf } from "@vm/asm";
import type { HostPort } from "@vm/machine";
import type { Constants } from "../constants.js";
import { CallStack } from "./call-stack.js";
import { fail } from "./faults.js";
import { Input } from "./input.js";
import { layoutOf, type Layout } from "./layout.js";
import { isOrdinal, Kind, Store } from "./store.js";

/** Where implementations differ in what an instruction does, and how much the machine checks. */
export interface Behaviour {
  /** Whether `ixa` has the address on top, and the index under it. Default: false. */
  addressOnTop: boolean;
  /** Whether `xjp` ignores q, and jumps to the value that it pops. Default: false. */
  absoluteXjp: boolean;
  /** Whether unset values, cells above sp and levels beyond the outermost fault. Default: false. */
  strict: boolean;
}

/** The offset of each cell of a mark. */
export enum Mark {
  Result,
  StaticLink,
  DynamicLink,
  ExtremePointer,
  ReturnAddress,
}

/** The cells in a mark. */
export const MARK_SIZE = 5;

/** The registers and the stack, with the checks that every instruction shares. */
export class Processor {
  /** Where the cells and the calls are in their buffer. */
  readonly layout: Layout;
  /** The cells. */
  readonly store: Store;
  /** The calls that have not returned. */
  readonly calls: CallStack;
  /** The guest's standard input. */
  readonly input: Input;
  /** The index of the next instruction. */
  pc: number;
  /** The address of the top cell. */
  sp = -1;
  /** The address of the current frame. */
  mp = 0;
  /** The highest address that the current frame says it will use. */
  ep = 0;
  /** The last cell of the frame's fixed part. The operands are the cells above it. */
  floor = -1;
  /** Whether `stp` has run. */
  isHalted = false;

  constructor(
    /** The program and its constants. */
    readonly constants: Constants,
    stackSize: number,
    /** The way to the host. */
    readonly port: HostPort,
    /** What the options ask for. */
    readonly behaviour: Behaviour,
  ) {
    this.layout = layoutOf(stackSize);
    const buffer = new ArrayBuffer(this.layout.end);
    this.store = new Store(this.layout, buffer, constants);
    this.calls = new CallStack(this.layout, buffer);
    this.input = new Input(port);
    this.pc = constants.file.start;
  }

  /** Fails unless the stack reaches to an address. */
  reserve(address: number): void {
    const { size } = this.store;
    if (address < size) return;
    const depth = this.calls.length > 1 ? `, with ${this.calls.length} calls open` : "";
    fail("stack-overflow", `stack overflow: ${address + 1} cells are needed, of ${size}${depth}`);
  }

  /** Adds a cell to the stack, and returns its address. */
  grow(): number {
    this.reserve(this.sp + 1);
    return ++this.sp;
  }

  /** Pushes anything but a set. */
  push(kind: Kind, value: number): void {
    this.store.put(this.grow(), kind, value);
  }

  /** Pushes a boolean. */
  pushBoolean(value: boolean): void {
    this.push(Kind.Boolean, Number(value));
  }

  /** Pushes a set. */
  pushSet(bits: bigint): void {
    this.push(Kind.Set, 0);
    this.store.sets[this.sp] = bits;
  }

  /** Takes `count` operands off the stack, and returns the address of the lowest. */
  take(count: number): number {
    const found = this.sp - this.floor;
    if (found < count) {
      const needed = countOf(count, "operand");
      fail("stack-underflow", `stack underflow: it needs ${needed}, but finds ${found || "none"}`);
    }
    this.sp -= count;
    return this.sp + 1;
  }

  /** The value of a cell that must be an address, a boolean, a character or an integer. */
  ordinal(cell: number, what = "an integer"): number {
    const kind = this.store.kinds[cell];
    if (kind === Kind.Unset || kind === Kind.Mark || !isOrdinal(kind)) this.#checkUnset(cell, what);
    return this.store.valueAt(cell);
  }

  /** The value of a cell that must be a boolean, or stand for one. */
  boolean(cell: number): boolean {
    return this.ordinal(cell, "a boolean") !== 0;
  }

  /** The value of a cell that must be a real. */
  real(cell: number): number {
    if (this.store.kinds[cell] !== Kind.Real) this.#checkUnset(cell, "a real");
    return this.store.valueAt(cell);
  }

  /** The bits of a cell that must be a set. */
  set(cell: number): bigint {
    if (this.store.kinds[cell] === Kind.Set) return this.store.sets[cell];
    this.#checkUnset(cell, "a set");
    return 0n;
  }

  /** The bytes of a cell that must be a string or a character. */
  text(cell: number): Uint8Array {
    const { store } = this;
    if (store.kinds[cell] === Kind.String) return this.constants.stringAt(store.valueAt(cell));
    if (store.kinds[cell] === Kind.Character) return Uint8Array.of(store.valueAt(cell));
    this.#checkUnset(cell, "a string");
    return new Uint8Array();
  }

  /** The address that a cell holds, which must be in range. */
  address(cell: number): number {
    return this.checkAddress(this.ordinal(cell, "an address"));
  }

  /** Returns an address if there is a cell at it. */
  checkAddress(address: number): number {
    const { strict } = this.behaviour;
    const last = strict ? this.sp : this.store.size - 1;
    if (address >= 0 && address <= last) return address;
    const range =
      last < 0 ? "the stack is empty" : `the cells${strict ? " in use" : ""} are 0 to ${last}`;
    return fail("address-out-of-range", `address ${address} is out of range: ${range}`);
  }

  /** The frame that is `level` static links away. */
  base(level: number): number {
    let frame = this.mp;
    for (let followed = 0; followed < level; followed++) {
      if (frame === 0 && this.behaviour.strict) {
        const links = countOf(followed, "static link");
        fail(
          "bad-frame",
          `the level difference is ${level}, but this frame has ${links} to follow`,
        );
      }
      frame = this.ordinal(this.checkAddress(frame + Mark.StaticLink), "a static link");
    }
    return frame;
  }

  /** Goes on at an instruction, which must exist. */
  jump(target: number): void {
    const last = this.constants.file.instructions.length - 1;
    if (target < 0 || target > last) {
      fail("pc-out-of-range", `there is no instruction ${target}: they are 0 to ${last}`);
    }
    this.pc = target;
  }

  /** A cell is not of the kind that is wanted, which only an unset one may be. */
  #checkUnset(cell: number, what: string): void {
    const kind = this.store.kinds[cell];
    if (kind === Kind.Unset && !this.behaviour.strict) return;
    let hint = "";
    if (kind === Kind.Integer && what === "a real") hint = "; flt or flo converts it";
    if (kind === Kind.Real && what === "an integer") hint = "; trc or rnd converts it";
    const reason = `expected ${what}, found ${this.store.describe(cell)}${hint}`;
    fail(kind === Kind.Unset ? "unset-value" : "type-mismatch", reason);
  }
}
