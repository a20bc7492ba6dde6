// What the page shows of a machine. Each list says how long it is, where it is cut.
import { DebugError, type Session } from "@vm/debug";
import type { Register, Scalar, Thread, Variable } from "@vm/machine";
import type { Place, Places } from "./places.js";

export interface Some<Item> {
  items: Item[];
  count: number;
}

export interface Call extends Partial<Place> {
  name: string;
  pc: number;
}

export interface MemoryView {
  address: number;
  unitSize: number;
  bytes: Uint8Array;
  /** How many bytes were asked for. */
  pageSize: number;
  /** How the address was found, if it was not typed as a number. */
  caption?: string;
  problem?: string;
}

/** What the person wants to see. */
export interface Interest {
  address: string;
  expressions: string[];
}

export interface Details {
  steps: number;
  focus: Session["focus"];
  /** Whether the focus is on another frame or thread than the one that runs next. */
  isElsewhere: boolean;
  threads: Some<Thread>;
  calls: Some<Call>;
  variables: Some<Variable>;
  registers: Some<Register>;
  /** The value of each expression, or why it has none. */
  values: [expression: string, value: Scalar | { problem: string }][];
  memory: MemoryView;
}

const MOST_ITEMS = 500;
const MEMORY_BYTES = 128;
/** Hexadecimal as a dump prints it with no prefix: with a zero before it, or with a letter in it. */
const BARE_HEX = /^(?:(?=0.|\d*[a-f])|\$)([\da-f]+):?$/i;

const someOf = <Item>(all: Item[]): Some<Item> => ({
  items: all.slice(0, MOST_ITEMS),
  count: all.length,
});

export function detailsOf(session: Session, places: Places, interest: Interest): Details {
  const { machine, focus, isMoving } = session;
  // A million calls or threads take long to list, and nobody could read them as they change.
  const { items: frames, count } = someOf(isMoving ? [] : session.backtrace());
  const calls = frames.map(({ name, pc }) => ({ name, pc, ...places.placeOf(pc) }));
  return {
    steps: machine.steps,
    focus,
    isElsewhere: focus.frame > 0 || focus.thread !== machine.currentThread,
    threads: someOf(isMoving ? [] : machine.threads()),
    calls: { items: calls, count },
    variables: someOf(machine.variables(focus.frame, focus.thread)),
    registers: someOf(machine.describeRegisters(focus.thread)),
    values: interest.expressions.map((text) => [text, orProblem(() => session.evaluate(text))]),
    memory: memoryOf(session, interest.address.trim()),
  };
}

function memoryOf(session: Session, text: string): MemoryView {
  const { machine } = session;
  const sizes = { unitSize: machine.unitSize, pageSize: MEMORY_BYTES };
  const found = orProblem(() => addressOf(session, text));
  if ("problem" in found) return { address: 0, ...sizes, bytes: new Uint8Array(), ...found };
  return { ...found, ...sizes, bytes: machine.readMemory(found.address, MEMORY_BYTES) };
}

/** A label is an address, although in an expression a variable of that name would hide it. */
function addressOf(session: Session, text: string): Pick<MemoryView, "address" | "caption"> {
  if (text === "") return { address: 0 };
  const named = orProblem(() => session.addressOf({ label: text }));
  const digits = BARE_HEX.exec(text)?.[1];
  const isNumber = /^\d/.test(text);
  const value = typeof named === "number" ? named : orProblem(() => session.evaluate(text));
  if (digits && (isNumber || typeof value === "object")) return { address: parseInt(digits, 16) };
  if (typeof value === "object") throw new DebugError(value.problem);
  const address = typeof value === "string" ? NaN : Number(value);
  if (!Number.isSafeInteger(address) || address < 0)
    throw new DebugError(`${text} is ${String(value)}, which is no address`);
  const verb = typeof named === "number" ? "is" : "has the value";
  return { address, caption: `${text} ${verb} 0x${address.toString(16)}` };
}

function orProblem<Result>(work: () => Result): Result | { problem: string } {
  try {
    return work();
  } catch (error) {
    if (error instanceof DebugError) return { problem: error.message };
    throw error;
  }
}
