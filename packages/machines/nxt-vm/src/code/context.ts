import { decodeLatin1 } from "@vm/binary";
import { NONE, type Firmware, type Item, type Linked, type LinkedInstruction } from "@vm/nxt-rxe";
import type { Memory } from "../data/memory.js";
import { isInteger, isNumeric, narrow, refuse, toInteger } from "../data/scalars.js";
import { describe } from "../data/values.js";
import type { Devices } from "../devices/devices.js";
import type { Scheduler } from "../scheduler.js";

/** What instructions act on. */
export interface Context {
  program: Linked;
  firmware: Firmware;
  memory: Memory;
  scheduler: Scheduler;
  devices: Devices;
  /** The position of each instruction among all, by its address. */
  indexes: ReadonlyMap<number, number>;
}

/** Runs one instruction. It returns the index of the next, unless that is the one that follows. */
export type Action = () => unknown;

/** Checks an instruction's types, and makes its {@link Action}. */
export type Compiler = (operands: Operands, context: Context) => Action;

/** The arguments of one instruction, each checked for what is asked of it. */
export class Operands {
  readonly args: number[];
  readonly #context: Context;

  constructor(
    readonly instruction: LinkedInstruction,
    context: Context,
  ) {
    this.#context = context;
    this.args = instruction.args;
  }

  item(at: number): Item {
    const id = this.args[at];
    return id === NONE
      ? refuse(`argument ${at + 1} must be a variable`)
      : this.#context.program.all[id];
  }

  array(at: number): Item {
    return this.#check(at, "an array", ({ kind }) => kind === "array");
  }

  /** An array of integers, which is what text is. */
  bytes(at: number): Item {
    return this.#check(at, "an array of bytes", ({ kind, parts }) => {
      return kind === "array" && parts[0].kind.endsWith("byte");
    });
  }

  scalar(at: number): Item {
    return this.#check(at, "a number", isNumeric);
  }

  mutex(at: number): Item {
    return this.#check(at, "a mutex", ({ kind }) => kind === "mutex");
  }

  /** Reads an unsigned integer. A float is rounded. `absent` stands in for NOT_A_DS_ID. */
  unsigned(at: number, absent?: number): () => number {
    if (absent !== undefined && this.args[at] === NONE) return () => absent;
    const item = this.scalar(at);
    const { integers, floats } = this.#context.memory;
    const { id } = item;
    return isInteger(item) ? () => integers[id] >>> 0 : () => toInteger(floats[id], "float") >>> 0;
  }

  /** Stores an integer. */
  setter(at: number): (value: number) => void {
    const item = this.scalar(at);
    return (value) => this.#context.memory.store(item, narrow(value, item.kind));
  }

  /** Reads bytes. The result is the variable's own list. */
  getter(at: number): () => number[] {
    const { id } = this.bytes(at);
    return () => this.#context.memory.arrays[id] as number[];
  }

  /** Stores bytes. */
  bytesSetter(at: number): (bytes: number[]) => void {
    const item = this.bytes(at);
    const { kind } = item.parts[0];
    return (bytes) =>
      this.#context.memory.store(
        item,
        bytes.map((byte) => narrow(byte, kind)),
      );
  }

  #check(at: number, what: string, isRight: (item: Item) => boolean): Item {
    const item = this.item(at);
    return isRight(item)
      ? item
      : refuse(`argument ${at + 1} must be ${what}, but is ${describe(item)}`);
  }
}

/** The text up to the first zero. */
export function textOf(bytes: ArrayLike<number>): string {
  return decodeLatin1(Uint8Array.from(bytes)).split("\0", 1)[0];
}

/** The bytes of a text, and a zero. */
export function bytesOf(text: string): number[] {
  return Array.from(`${text}\0`, (character) => character.charCodeAt(0) & 0xff);
}
