import { bisect } from "@vm/binary";
import { nameOf, recordsOf } from "./archive.js";
import { addressesOf, WORD_SIZE } from "./code.js";
import { eventsBetween, readEvents, type DebugEvent, type EventList } from "./events.js";
import type { CamlFile, Executable, Instruction } from "./model.js";
import { findSection, globalNames } from "./queries.js";

/** Some instructions in a row. */
export interface CodeRange {
  /** What it is called. */
  name: string;
  /** The index of its first instruction. */
  start: number;
  /** The index after its last. */
  end: number;
}

/** One module's part of the code. {@link listModules} returns them. */
export interface CamlModule extends CodeRange {
  /**
   * Splits it into its functions and its top level. A function has the name of its definition if
   * OCaml 4.11 or later compiled it with `-g`, and is otherwise named for its address.
   */
  listFunctions(): CodeRange[];
}

/** A function or a stretch of a top level, named for its address. */
export interface Piece extends CodeRange {
  kind: "function" | "top level";
  /** What the source calls a function, if the events say. */
  definition?: string;
}

const TOP_LEVEL = "top level";

/** The modules of an executable's code, or one for each unit of a `.cmo` or `.cma` file. */
export function listModules(file: CamlFile): CamlModule[] {
  if (file.kind === "interface") return [];
  if (file.kind === "executable") return splitExecutable(file);
  const records = recordsOf(file) ?? [];
  return file.units.map(({ instructions, debug }, at) => {
    const range = { name: nameOf(records.at(at) ?? []), start: 0, end: instructions.length };
    const listFunctions = (): CodeRange[] => {
      const events = readEvents([[0, debug.at(0)]], 1);
      return splitModule(instructions, addressesOf(instructions), range, events).map(toRange);
    };
    return { ...range, listFunctions };
  });
}

function splitExecutable(file: Executable): CamlModule[] {
  const code = findSection(file, "CODE")?.instructions ?? [];
  const debug = findSection(file, "DBUG")?.modules ?? [];
  const [addresses, globals] = [addressesOf(code), globalNames(file)];
  const ranges = splitAtGlobals(code, (index) => {
    const [slot] = code[index].operands;
    return globals.get(slot) ?? `global ${slot}`;
  });
  return ranges.map((range) => {
    const start = WORD_SIZE * addresses[range.start];
    const listFunctions = (): CodeRange[] => {
      // The modules of a pack share one list of events, which starts with the first of them.
      const origin = debug.reduce(
        (most, { offset }) => (offset <= start ? Math.max(most, offset) : most),
        -1,
      );
      const lists = debug.filter(({ offset }) => offset === origin);
      const events = lists.map(({ values }): EventList => [origin, values.at(0)]);
      return splitModule(code, addresses, range, readEvents(events, 1)).map(toRange);
    };
    return { ...range, listFunctions };
  });
}

/** A module's last instruction stores it in its global, which `nameAt` names. */
export function splitAtGlobals(
  code: Instruction[],
  nameAt: (index: number) => string,
): CodeRange[] {
  const ranges: CodeRange[] = [];
  code.forEach(({ op }, index) => {
    if (op !== "SETGLOBAL" && index < code.length - 1) return;
    const name = op === "SETGLOBAL" ? nameAt(index) : "end";
    ranges.push({ name, start: ranges.at(-1)?.end ?? 0, end: index + 1 });
  });
  return ranges;
}

function toRange({ name, definition, start, end }: Piece): CodeRange {
  return { name: definition ?? name, start, end };
}

/** A module jumps over its functions to its top level. */
export function splitModule(
  code: Instruction[],
  addresses: Uint32Array,
  { start, end }: CodeRange,
  events: DebugEvent[],
): Piece[] {
  const indexOf = (address: number): number =>
    bisect(code.length, (at) => addresses[at] <= address);
  const names = new Map<number, string>();
  for (let index = start; index < end; index++) {
    for (const address of closuresOf(code[index], addresses[index])) {
      const entry = indexOf(address);
      if (entry < start || entry >= end || addresses[entry] !== address) continue;
      const hasRestart = entry > start && code[entry - 1].op === "RESTART";
      names.set(hasRestart ? entry - 1 : entry, `function at ${address}`);
    }
  }
  if (names.size > 0 && code[start].op === "BRANCH") {
    const top = indexOf(addresses[start] + 1 + code[start].operands[0]);
    if (top > start && top < end) names.set(top, TOP_LEVEL).set(start, "jump to the top level");
  }
  if (!names.has(start) && start < end) names.set(start, TOP_LEVEL);

  const starts = [...names.keys()].sort((a, b) => a - b);
  const definitions = events.filter(({ definition }) => definition);
  return starts.map((first, at) => {
    const next = starts.at(at + 1) ?? end;
    const own = eventsBetween(definitions, addresses[first], addresses[next]);
    const name = names.get(first) ?? "";
    const range = { name, start: first, end: next };
    if (!name.startsWith("function")) return { ...range, kind: "top level" };
    return { ...range, kind: "function", definition: definitionOf(own, addresses[first]) };
  });
}

/**
 * A function's events also name the closures that it makes, whose names are longer. A functor has no
 * event for its entry, and one at its very start may belong to the function before it.
 */
function definitionOf(events: DebugEvent[], start: number): string | undefined {
  const entry = events.find(({ isEntry }) => isEntry);
  if (entry) return entry.definition;
  const names = events
    .filter(({ address }) => address > start)
    .map((each) => each.definition ?? "");
  return names.sort((a, b) => a.length - b.length).at(0);
}

/** The addresses of the functions that an instruction makes closures of. */
function closuresOf({ op, operands }: Instruction, address: number): number[] {
  if (op === "CLOSURE") return [address + 2 + operands[1]];
  return op === "CLOSUREREC" ? operands.slice(1).map((offset) => address + 3 + offset) : [];
}
