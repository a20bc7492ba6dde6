import { bisect } from "@vm/binary";
import { fieldsOf, itemsOf, peekValue, textOf } from "@vm/caml-marshal";
import type { Marshaled, Value } from "@vm/caml-marshal";
import { WORD_SIZE } from "./code.js";

/** A list of debugging events, and the byte of the code that their positions count from. */
export type EventList = [origin: number, list: Marshaled | undefined];

/** A place in the code that the compiler has tied to its source. */
export interface DebugEvent {
  /** The address of the instruction that follows it. */
  address: number;
  /** The definition that it is in, from OCaml 4.11. */
  definition?: string;
  /** Whether a function begins with it. */
  isEntry: boolean;
  /** Where its expression begins. Code that the compiler has made up has no such place. */
  source?: { file: string; line: number };
}

/** The purpose `Event_function`. Before OCaml 4.11 it is in the place of the definition. */
const ENTRY = 0;

/**
 * The events of some lists, by address. With a `depth` of 1, a list that is still unbuilt takes
 * far less memory, and gives no sources.
 */
export function readEvents(lists: EventList[], depth = Infinity): DebugEvent[] {
  const events: DebugEvent[] = [];
  for (const [origin, list] of lists) {
    // The compiler lists the last event first.
    for (const event of (itemsOf(list ? peekValue(list, depth) : 0) ?? []).reverse()) {
      const [position, , location, , name, purpose] = fieldsOf(event) ?? [];
      if (typeof position !== "number") continue;
      const definition = textOf(name);
      events.push({
        address: (origin + position) / WORD_SIZE,
        definition: definition === "??" || definition === "" ? undefined : definition,
        isEntry: (definition === undefined ? name : purpose) === ENTRY,
        source: startOf(location),
      });
    }
  }
  return events.sort((a, b) => a.address - b.address);
}

/** The events from one address up to another. */
export function eventsBetween(events: DebugEvent[], start: number, end: number): DebugEvent[] {
  const firstFrom = (address: number): number =>
    1 + bisect(events.length, (at) => events[at].address < address);
  return events.slice(firstFrom(start), firstFrom(end));
}

function startOf(location: Value | undefined): DebugEvent["source"] {
  const [name, line] = fieldsOf(fieldsOf(location)?.at(0)) ?? [];
  const file = textOf(name);
  const isReal = file && file !== "_none_" && typeof line === "number" && line > 0;
  return isReal ? { file, line } : undefined;
}
