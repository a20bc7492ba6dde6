import { Source } from "@vm/asm";
import type { Input } from "@vm/catalog";
import type { Breakpoint, Pause, Session } from "@vm/debug";
import type { Machine, Scalar, Variable } from "@vm/machine";
import { oneLine, usageFailure } from "../errors.js";
import { stdout } from "../io/streams.js";
import { formatMemory } from "../views/hex-dump.js";
import { formatPlain } from "../views/report.js";
import { formatTable } from "../views/table.js";

/** Prints what a session has to show. */
export class Screen {
  readonly #session: Session;
  readonly #machine: Machine;
  /** The text of each input that is a source, by its name. */
  readonly #sources: Map<string, Source>;

  constructor(session: Session, inputs: Input[]) {
    this.#session = session;
    this.#machine = session.machine;
    const sources = inputs.filter(({ isSource }) => isSource);
    this.#sources = new Map(sources.map(({ name, bytes }) => [name, new Source(bytes)]));
  }

  /** The name by which the machine knows a source that the user has named, perhaps without its folder. */
  sourceNamed(file: string): string {
    const names = [...this.#sources.keys()];
    const found =
      names.find((name) => name === file) ?? names.find((name) => name.endsWith(`/${file}`));
    if (found === undefined) throw usageFailure(`no source is named ${file}`);
    return found;
  }

  pause(pause: Pause): void {
    const news = describePause(pause);
    if (news) stdout.line(oneLine(news));
    this.place();
  }

  place(): void {
    stdout.line(`step ${this.#machine.steps}: ${this.#describe(this.#machine.pc)}`);
  }

  breakpoint({ addresses, condition }: Breakpoint): void {
    const suffix = condition === undefined ? "" : oneLine(`  if ${condition}`);
    for (const address of addresses)
      stdout.line(`breakpoint at ${this.#describe(address)}${suffix}`);
  }

  /** Frames from `start` on, with a mark on the selected one. */
  frames(start: number, count: number): void {
    const frames = this.#session.backtrace();
    frames.slice(start, start + count).forEach(({ name, pc }, offset) => {
      const mark = start + offset === this.#session.focus.frame ? ">" : " ";
      stdout.line(`${mark} #${start + offset} ${oneLine(name)}  ${this.#describe(pc)}`);
    });
    const rest = frames.length - start - count;
    if (count > 1 && rest > 0) stdout.line(`  and ${rest} more`);
  }

  threads(count: number): void {
    const machine = this.#machine;
    const threads = machine.threads();
    const rows = threads.slice(0, count).map(({ id, name, status }) => {
      const pc = status === "finished" ? undefined : machine.frames(id).at(0)?.pc;
      const mark = id === this.#session.focus.thread ? ">" : " ";
      return [`${mark} ${id}`, name, status, pc === undefined ? "" : this.#describe(pc)];
    });
    stdout.writeAll(formatTable(rows));
    if (threads.length > count) stdout.line(`  and ${threads.length - count} more`);
  }

  /** What `registers()` gives is of the current thread, and may leave flags out. */
  registers(): void {
    const machine = this.#machine;
    const { thread } = this.#session.focus;
    const described = machine.describeRegisters(thread);
    if (thread !== machine.currentThread) return this.#values(described, "no registers");
    const usual = machine.registers();
    const others = described.filter(({ name, role }) => role !== "counter" && !(name in usual));
    const listed = Object.entries(usual).map(([name, value]) => ({ name, value }));
    this.#values([...listed, ...others], "no registers");
  }

  variables(): void {
    const { frame, thread } = this.#session.focus;
    this.#values(this.#machine.variables(frame, thread), "no variables");
  }

  value(expression: string): void {
    const value = this.#session.evaluate(expression);
    stdout.line(oneLine(`${expression} = ${String(value)}  ${hexOf(value)}`.trimEnd()));
  }

  state(): void {
    stdout.write(formatPlain(this.#machine.state()));
  }

  memory(address: number, length: number): void {
    const bytes = this.#machine.readMemory(address, length);
    if (bytes.length === 0) throw usageFailure(`there is no memory at ${hexOf(address)}`);
    stdout.writeAll(formatMemory(bytes, address, this.#machine.unitSize));
  }

  code(start: number, count: number): void {
    const machine = this.#machine;
    if (!machine.locate(start)) throw usageFailure(`there is no instruction at ${hexOf(start)}`);
    const names = new Map(Array.from(machine.labels(), ([name, address]) => [address, name]));
    for (const address of this.#walk(start, count)) {
      const hasBreakpoint = this.#session.breakpoints.at(address).length > 0;
      const marks = (hasBreakpoint ? "*" : " ") + (address === machine.pc ? ">" : " ");
      if (names.has(address)) stdout.line(oneLine(`${names.get(address) ?? ""}:`));
      stdout.line(`${marks} ${this.#describe(address)}`);
    }
  }

  #values(values: Variable[], none: string): void {
    const rows = values.map(({ name, value }) => [name, String(value), hexOf(value)]);
    stdout.writeAll(rows.length > 0 ? formatTable(rows) : [`${none}\n`]);
  }

  /** An address with its instruction and its source line. */
  #describe(address: number): string {
    const { text = "(no instruction)", file, line } = this.#machine.locate(address) ?? {};
    const head = `0x${address.toString(16).padStart(4, "0")}  ${text}`;
    if (line === undefined) return oneLine(head);
    const source =
      file === undefined ? this.#sources.values().next().value : this.#sources.get(file);
    const where = `line ${line}${file !== undefined && this.#sources.size > 1 ? ` of ${file}` : ""}`;
    return oneLine(`${head.padEnd(44)}  ${where}${source ? `: ${source.line(line).trim()}` : ""}`);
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
}

function hexOf(value: Scalar): string {
  const isWhole =
    typeof value === "bigint" || (typeof value === "number" && Number.isInteger(value));
  return isWhole && value >= 0 ? `0x${value.toString(16)}` : "";
}

function describePause(pause: Pause): string | undefined {
  switch (pause.reason) {
    case "step":
    case "interrupted":
      return undefined;
    case "breakpoint":
      return pause.problem ? `breakpoint, whose condition fails: ${pause.problem}` : "breakpoint";
    case "watch":
      return `watch ${pause.watch.subject}: from ${String(pause.before ?? "nothing")} to ${String(pause.after)}`;
    case "limit":
      return "the budget is spent";
    case "start":
      return pause.isCut
        ? "at the start of the history; earlier steps were dropped to keep within --max-history"
        : "at the start";
    case "stopped":
      return describeStop(pause.stop);
  }
}

function describeStop(stop: Extract<Pause, { reason: "stopped" }>["stop"]): string {
  if (stop.status === "fault") return `fault ${stop.fault.code}: ${stop.fault.message}`;
  if (stop.status === "waiting") return `waiting for ${stop.reason}`;
  if (stop.unhandled) return `halted: ${stop.unhandled.message}`;
  return stop.exitCode === undefined ? "halted" : `halted with the exit code ${stop.exitCode}`;
}
