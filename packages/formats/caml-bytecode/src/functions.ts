import { bisect } from "@vm/binary";
import { fieldsOf, itemsOf, peekValue, textOf, type Marshaled } from "@vm/caml-marshal";
import { nameOf, recordsOf } from "./archive.js";
import { addressesOf, WORD_SIZE } from "./code.js";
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

/** A list of debugging events, and the byte of the code that their positions count from. */
type Events = [origin: number, list: Marshaled | undefined];

/** Some fields of the compiler's `debug_event`. */
enum EventField {
  Position = 0,
  Definition = 4,
}

const TOP_LEVEL = "top level";

/** The modules of an executable's code, or one for each unit of a `.cmo` or `.cma` file. */
export function listModules(file: CamlFile): CamlModule[] {
  if (file.kind === "interface") return [];
  if (file.kind === "executable") return splitExecutable(file);
  const records = recordsOf(file) ?? [];
  return file.units.map(({ instructions, debug }, at) => {
    const range = { name: nameOf(records.at(at) ?? []), start: 0, end: instructions.length };
    const listFunctions = (): CodeRange[] =>
      splitModule(instructions, addressesOf(instructions), range, [[0, debug.at(0)]]);
    return { ...range, listFunctions };
  });
}

/** A module's last instruction stores it in its global. */
function splitExecutable(file: Executable): CamlModule[] {
  const code = findSection(file, "CODE")?.instructions ?? [];
  const debug = findSection(file, "DBUG")?.modules ?? [];
  const [addresses, globals] = [addressesOf(code), globalNames(file)];
  const ranges: CodeRange[] = [];
  code.forEach(({ op, operands }, index) => {
    if (op !== "SETGLOBAL" && index < code.length - 1) return;
    const name = op === "SETGLOBAL" ? (globals.get(operands[0]) ?? `global ${operands[0]}`) : "end";
    ranges.push({ name, start: ranges.at(-1)?.end ?? 0, end: index + 1 });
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
      return splitModule(
        code,
        addresses,
        range,
        lists.map(({ values }) => [origin, values.at(0)]),
      );
    };
    return { ...range, listFunctions };
  });
}

/** A module jumps over its functions to its top level. */
function splitModule(
  code: Instruction[],
  addresses: Uint32Array,
  { start, end }: CodeRange,
  events: Events[],
): CodeRange[] {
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
  const definitions = events.flatMap(definitionsOf).sort(([a], [b]) => a - b);
  return starts.map((first, at) => {
    const next = starts.at(at + 1) ?? end;
    // An event may stand after a function's last instruction, and so at the start of the next.
    const place = bisect(definitions.length, (index) => definitions[index][0] <= addresses[first]);
    const near = definitions.slice(Math.max(0, place), place + 2);
    const own = near.findLast(
      ([address]) => address >= addresses[first] && address < addresses[next],
    );
    const name = names.get(first) ?? "";
    return { name: own && name.startsWith("function") ? own[1] : name, start: first, end: next };
  });
}

/** The addresses of the functions that an instruction makes closures of. */
function closuresOf({ op, operands }: Instruction, address: number): number[] {
  if (op === "CLOSURE") return [address + 2 + operands[1]];
  return op === "CLOSUREREC" ? operands.slice(1).map((offset) => address + 3 + offset) : [];
}

function definitionsOf([origin, list]: Events): [address: number, name: string][] {
  return (itemsOf(list ? peekValue(list, 1) : 0) ?? []).flatMap((event): [number, string][] => {
    const fields = fieldsOf(event) ?? [];
    const [position, name] = [fields[EventField.Position], textOf(fields[EventField.Definition])];
    return typeof position === "number" && name ? [[(origin + position) / WORD_SIZE, name]] : [];
  });
}
