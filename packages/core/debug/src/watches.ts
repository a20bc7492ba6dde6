import { toHex } from "@vm/binary";
import { OptionError, type Machine, type Scalar } from "@vm/machine";
import { DebugError, NoValueError } from "./errors.js";
import { integerOf } from "./expression/operators.js";
import { parseExpression, type Expression } from "./expression/parse.js";
import { formatAddress, Scope, type Focus } from "./expression/scope.js";
import type { Pause } from "./pause.js";

/** Something at each change of which a run stops, in either direction. */
export interface Watch {
  /** What it watches, as text. */
  readonly subject: string;
}

/** The value of each watch at one step. It has none while its variable or memory does not exist. */
export type Readings = (Scalar | undefined)[];

/** A session's watches. While there are any, the machine goes a step at a time. */
export class Watches {
  readonly #machine: Machine;
  readonly #focus: () => Focus;
  readonly #readers = new Map<Watch, () => Scalar | undefined>();

  /** @internal */
  constructor(machine: Machine, focus: () => Focus) {
    this.#machine = machine;
    this.#focus = focus;
  }

  /** Every watch, oldest first. */
  list(): Watch[] {
    return [...this.#readers.keys()];
  }

  /**
   * Watches an expression in the selected frame. One that cannot change, such as a label, is taken
   * for the address of a word to watch.
   */
  add(subject: string): Watch {
    const parsed = parseExpression(subject);
    const focus = this.#focus();
    const scope = new Scope(this.#machine, focus);
    try {
      scope.evaluate(parsed);
    } catch (error) {
      // A variable can be watched before its first value.
      if (!(error instanceof NoValueError)) throw error;
    }
    const isConstant = [...scope.used].every((kind) => kind === "label");
    if (isConstant)
      this.#checkMemory(Number(integerOf(scope.evaluate(parsed))), this.#machine.wordSize);
    const expression: Expression = isConstant
      ? { kind: "memory", address: parsed, isSigned: false }
      : parsed;
    const isLocal = this.#machine.hasLocals && scope.used.has("variable");
    const findFocus = isLocal ? this.#follow(focus) : () => ({ ...focus, frame: 0 });
    return this.#add(subject, () => this.#read(expression, findFocus));
  }

  /** Watches `length` bytes of memory. Their value is shown in hexadecimal. */
  addMemory(address: number, length: number): Watch {
    this.#checkMemory(address, length);
    const read = (): string => toHex(this.#machine.readMemory(address, length));
    return this.#add(`${length} bytes at ${formatAddress(address)}`, read);
  }

  /** Removes a watch. */
  remove(watch: Watch): void {
    this.#readers.delete(watch);
  }

  /** Removes every watch. */
  clear(): void {
    this.#readers.clear();
  }

  /** @internal */
  get isEmpty(): boolean {
    return this.#readers.size === 0;
  }

  /** @internal */
  read(): Readings {
    return Array.from(this.#readers.values(), (read) => read());
  }

  /**
   * The pause for the first watch that an instruction has given a new value.
   * @internal
   */
  check(before: Readings, after: Readings): Pause | undefined {
    const index = after.findIndex(
      (value, at) => value !== undefined && !Object.is(value, before[at]),
    );
    if (index < 0) return undefined;
    return {
      reason: "watch",
      watch: this.list()[index],
      before: before[index],
      after: after[index],
    };
  }

  #add(subject: string, read: () => Scalar | undefined): Watch {
    const watch = { subject };
    this.#readers.set(watch, read);
    return watch;
  }

  #checkMemory(address: number, length: number): void {
    if (length > 0 && this.#machine.readMemory(address, length).length === length) return;
    throw new DebugError(`there is no memory to watch at ${formatAddress(address)}`);
  }

  /** Finds a frame again as calls come and go: it is as far from the outermost, with the same name. */
  #follow({ thread, frame }: Focus): () => Focus | undefined {
    const machine = this.#machine;
    const height = machine.depth(thread) - frame;
    const { name } = machine.frames(thread)[frame];
    return () => {
      const index = machine.depth(thread) - height;
      // Only the running frame's variables change, so only there can another function mislead.
      const isRunning = index === 0 && thread === machine.currentThread;
      const isOther = isRunning && (machine.locate(machine.pc)?.scope ?? name) !== name;
      return index < 0 || isOther ? undefined : { thread, frame: index };
    };
  }

  #read(expression: Expression, findFocus: () => Focus | undefined): Scalar | undefined {
    try {
      const focus = findFocus();
      return focus && new Scope(this.#machine, focus).evaluate(expression);
    } catch (error) {
      // The name has gone out of scope, or its thread has ended.
      if (error instanceof DebugError || error instanceof OptionError) return undefined;
      throw error;
    }
  }
}
