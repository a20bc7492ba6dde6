import type { Reader, Writer } from "@vm/binary";
import { stored, type StateOf } from "@vm/machine";
import { Canvas, SCREEN_HEIGHT, SCREEN_WIDTH } from "@vm/nxt-rxe";
import { bytesOf } from "../code/context.js";
import type { BrickHost, MachineOptions, Change, Peer, ScriptedChange } from "../contract.js";
import { FLASH, Flash } from "./flash.js";
import { INPUT_COUNT, Inputs, SENSOR } from "./inputs.js";
import { IoMap, MODULES, type Field, type ModuleName } from "./io-map.js";
import { MOTOR, Motors, OUTPUT_COUNT } from "./motors.js";
import { BUTTONS, checkScript } from "./script.js";
import { Speaker } from "./speaker.js";

export const QUEUE_COUNT = 20;
export const SLOT_COUNT = 4;
export const BATTERY: Field = [4, 2];
export const SLEEP_MINUTES: Field = [33, 1];
export const BUTTON = {
  presses: [0, 1],
  longPresses: [1, 1],
  shortReleases: [2, 1],
  longReleases: [3, 1],
  releases: [4, 1],
} as const satisfies Record<string, Field>;
export const BUTTON_STATES = 32;

const IS_DOWN = 0x80;
const LONG_PRESS = 2000;
const SCREEN = 119;
const BRICK_NAME = 1126;
const TICK: Field = [20, 4];
const FREE_FLASH: Field = [4, 4];
const VOLUME: Field = [36, 1];
const DISPLAY_FLAGS: Field = [117, 1];
/** A snapshot leaves out the pool in the Command module's map, which is not modelled. */
const STORED_SIZE = 2048;

const exactly = <Item>(count: number, item: stored.StateCodec<Item>): stored.StateCodec<Item[]> =>
  stored.list(item, count, count);

/** What no module of its own keeps. */
const MISCELLANY = stored.record({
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

const STATE = stored.record({
  rest: MISCELLANY,
  flash: FLASH,
  motors: exactly(OUTPUT_COUNT, MOTOR),
  sensors: exactly(INPUT_COUNT, SENSOR),
  soundEnd: stored.number,
});

/** Everything of a brick but its program. It catches up with the clock only when it is looked at. */
export class Devices {
  readonly maps = Object.fromEntries(
    Object.entries(MODULES).map(([name, [, size, stride]]) => [name, new IoMap(size, stride)]),
  ) as Record<ModuleName, IoMap>;
  readonly motors = new Motors(this.maps.Output);
  readonly inputs = new Inputs(this.maps.Input);
  readonly canvas: Canvas;
  readonly flash: Flash;
  readonly speaker: Speaker;
  readonly script: ScriptedChange[];
  /** The devices in Bluetooth range, by name. */
  readonly peers = new Map<string, Peer>();
  rest: StateOf<typeof MISCELLANY>;

  constructor(
    readonly host: BrickHost,
    { files = [], script = [], name, seed }: MachineOptions & { name: string; seed: number },
    private readonly clock: () => number,
  ) {
    const { Display, Sound, Ui, Comm } = this.maps;
    const bands = Display.bytes.subarray(SCREEN, SCREEN + (SCREEN_WIDTH * SCREEN_HEIGHT) / 8);
    this.canvas = new Canvas(SCREEN_WIDTH, SCREEN_HEIGHT, bands);
    this.flash = new Flash(files);
    this.speaker = new Speaker(Sound, this.flash, host);
    this.script = checkScript(script);
    this.rest = {
      time: 0,
      scriptIndex: 0,
      hasDrawn: false,
      seed,
      lastSeed: seed,
      pressedAt: BUTTONS.map(() => 0),
      semaphores: new Uint8Array(2),
      calibrations: [],
      mailboxes: Array.from({ length: QUEUE_COUNT }, () => []),
      slots: Array.from({ length: SLOT_COUNT }, () => undefined),
      isBluetoothOn: true,
      lastReply: new Uint8Array(),
      buses: Array.from({ length: INPUT_COUNT }, () => ({ end: 0, reply: new Uint8Array() })),
    };
    Ui.set(BATTERY, 9000);
    Ui.set(SLEEP_MINUTES, 10);
    Ui.set(VOLUME, 3);
    Display.set(DISPLAY_FLAGS, 3);
    Comm.bytes.set(bytesOf(name.slice(0, 15)), BRICK_NAME);
  }

  /** Brings everything up to the program's time. */
  now(): this {
    const time = this.clock();
    const { rest, script } = this;
    for (; (script.at(rest.scriptIndex)?.time ?? Infinity) <= time; rest.scriptIndex++) {
      this.#advanceTo(script[rest.scriptIndex].time);
      this.apply(script[rest.scriptIndex]);
    }
    this.#advanceTo(time);
    return this;
  }

  /** A module's map, with the fields that only mirror something else filled in. */
  mapOf(name: ModuleName): IoMap {
    this.maps.Command.set(TICK, this.rest.time);
    this.maps.Loader.set(FREE_FLASH, this.flash.free);
    return this.maps[name];
  }

  apply(change: Change): void {
    const { sensor, button, pressed } = change;
    if (sensor !== undefined) this.inputs.apply(sensor - 1, change);
    if (button === undefined) return;
    const { Button } = this.maps;
    const { time, pressedAt } = this.rest;
    const index = BUTTONS.indexOf(button);
    if (Button.bytes[BUTTON_STATES + index] >= IS_DOWN === pressed) return;
    Button.bytes[BUTTON_STATES + index] = pressed ? IS_DOWN : 0;
    const isLong = time - pressedAt[index] >= LONG_PRESS;
    const released = isLong ? [BUTTON.longPresses, BUTTON.longReleases] : [BUTTON.shortReleases];
    for (const counter of pressed ? [BUTTON.presses] : [BUTTON.releases, ...released])
      Button.add(counter, 1, index);
    pressedAt[index] = time;
  }

  write(writer: Writer): void {
    const { rest, flash, motors, inputs, speaker } = this.now();
    const parts = { motors: motors.motors, sensors: inputs.sensors, soundEnd: speaker.end };
    STATE.write(writer, { rest, flash: flash.state, ...parts });
    for (const { bytes } of Object.values(this.maps)) writer.bytes(bytes.subarray(0, STORED_SIZE));
  }

  read(reader: Reader): () => void {
    const state = STATE.read(reader);
    const maps = Object.values(this.maps);
    const images = maps.map(({ bytes }) => reader.bytes(Math.min(bytes.length, STORED_SIZE)));
    return () => {
      this.rest = state.rest;
      this.flash.state = state.flash;
      this.motors.motors = state.motors;
      this.inputs.sensors = state.sensors;
      this.speaker.end = state.soundEnd;
      maps.forEach(({ bytes }, index) => bytes.fill(0).set(images[index]));
    };
  }

  #advanceTo(time: number): void {
    const elapsed = time - this.rest.time;
    if (elapsed <= 0) return;
    this.rest.time = time;
    this.motors.advance(elapsed);
    this.inputs.refresh();
    this.speaker.update(time);
  }
}
