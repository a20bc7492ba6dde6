import { toCount } from "@vm/catalog";
import { parsePlace, type Pause, type Place, type Session } from "@vm/debug";
import { oneLine, usageFailure } from "../errors.js";
import { stdout } from "../io/streams.js";
import type { Screen } from "./screen.js";

/** What a command works on. */
export interface Desk {
  session: Session;
  screen: Screen;
}

/** An operand that is left out is undefined. */
type Operands = (string | undefined)[];

/** A command of the debugger. */
export interface Verb {
  names: string[];
  /** Its operands as the help shows them, each in brackets if it may be left out. */
  usage: string;
  /** What may follow its name, with a group for each operand. */
  pattern: RegExp;
  help: string;
  run(desk: Desk, operands: Operands): Promise<void> | void;
}

const DEFAULT_BYTES = 64;
const DEFAULT_INSTRUCTIONS = 8;
const DEFAULT_ROWS = 50;
const MOST_SHOWN = 2 ** 20;

const PATTERNS = {
  "": /^$/,
  "[N]": /^(\S+)?$/,
  ID: /^(\S+)$/,
  "[PLACE]": /^(\S+)?$/,
  "PLACE [N]": /^(\S+)(?:\s+(\S+))?$/,
  "[PLACE] [N]": /^(?:(\S+)(?:\s+(\S+))?)?$/,
  "[PLACE [if EXPR]]": /^(?:(\S+)(?:\s+if\b\s*(.+))?)?$/,
  EXPR: /^(.+)$/,
  "[EXPR]": /^(.+)?$/,
  "[EXPR [, N]]": /^(?:(.+?)(?:\s*,\s*(\w+))?)?$/,
  "NAME = EXPR": /^(?:([^=]+?)\s*=(?!=)\s*(.+)|(\S+)\s+([^=\s].*))$/,
};

export const VERBS: Verb[] = [
  move("step s", "[N]", "run N instructions", (session, count) => session.step(count)),
  move(
    "next n",
    "[N]",
    "run N lines, over any calls",
    repeated((session) => session.stepOver()),
  ),
  move("finish fin", "", "run until this frame has returned", (session) => session.stepOut()),
  move("continue c", "", "run to a breakpoint or the end", (session) => session.continue()),
  verb("back reverse-step rs", "[N]", "undo N instructions", back),
  move(
    "reverse-next rn",
    "[N]",
    "go back N lines, over any calls",
    repeated((session) => session.backOver()),
  ),
  move("reverse-finish rf", "", "go back to this frame's call", (session) => session.backOut()),
  move("reverse-continue rc", "", "go back to the last breakpoint reached", (session) =>
    session.backContinue(),
  ),
  verb(
    "break b",
    "[PLACE [if EXPR]]",
    "stop at an address, a label or :LINE; alone, list them",
    addBreakpoint,
  ),
  verb("delete d", "[PLACE]", "remove a breakpoint; alone, all of them", removeBreakpoint),
  verb(
    "watch w",
    "[EXPR [, N]]",
    "stop when a value, or N bytes at it, change; alone, list them",
    addWatch,
  ),
  verb("unwatch", "[EXPR]", "remove a watch; alone, all of them", removeWatch),
  verb("backtrace bt", "[N]", "show the N innermost calls", ({ screen }, [count]) =>
    screen.frames(0, readCount(count, DEFAULT_ROWS)),
  ),
  verb("frame f", "[N]", "select a frame; alone, show which is", selectFrame),
  verb("threads", "[N]", "show the first N threads", ({ screen }, [count]) =>
    screen.threads(readCount(count, DEFAULT_ROWS)),
  ),
  verb("thread t", "ID", "select a thread", selectThread),
  verb(
    "print p",
    "EXPR",
    "show a value, such as n * 2 or u8[buffer + 1]",
    ({ screen }, [text = ""]) => screen.value(text),
  ),
  verb("set", "NAME = EXPR", "change a variable, a register or [ADDRESS]", set),
  verb("variables locals v", "", "show the frame's variables", ({ screen }) => screen.variables()),
  verb("registers regs r", "", "show the registers", ({ screen }) => screen.registers()),
  verb("state", "", "show the rest of the machine's state", ({ screen }) => screen.state()),
  verb(
    "memory mem x",
    "PLACE [N]",
    "show N bytes at an address, a label or a register's value",
    showMemory,
  ),
  verb("disasm list l", "[PLACE] [N]", "show N instructions with their source lines", showCode),
];

