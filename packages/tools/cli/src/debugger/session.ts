import { setImmediate } from "node:timers/promises";
import { Source, suggest } from "@vm/asm";
import type { NamedBytes } from "@vm/catalog";
import type { Machine, Scalar, Stop, Timeline } from "@vm/machine";
import { oneLine, usageFailure } from "../errors.js";
import { stdout } from "../io/streams.js";
import { toCount } from "../options.js";
import { formatMemory } from "../views/hex-dump.js";
import { formatPlain } from "../views/report.js";
import { formatTable } from "../views/table.js";

/** How many steps run between two looks at the keyboard. */
const SLICE = 2 ** 20;
const DEFAULT_BYTES = 64;
const DEFAULT_INSTRUCTIONS = 8;
const MOST_SHOWN = 2 ** 20;

/** What each of the debugger's commands does. It knows a machine only by its contract. */
export class Session {
  readonly #timeline: Timeline;
  readonly #machine: Machine;
  readonly #source: Source | undefined;
  readonly #maxSteps: number;
  #isRunning = false;

  constructor(timeline: Timeline, source: NamedBytes | undefined, maxSteps = Infinity) {
    this.#timeline = timeline;
    this.#machine = timeline.machine;
    this.#source = source && new Source(source.bytes);
    this.#maxSteps = maxSteps;
  }

  step(count?: string): Promise<void> {
    return this.#run(readCount(count, 1));
  }

  continue(): Promise<void> {
    return this.#run(Infinity);
  }

  /** Stops a run that is under way. False if there is none. */
  interrupt(): boolean {
    const wasRunning = this.#isRunning;
    this.#isRunning = false;
    return wasRunning;
  }

  back(count?: string): void {
    this.#timeline.back(readCount(count, 1));
    this.showPlace();
  }

