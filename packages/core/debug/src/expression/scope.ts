import { bigintFromBytes, bigintToBytes } from "@vm/binary";
import { hasClock, type Machine, type Scalar } from "@vm/machine";
import { DebugError, NoValueError, unknownName } from "../errors.js";
import { findLabel } from "../places.js";
import { BINARY, integerOf, isTrue, UNARY } from "./operators.js";
import type { Expression, MemoryAccess } from "./parse.js";

/** A frame of a thread. */
export interface Focus {
  /** The thread's id. */
  thread: number;
  /** The frame's index, from 0 for the innermost. */
  frame: number;
}

/** What a name stands for. */
interface Meaning {
  kind: "variable" | "register" | "label" | "counter";
  name: string;
  value: Scalar;
}

/** What expressions mean in one frame of a machine, as it is now. */
export class Scope {
  /** The kinds of thing that have been read so far. */
  readonly used = new Set<Meaning["kind"] | "memory">();
  readonly #machine: Machine;
  readonly #focus: Focus;

  constructor(machine: Machine, focus: Focus = { thread: machine.currentThread, frame: 0 }) {
    this.#machine = machine;
    this.#focus = focus;
  }

  evaluate(expression: Expression): Scalar {
    switch (expression.kind) {
      case "literal":
        return expression.value;
      case "name":
        return this.#lookUp(expression.name).value;
      case "memory":
        return this.#load(expression);
      case "unary":
        return operatorIn(UNARY, expression.operator)(this.evaluate(expression.operand));
      case "binary": {
        const { operator } = expression;
        const left = this.evaluate(expression.left);
        if (operator === "&&" && !isTrue(left)) return false;
        if (operator === "||" && isTrue(left)) return true;
        return operatorIn(BINARY, operator).apply(left, this.evaluate(expression.right));
      }
    }
  }

  assign(target: Expression, value: Scalar): void {
    if (target.kind === "memory") return this.#store(target, integerOf(value));
    const meaning = target.kind === "name" ? this.#lookUp(target.name) : undefined;
    if (meaning?.kind !== "variable" && meaning?.kind !== "register") {
      throw new DebugError("only a variable, a register or memory such as [address] can be set");
    }
    const { thread, frame } = this.#focus;
    const fitted = inTypeOf(meaning.value, value);
    if (meaning.kind === "register") this.#machine.setRegister(meaning.name, fitted, thread);
    else this.#machine.setVariable(meaning.name, fitted, frame, thread);
  }

  /** A variable hides a register, and that a label. With `$` before it, a name is no variable. */
  #lookUp(name: string): Meaning {
    const meaning =
      this.#variable(name) ?? this.#register(name) ?? this.#counter(name) ?? this.#label(name);
    if (meaning) {
      this.used.add(meaning.kind);
      return meaning;
    }
    const machine = this.#machine;
    const { thread, frame } = this.#focus;
    const registers = machine.describeRegisters(thread).map((each) => each.name);
    const known = [
      ...machine.variableNames(frame, thread),
      ...registers,
      ...machine.labels().keys(),
    ];
    throw unknownName(`"${name}" is no variable, register or label here`, name, known);
  }

  #variable(name: string): Meaning | undefined {
    const { thread, frame } = this.#focus;
    const found = this.#machine.variables(frame, thread).find((each) => each.name === name);
    if (found) return { kind: "variable", ...found };
    if (!this.#machine.variableNames(frame, thread).includes(name)) return undefined;
    this.used.add("variable");
    throw new NoValueError(`${name} has no value here`);
  }

  #register(name: string): Meaning | undefined {
    const registers = this.#machine.describeRegisters(this.#focus.thread);
    const bare = name.replace(/^\$/, "");
    const found =
      registers.find((each) => each.name === bare) ??
      registers.find((each) => each.name.toLowerCase() === bare.toLowerCase());
    return found && { kind: "register", name: found.name, value: found.value };
  }

  #counter(name: string): Meaning | undefined {
    const machine = this.#machine;
    if (name === "$steps") return { kind: "counter", name, value: machine.steps };
    if (name === "$thread") return { kind: "counter", name, value: this.#focus.thread };
    const isTime = name === "$time" && hasClock(machine);
    return isTime ? { kind: "counter", name, value: machine.time } : undefined;
  }

  #label(name: string): Meaning | undefined {
    const value = findLabel(this.#machine, name);
    return value === undefined ? undefined : { kind: "label", name, value };
  }

  #load(access: MemoryAccess): bigint {
    const { address, size } = this.#locate(access);
    const bytes = this.#machine.readMemory(address, size);
    if (bytes.length < size)
      throw new DebugError(`there is no memory at ${formatAddress(address)}`);
    this.used.add("memory");
    const bits = bigintFromBytes(this.#reorder(bytes));
    return access.isSigned ? BigInt.asIntN(8 * size, bits) : bits;
  }

  #store(access: MemoryAccess, value: bigint): void {
    const { address, size } = this.#locate(access);
    const bits = BigInt.asUintN(8 * size, value);
    if (value !== bits && value !== BigInt.asIntN(8 * size, value)) {
      throw new DebugError(`${value} does not fit in ${8 * size} bits`);
    }
    this.#machine.writeMemory(address, this.#reorder(bigintToBytes(bits, size)));
  }

  /** Turns big-endian bytes into the machine's order, or back. */
  #reorder(bytes: Uint8Array): Uint8Array {
    return this.#machine.isLittleEndian ? bytes.toReversed() : bytes;
  }

  #locate({ address, size = this.#machine.wordSize }: MemoryAccess): {
    address: number;
    size: number;
  } {
    return { address: Number(integerOf(this.evaluate(address))), size };
  }
}

export function formatAddress(address: number): string {
  return address < 0 ? String(address) : `0x${address.toString(16)}`;
}

function operatorIn<Operator>(table: Map<string, Operator>, name: string): Operator {
  const operator = table.get(name);
  if (operator === undefined) throw new TypeError(`the parser has let "${name}" through`);
  return operator;
}

/** An integer as the kind of number that it is to replace, where that loses nothing. */
function inTypeOf(old: Scalar, value: Scalar): Scalar {
  const isExact =
    typeof value !== "boolean" && typeof value !== "string" && Number.isSafeInteger(Number(value));
  if (isExact && typeof old === "number") return Number(value);
  return isExact && typeof old === "bigint" ? BigInt(value) : value;
}
