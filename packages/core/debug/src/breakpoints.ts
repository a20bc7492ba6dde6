import type { Machine } from "@vm/machine";
import { DebugError } from "./errors.js";
import { isTrue } from "./expression/operators.js";
import { parseExpression, type Expression } from "./expression/parse.js";
import { formatAddress, Scope } from "./expression/scope.js";
import type { Pause } from "./pause.js";
import { addressesOf, type Place } from "./places.js";

/** A place at which a run stops, in either direction. */
export interface Breakpoint {
  /** The instructions before which it stops. A line may have several. */
  readonly addresses: readonly number[];
  /** The line that it has come to be on, where that is known. */
  readonly line?: number;
  /** An expression that must be true, or not zero, for it to stop. */
  readonly condition?: string;
}

/** A session's breakpoints. */
export class Breakpoints {
  readonly #machine: Machine;
  readonly #conditions = new Map<Breakpoint, Expression | undefined>();

  /** @internal */
  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** Every breakpoint, oldest first. */
  list(): Breakpoint[] {
    return [...this.#conditions.keys()];
  }

  /** Sets one, in place of any that is on the same instructions. */
  add(place: Place, condition?: string): Breakpoint {
    const addresses = addressesOf(this.#machine, place);
    const expression = condition === undefined ? undefined : parseExpression(condition);
    const [first] = addresses;
    if (!Number.isSafeInteger(first) || first < 0) {
      throw new DebugError(`${formatAddress(first)} is no address`);
    }
    const line = this.#machine.locate(first)?.line;
    const breakpoint = {
      addresses,
      ...(line !== undefined && { line }),
      ...(condition && { condition }),
    };
    for (const other of this.at(first)) {
      if (other.addresses.length === addresses.length) this.remove(other);
    }
    this.#conditions.set(breakpoint, expression);
    return breakpoint;
  }

  /** The breakpoints at an address, whether or not their conditions hold. */
  at(address: number): Breakpoint[] {
    return this.list().filter(({ addresses }) => addresses.includes(address));
  }

  /** Removes a breakpoint. */
  remove(breakpoint: Breakpoint): void {
    this.#conditions.delete(breakpoint);
  }

  /** Removes every breakpoint. */
  clear(): void {
    this.#conditions.clear();
  }

  /**
   * The pause for one that is on the next instruction and whose condition holds. A condition that
   * cannot be worked out stops the run too, since passing it would hide the mistake.
   * @internal
   */
  check(): Pause | undefined {
    if (this.#conditions.size === 0) return undefined;
    for (const breakpoint of this.at(this.#machine.pc)) {
      const condition = this.#conditions.get(breakpoint);
      try {
        const holds = !condition || isTrue(new Scope(this.#machine).evaluate(condition));
        if (holds) return { reason: "breakpoint", breakpoint };
      } catch (error) {
        if (!(error instanceof DebugError)) throw error;
        return { reason: "breakpoint", breakpoint, problem: error.message };
      }
    }
    return undefined;
  }
}
