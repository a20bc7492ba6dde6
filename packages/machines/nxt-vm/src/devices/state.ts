import type { Reader } from "@vm/binary";
import { stored, type StateCodec, type StateOf } from "@vm/machine";
import { FLASH, FLASH_1 } from "./flash-state.js";
import { INPUT_COUNT, SENSOR } from "./inputs.js";
import { MOTOR, OUTPUT_COUNT } from "./motors.js";
import { BUTTONS } from "./script.js";

export const QUEUE_COUNT = 20;
export const SLOT_COUNT = 4;
export const CONTACT_COUNT = 30;

const exactly = <Item>(count: number, item: StateCodec<Item>): StateCodec<Item[]> =>
  stored.list(item, count, count);
const repeat = <Item>(length: number, make: () => Item): Item[] => Array.from({ length }, make);

const SINCE_VERSION_1 = stored.record({
  time: stored.integer(),
  scriptIndex: stored.integer(),
  hasDrawn: stored.boolean,
  seed: stored.integer(1, 2 ** 31 - 2),
  lastSeed: stored.integer(1, 2 ** 31 - 2),
  pressedAt: exactly(BUTTONS.length, stored.number),
  semaphores: stored.bytes(2),
  calibrations: stored.list(
    stored.record({ name: stored.text, min: stored.number, max: stored.number }),
  ),
  mailboxes: exactly(QUEUE_COUNT, stored.list(stored.bytes())),
  /** The name of the device on each Bluetooth slot. */
  slots: exactly(SLOT_COUNT, stored.optional(stored.text)),
  isBluetoothOn: stored.boolean,
  lastReply: stored.bytes(),
  /** When each port's I²C transaction ends, and what it brings: nothing if no device answers. */
  buses: exactly(
    INPUT_COUNT,
    stored.record({ end: stored.number, reply: stored.optional(stored.bytes()) }),
  ),
});

const SINCE_VERSION_2 = stored.record({
  /** The Bluetooth devices that it has paired with or found. */
  contacts: exactly(
    CONTACT_COUNT,
    stored.optional(stored.record({ name: stored.text, status: stored.integer(0, 0xff) })),
  ),
  isVisible: stored.boolean,
  /** The slot that data flows on. */
  stream: stored.optional(stored.integer(0, SLOT_COUNT - 1)),
  /** The one search among the firmware's modules, and the next module for it to look at. */
  moduleSearch: stored.record({
    isOpen: stored.boolean,
    pattern: stored.text,
    next: stored.integer(),
  }),
  /** Each port's digital pins: those that the brick drives, their levels, and the sensor's levels. */
  pins: exactly(
    INPUT_COUNT,
    stored.record({
      outputs: stored.integer(0, 3),
      levels: stored.integer(0, 3),
      sensed: stored.integer(0, 3),
    }),
  ),
  /** The time that a computer gave for the data log, and the tick at which it did. */
  sync: exactly(2, stored.integer()),
});

/** What no module of its own keeps. */
export type Miscellany = StateOf<typeof SINCE_VERSION_1> & StateOf<typeof SINCE_VERSION_2>;

export function initialMiscellany(seed: number): Miscellany {
  return {
    time: 0,
    scriptIndex: 0,
    hasDrawn: false,
    seed,
    lastSeed: seed,
    pressedAt: BUTTONS.map(() => 0),
    semaphores: new Uint8Array(2),
    calibrations: [],
    mailboxes: repeat(QUEUE_COUNT, () => []),
    slots: repeat(SLOT_COUNT, () => undefined),
    isBluetoothOn: true,
    lastReply: new Uint8Array(),
    buses: repeat(INPUT_COUNT, () => ({ end: 0, reply: new Uint8Array() })),
    contacts: repeat(CONTACT_COUNT, () => undefined),
    isVisible: true,
    stream: undefined,
    moduleSearch: { isOpen: false, pattern: "", next: 0 },
    pins: repeat(INPUT_COUNT, () => ({ outputs: 0, levels: 0, sensed: 0 })),
    sync: [0, 0],
  };
}

const PARTS = stored.record({
  motors: exactly(OUTPUT_COUNT, MOTOR),
  sensors: exactly(INPUT_COUNT, SENSOR),
  soundEnd: stored.number,
});

/** Everything of the devices but their maps. */
export const STATE = stored.record({
  rest: {
    write(writer, rest) {
      SINCE_VERSION_1.write(writer, rest);
      SINCE_VERSION_2.write(writer, rest);
    },
    read: (reader) => ({ ...SINCE_VERSION_1.read(reader), ...SINCE_VERSION_2.read(reader) }),
  } satisfies StateCodec<Miscellany>,
  flash: FLASH,
  parts: PARTS,
});

export function readVersion1(reader: Reader): StateOf<typeof STATE> {
  return {
    rest: { ...initialMiscellany(1), ...reader.field("rest", () => SINCE_VERSION_1.read(reader)) },
    flash: reader.field("flash", () => FLASH_1.read(reader)),
    parts: PARTS.read(reader),
  };
}
