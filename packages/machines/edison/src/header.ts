import type { Reader } from "@vm/binary";
import { EVENT_SIZE, PREAMBLE_SIZE, TABLE_ADDRESS } from "./envelope.js";
import type { EventHandler, Generation } from "./model.js";

/** An entry of the event table, as it is stored. */
export interface EventEntry extends Omit<EventHandler, "handler"> {
  address: number;
}

/** What comes between a program's CRC and its tokens. */
export interface Header {
  byteCount: number;
  wordCount: number;
  main: number;
  events: EventEntry[];
}

export const ORIGINAL_SPACES = { byteCount: 256, wordCount: 13 } as const;

/** Reads and checks it, and leaves the reader at the first token. */
export function readHeader(reader: Reader, generation: Generation): Header {
  const header = generation === "edpy" ? readEdPyHeader(reader) : readOriginalHeader(reader);
  const first = reader.offset - PREAMBLE_SIZE;
  const last = reader.end - PREAMBLE_SIZE;
  const check = (address: number, fieldAddress: number, path: string): void => {
    if (address >= first && address <= last) return;
    const reason = `the offset ${address} is outside the tokens, which lie from ${first} to ${last}`;
    reader.fail("invalid", reason, PREAMBLE_SIZE + fieldAddress, path);
  };
  check(header.main, TABLE_ADDRESS - 2, "main");
  for (const [index, { address }] of header.events.entries()) {
    check(address, TABLE_ADDRESS + EVENT_SIZE * index, `events[${index}].handler`);
  }
  return header;
}

function readEdPyHeader(reader: Reader): Header {
  const byteCount = reader.u8("byteCount");
  const wordCount = reader.u8("wordCount");
  const main = reader.u16("main");
  const events: EventEntry[] = [];
  while (reader.remaining >= 2 && reader.view.getUint16(reader.offset) !== 0) {
    if (reader.offset - PREAMBLE_SIZE >= main) {
      reader.fail(
        "invalid",
        `the table does not end with 00 00 before main, at offset ${main}`,
        undefined,
        "events",
      );
    }
    events.push(readEvent(reader, events.length));
  }
  reader.u16("endOfEvents");
  return { byteCount, wordCount, main, events };
}

function readOriginalHeader(reader: Reader): Header {
  const unused = reader.u8("unused");
  if (unused !== 0)
    reader.fail("invalid", `expected 0, found ${unused}`, reader.offset - 1, "unused");
  const tableOffset = reader.offset;
  const table = reader.u8("eventTable");
  const main = reader.u16("main");
  const events: EventEntry[] = [];
  // The table has no terminator: it ends where the first section starts.
  for (let end = main; table !== 0 && reader.offset - PREAMBLE_SIZE < end;) {
    const event = readEvent(reader, events.length);
    events.push(event);
    end = Math.min(end, event.address);
  }
  const expected = events.length > 0 ? TABLE_ADDRESS : 0;
  if (table !== expected) {
    reader.fail("invalid", `expected ${expected}, found ${table}`, tableOffset, "eventTable");
  }
  return { ...ORIGINAL_SPACES, main, events };
}

function readEvent(reader: Reader, index: number): EventEntry {
  return reader.field(`events[${index}]`, () => ({
    address: reader.u16("handler"),
    register: reader.u8("register"),
    mask: reader.u8("mask"),
    value: reader.u8("value"),
  }));
}
