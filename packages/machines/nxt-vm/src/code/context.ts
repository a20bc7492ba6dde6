import { NONE, type Firmware, type Item, type Linked, type LinkedInstruction } from "@vm/nxt-rxe";
import type { Memory } from "../data/memory.js";
import { isInteger, isNumeric, narrow, refuse, toInteger, WIDTHS } from "../data/scalars.js";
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
    const { memory } = this.#context;
    const { id } = item;
    if (isInteger(item)) return () => memory.integers[id] >>> 0;
    return () => toInteger(memory.floats[id], "float") >>> 0;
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

  /** Stores bytes. Their list becomes the variable's own. */
  bytesSetter(at: number): (bytes: number[]) => void {
    const item = this.bytes(at);
    const { memory } = this.#context;
    const [shift, mask] = WIDTHS[item.parts[0].kind] as [number, number];
    return (bytes) => {
      for (let at = 0; at < bytes.length; at++) bytes[at] = ((bytes[at] << shift) >> shift) & mask;
      memory.store(item, bytes);
    };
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
  let text = "";
  for (let at = 0; at < bytes.length && (bytes[at] & 0xff) !== 0; at++) {
    text += String.fromCharCode(bytes[at] & 0xff);
  }
  return text;
}

/** The bytes of a text, and a zero. */
export function bytesOf(text: string): number[] {
  const bytes: number[] = [];
  for (const character of text) bytes.push(character.charCodeAt(0) & 0xff);
  bytes.push(0);
  return bytes;
}