  reverseContinue(): void {
    stdout.line(this.#timeline.backToBreakpoint() ? "breakpoint" : "at the start");
    this.showPlace();
  }

  break(place?: string): void {
    const { breakpoints } = this.#machine;
    const added = place === undefined ? undefined : this.#addressOf(place);
    if (added !== undefined) breakpoints.add(added);
    if (breakpoints.size === 0) stdout.line("no breakpoints");
    for (const address of added === undefined ? breakpoints : [added]) {
      stdout.line(`breakpoint at ${this.#describe(address)}`);
    }
  }

  delete(place?: string): void {
    const { breakpoints } = this.#machine;
    if (place === undefined) breakpoints.clear();
    else if (!breakpoints.delete(this.#addressOf(place)))
      throw usageFailure(`no breakpoint is at ${place}`);
  }

  registers(): void {
    const rows = Object.entries(this.#machine.registers()).map(([name, value]) => [
      name,
      String(value),
      hexOf(value),
    ]);
    stdout.writeAll(rows.length > 0 ? formatTable(rows) : ["no registers\n"]);
  }

  state(): void {
    stdout.write(formatPlain(this.#machine.state()));
  }

  memory(place: string, count?: string): void {
    const address = this.#addressOf(place);
    const bytes = this.#machine.readMemory(
      address,
      Math.min(MOST_SHOWN, readCount(count, DEFAULT_BYTES)),
    );
    if (bytes.length === 0) throw usageFailure(`there is no memory at ${hexOf(address)}`);
    stdout.writeAll(formatMemory(bytes, address, this.#machine.unitSize));
  }

  disasm(place?: string, count?: string): void {
    const machine = this.#machine;
    const start = place === undefined ? machine.pc : this.#addressOf(place);
    if (!machine.locate(start)) throw usageFailure(`there is no instruction at ${hexOf(start)}`);
    const names = new Map(Array.from(machine.labels(), ([name, address]) => [address, name]));
    for (const address of this.#walk(
      start,
      Math.min(MOST_SHOWN, readCount(count, DEFAULT_INSTRUCTIONS)),
    )) {
      const marks =
        (machine.breakpoints.has(address) ? "*" : " ") + (address === machine.pc ? ">" : " ");
      if (names.has(address)) stdout.line(oneLine(`${names.get(address) ?? ""}:`));
      stdout.line(`${marks} ${this.#describe(address)}`);
    }
  }

  showPlace(): void {
    stdout.line(`step ${this.#machine.steps}: ${this.#describe(this.#machine.pc)}`);
  }

  async #run(count: number): Promise<void> {
    const machine = this.#machine;
    const end = Math.min(machine.steps + count, this.#maxSteps);
    let stop: Stop;
    this.#isRunning = true;
    do {
      stop = this.#timeline.forward(Math.min(SLICE, end - machine.steps));
      await setImmediate();
    } while (stop.status === "budget" && machine.steps < end && this.#mayGoOn());
    this.#isRunning = false;

    const isSpent = stop.status === "budget" && machine.steps >= this.#maxSteps;
    const news = isSpent ? "the budget is spent" : describeStop(stop);
    if (news) stdout.line(oneLine(news));
    this.showPlace();
  }

  #mayGoOn(): boolean {
    return this.#isRunning;
  }

  /** An address with its instruction and its source line. */
  #describe(address: number): string {
    const { text = "(no instruction)", line } = this.#machine.locate(address) ?? {};
    const head = `0x${address.toString(16).padStart(4, "0")}  ${text}`;
    if (line === undefined) return oneLine(head);
    return oneLine(
      `${head.padEnd(44)}  line ${line}${this.#source ? `: ${this.#source.line(line).trim()}` : ""}`,
    );
  }

  /** The addresses of up to `count` instructions in a row. */
  *#walk(start: number, count: number): Generator<number> {
    for (let address: number | undefined = start; address !== undefined && count > 0; count--) {
      const location = this.#machine.locate(address);
      if (!location) return;
      yield address;
      address = location.next;
    }
  }

  #addressOf(place: string): number {
    const machine = this.#machine;
    if (/^:\d+$/.test(place)) {
      const line = Number(place.slice(1));
      const found = [...machine.lines()].find(([, at]) => at === line);
      if (found) return found[0];
      throw usageFailure(`no instruction is known on line ${line}`);
    }
    const labels = machine.labels();
    const register = Object.entries(machine.registers()).find(
      ([name]) => name.toLowerCase() === place.toLowerCase(),
    );
    const scope = machine.locate(machine.pc)?.scope ?? "";
    // A label may be given as its language writes it: with a sigil, or without its function.
    const bare = place.replace(/^[@.:]/, "");
    const label = labels.get(place) ?? labels.get(bare) ?? labels.get(`${scope}.${bare}`);
    const address = label ?? toCount(place) ?? toCount(String(register?.[1]));
    if (address !== undefined) return address;
    const guess = suggest(place, labels.keys());
    throw usageFailure(
      `"${place}" is no address, label or register${guess ? `; did you mean "${guess}"?` : ""}`,
    );
  }
}

function readCount(text: string | undefined, usual: number): number {
  const count = text === undefined ? usual : toCount(text);
  if (count === undefined) throw usageFailure(`expected a count, found "${text ?? ""}"`);
  return count;
}

function hexOf(value: Scalar): string {
  const isWhole =
    typeof value === "bigint" || (typeof value === "number" && Number.isInteger(value));
  return isWhole && value >= 0 ? `0x${value.toString(16)}` : "";
}

function describeStop(stop: Stop): string | undefined {
  switch (stop.status) {
    case "halted":
      return stop.exitCode === undefined ? "halted" : `halted with the exit code ${stop.exitCode}`;
    case "fault":
      return `fault ${stop.fault.code}: ${stop.fault.message}`;
    case "waiting":
      return `waiting for ${stop.reason}`;
    case "breakpoint":
      return "breakpoint";
    case "budget":
      return undefined;
  }
}
