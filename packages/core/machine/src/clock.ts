import type { SourceMap } from "@vm/asm";
import { BaseMachine } from "./base.js";
import { OptionError, type Host, type Machine, type Stop } from "./contract.js";
import { integerOption } from "./options.js";

/** An input, or an event, with its virtual time in milliseconds since the start. */
export type Timed<Value> = Value & { time: number };

/** The options of every machine that has a clock. */
export interface ClockOptions<Input> {
  /** What the world will do to the machine, and when. Default: nothing. */
  script?: readonly Timed<Input>[];
  /** The virtual millisecond at which it stops as `waiting` for `time`. Default: no limit. */
  timeLimit?: number;
}

/** A machine with a virtual clock. What it does to the world reaches the host's `event`. */
export interface ClockedMachine<Input = unknown> extends Machine {
  /** The virtual milliseconds since the start. */
  readonly time: number;
  /** Like `run`, but also stops as `waiting` for `time` when the clock reaches a millisecond. */
  runUntil(time: number, budget?: number): Stop;
  /** Does to the machine now what its script could. Throws an `OptionError` for a bad input. */
  apply(input: Input): void;
}

/** Whether a machine has a clock. */
export function hasClock(machine: Machine): machine is ClockedMachine {
  return "runUntil" in machine;
}

/**
 * The part of {@link ClockedMachine} that is the same for every system. A system's `execute` plays
 * the script, and does not let the clock pass `horizon`.
 */
export abstract class BaseClockedMachine<Input>
  extends BaseMachine
  implements ClockedMachine<Input>
{
  readonly #maxTime: number;
  #timeLimit = Infinity;

  /** `maxTime` is the last millisecond that the system's clock can show. */
  constructor(
    host: Host,
    { timeLimit = Infinity, sourceMap }: { timeLimit?: number; sourceMap?: SourceMap },
    maxTime: number,
  ) {
    super(host, sourceMap);
    this.#maxTime = maxTime;
    this.timeLimit = timeLimit;
  }

  abstract get time(): number;

  /** Acts on an input now, or throws an `OptionError` and changes nothing. */
  protected abstract sense(input: Input): void;

  /** The clock does not pass this: the machine stops as `waiting` until it is raised. */
  get timeLimit(): number {
    return this.#timeLimit;
  }

  set timeLimit(time: number) {
    this.#timeLimit = this.#checkTime("timeLimit", time);
  }

  override run(budget?: number): Stop {
    return this.runUntil(Infinity, budget);
  }

  runUntil(time: number, budget?: number): Stop {
    return this.runTo(Math.min(this.#checkTime("time", time), this.#timeLimit), budget);
  }

  apply(input: Input): void {
    this.change(checkObject("an input", input), (copy) => this.sense(copy));
  }

  #checkTime(name: string, time: number): number {
    return time === Infinity ? time : integerOption(name, time, 0, this.#maxTime);
  }
}

/**
 * A script in the order of its times, and otherwise as it was given. `check` throws an
 * `OptionError` for a bad input, or returns a copy of it; the error is given the input's place.
 */
export function readScript<Input, Checked>(
  script: readonly Timed<Input>[],
  maxTime: number,
  check: (input: Timed<Input>) => Checked,
): Timed<Checked>[] {
  const given: unknown = script;
  if (!Array.isArray(given)) throw new OptionError("script must be a list of inputs");
  const inputs = script.map((input, index) => {
    try {
      const time = integerOption("time", checkObject("an input", input).time, 0, maxTime);
      return { ...check(input), time };
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      throw new OptionError(`script[${index}]: ${error.message}`);
    }
  });
  return inputs.sort((a, b) => a.time - b.time);
}

function checkObject<Value>(what: string, value: Value): Value {
  if (typeof value === "object" && value !== null) return value;
  throw new OptionError(`${what} must be an object, but is ${String(value)}`);
}