export function verb(
  names: string,
  usage: keyof typeof PATTERNS,
  help: string,
  run: Verb["run"],
): Verb {
  return { names: names.split(" "), usage, pattern: PATTERNS[usage], help, run };
}

type Mover = (session: Session, count: number) => Promise<Pause>;

function move(names: string, usage: "" | "[N]", help: string, go: Mover): Verb {
  return verb(names, usage, help, async ({ session, screen }, [count]) =>
    screen.pause(await go(session, readCount(count, 1))),
  );
}

function repeated(go: (session: Session) => Promise<Pause>): Mover {
  return async (session, count) => {
    let pause: Pause = { reason: "step" };
    for (let left = count; left > 0 && pause.reason === "step"; left--) pause = await go(session);
    return pause;
  };
}

/** The step that it prints says that this is the start, unless earlier steps have been dropped. */
async function back({ session, screen }: Desk, [count]: Operands): Promise<void> {
  const pause = await session.back(readCount(count, 1));
  if (pause.reason === "start" && pause.isCut) screen.pause(pause);
  else screen.place();
}

function addBreakpoint(desk: Desk, [place, condition]: Operands): void {
  const { breakpoints } = desk.session;
  const shown =
    place === undefined ? breakpoints.list() : [breakpoints.add(readPlace(desk, place), condition)];
  if (shown.length === 0) stdout.line("no breakpoints");
  for (const breakpoint of shown) desk.screen.breakpoint(breakpoint);
}

function removeBreakpoint(desk: Desk, [place]: Operands): void {
  const { breakpoints } = desk.session;
  if (place === undefined) return breakpoints.clear();
  const found = breakpoints.at(addressOf(desk, place));
  if (found.length === 0) throw usageFailure(`no breakpoint is at ${place}`);
  for (const breakpoint of found) breakpoints.remove(breakpoint);
}

function addWatch({ session }: Desk, [expression, length]: Operands): void {
  const { watches } = session;
  if (expression !== undefined && length !== undefined) {
    watches.addMemory(Number(session.evaluate(expression)), readCount(length, 0));
  } else if (expression !== undefined) {
    watches.add(expression);
  }
  const shown = watches.list().slice(expression === undefined ? 0 : -1);
  if (shown.length === 0) stdout.line("no watches");
  for (const { subject } of shown) stdout.line(oneLine(`watching ${subject}`));
}

function removeWatch({ session: { watches } }: Desk, [subject]: Operands): void {
  if (subject === undefined) return watches.clear();
  const found = watches.list().filter((watch) => watch.subject === subject);
  if (found.length === 0)
    throw usageFailure(`nothing watches ${subject}; "watch" lists what is watched`);
  for (const watch of found) watches.remove(watch);
}

function selectFrame({ session, screen }: Desk, [index]: Operands): void {
  session.select(readCount(index, session.focus.frame));
  screen.frames(session.focus.frame, 1);
}

function selectThread({ session, screen }: Desk, [id]: Operands): void {
  session.select(0, readCount(id, 0));
  screen.frames(0, 1);
}

/** The `=` may be left out, which the pattern has a second pair of groups for. */
function set({ session, screen }: Desk, operands: Operands): void {
  const [target, expression] = operands.filter((operand) => operand !== undefined);
  session.set(target, expression);
  screen.value(target);
}

function showMemory(desk: Desk, [place = "", count]: Operands): void {
  desk.screen.memory(addressOf(desk, place), Math.min(MOST_SHOWN, readCount(count, DEFAULT_BYTES)));
}

function showCode(desk: Desk, [place, count]: Operands): void {
  const { session, screen } = desk;
  const selected = session.backtrace().at(session.focus.frame)?.pc ?? session.machine.pc;
  const start = place === undefined ? selected : addressOf(desk, place);
  screen.code(start, Math.min(MOST_SHOWN, readCount(count, DEFAULT_INSTRUCTIONS)));
}

function addressOf(desk: Desk, text: string): number {
  return desk.session.addressOf(readPlace(desk, text));
}

function readPlace({ screen }: Desk, text: string): Place {
  const place = parsePlace(text);
  return "line" in place && place.file ? { ...place, file: screen.sourceNamed(place.file) } : place;
}

function readCount(text: string | undefined, usual: number): number {
  const count = text === undefined ? usual : toCount(text);
  if (count === undefined) throw usageFailure(`expected a count, found "${text ?? ""}"`);
  return count;
}
