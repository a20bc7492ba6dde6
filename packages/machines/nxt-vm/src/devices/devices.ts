import { Reader, type Writer } from "@vm/binary";
import { Canvas, SCREEN_HEIGHT, SCREEN_WIDTH, type Firmware } from "@vm/nxt-rxe";
import { Contact, remember } from "../bluetooth/links.js";
import { BRICK_NAME, NAME_SIZE } from "../bluetooth/tables.js";
import type { MachineOptions, Change, Peer, ScriptedChange, Sensed } from "../contract.js";
import type { Outside } from "../outside.js";
import { Events } from "./events.js";
import { Flash, nameField } from "./flash.js";
import { Inputs } from "./inputs.js";
import { BATTERY, ENHANCED_SIZES, IoMap, MODULES, SLEEP_MINUTES, VOLUME } from "./io-map.js";
import type { Field, ModuleName } from "./io-map.js";
import { Motors } from "./motors.js";
import { refreshPins } from "./pins.js";
import { BUTTONS, checkScript } from "./script.js";
import { refreshDataModes, resetSerial } from "./serial.js";
import { SOUND, Speaker } from "./speaker.js";
import { initialMiscellany, readVersion1, STATE, type Miscellany } from "./state.js";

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
const DISPLAY_FLAGS: Field = [117, 1];
const CONTRAST: Field = [1719, 1];
/** A snapshot leaves out the pool in the Command module's map, which is not modelled. */
const STORED_SIZE = 2048;

/** What the devices need of the brick that they are in. */
export interface Chassis {
  /** The brick as other devices see it. */
  peer: Peer;
  /** The program's time. */
  clock(): number;
  /** Takes one of LEGO's packets, and returns the reply if it asks for one. */
  answer(packet: Uint8Array): Uint8Array | undefined;
  /** Ends the program. */
  abort(): void;
}

/**
 * Everything of a brick but its program. It catches up with the clock only when it is used, or when
 * an event is due.
 */
export class Devices {
  readonly firmware: Firmware;
  readonly maps: Record<ModuleName, IoMap>;
  readonly motors: Motors;
  readonly inputs: Inputs;
  readonly canvas: Canvas;
  readonly flash: Flash;
  readonly speaker: Speaker;
  readonly events: Events;
  readonly script: ScriptedChange[];
  /** The devices in Bluetooth range, by name. */
  readonly peers = new Map<string, Peer>();
  rest: Miscellany;
  /** Whether anything has used the devices. The run loop clears it, and then calls {@link report}. */
  isUsed = false;
  /** No motor changes its power before this time. */
  #steadyUntil = 0;

  constructor(
    readonly outside: Outside,
    { files = [], script = [], firmware = "standard", seed }: MachineOptions & { seed: number },
    readonly brick: Chassis,
  ) {
    const sizes = firmware === "enhanced" ? ENHANCED_SIZES : {};
    this.firmware = firmware;
    this.maps = Object.fromEntries(
      Object.entries(MODULES).map(([name, [, size, stride]]) => [
        name,
        new IoMap(sizes[name] ?? size, stride),
      ]),
    ) as Record<ModuleName, IoMap>;
    const { Display, Sound, Ui, Comm, Output, Input } = this.maps;
    this.motors = new Motors(Output);
    this.inputs = new Inputs(Input);
    const bands = Display.bytes.subarray(SCREEN, SCREEN + (SCREEN_WIDTH * SCREEN_HEIGHT) / 8);
    this.canvas = new Canvas(SCREEN_WIDTH, SCREEN_HEIGHT, bands);
    this.canvas.firmware = firmware;
    this.flash = new Flash(files);
    this.events = new Events(outside, this.motors, bands);
    this.speaker = new Speaker(Sound, this.flash, this.events);
    this.script = checkScript(script);
    this.rest = { ...initialMiscellany(seed), calibrations: calibrationsIn(this.flash) };
    Ui.set(BATTERY, 9000);
    Ui.set(SLEEP_MINUTES, 10);
    Ui.set(VOLUME, 3);
    Sound.set(SOUND.volume, 3);
    Display.set(DISPLAY_FLAGS, 3);
    if (firmware === "enhanced") Display.set(CONTRAST, 90);
    Comm.bytes.set(nameField(brick.peer.name, NAME_SIZE), BRICK_NAME);
    resetSerial(this);
  }

  /** When {@link report} has to be called next, even if nothing uses the devices until then. */
  get dueAt(): number {
    return this.events.areHeard ? this.#steadyUntil : Infinity;
  }

  /** Brings everything up to the program's time. It never calls the host. */
  now(): this {
    const time = this.brick.clock();
    this.#catchUp(time);
    // The motors act on whatever the caller writes once this millisecond is over.
    this.#steadyUntil = time + 1;
    this.isUsed = true;
    return this;
  }

  /** Gives the host all events up to the program's time. */
  report(): void {
    const time = this.brick.clock();
    if (time >= this.dueAt) {
      this.#catchUp(time);
      this.#steadyUntil = time + this.motors.steadyTime();
    }
    this.events.deliver();
  }

  apply(change: Change): void {
    const { sensor, button, pressed, pins } = change;
    if (sensor !== undefined) this.inputs.apply(sensor - 1, change);
    if (sensor !== undefined && pins !== undefined) this.rest.pins[sensor - 1].sensed = pins;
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

  sensed(): Sensed {
    const { bytes } = this.maps.Button;
    const buttons = BUTTONS.filter((_, index) => bytes[BUTTON_STATES + index] >= IS_DOWN);
    return { ports: this.inputs.sensed(), buttons };
  }

  write(writer: Writer): void {
    const { rest, flash, motors, inputs, speaker } = this.now();
    const parts = { motors: motors.motors, sensors: inputs.sensors, soundEnd: speaker.end };
    STATE.write(writer, { rest, flash: flash.state, parts });
    for (const { bytes } of Object.values(this.maps)) writer.bytes(bytes.subarray(0, STORED_SIZE));
  }

  read(reader: Reader, version: number): () => void {
    const { rest, flash, parts } = version === 1 ? readVersion1(reader) : STATE.read(reader);
    const maps = Object.entries(this.maps).map(([name, { bytes }]) => {
      // Version 1 has the standard firmware's sizes, whichever firmware it is of.
      const size = version === 1 ? MODULES[name as ModuleName][1] : bytes.length;
      return { bytes, image: reader.bytes(Math.min(size, STORED_SIZE)) };
    });
    return () => {
      this.rest = rest;
      this.flash.state = flash;
      this.motors.motors = parts.motors;
      this.inputs.sensors = parts.sensors;
      this.speaker.end = parts.soundEnd;
      for (const { bytes, image } of maps) bytes.fill(0).set(image);
      this.events.reset();
      this.#steadyUntil = rest.time + 1;
      if (version > 1) return;
      resetSerial(this);
      for (const name of this.peers.keys()) remember(this, name, Contact.Known);
    };
  }

  #catchUp(time: number): void {
    const { rest, script } = this;
    for (; (script.at(rest.scriptIndex)?.time ?? Infinity) <= time; rest.scriptIndex++) {
      this.#advanceTo(script[rest.scriptIndex].time);
      this.apply(script[rest.scriptIndex]);
    }
    this.#advanceTo(time);
  }

  #advanceTo(time: number): void {
    const start = this.rest.time;
    if (time <= start) return;
    this.rest.time = time;
    this.motors.advance(time - start, (elapsed) => this.events.checkMotors(start + elapsed));
    this.inputs.refresh();
    refreshPins(this);
    refreshDataModes(this);
    this.speaker.update(time);
  }
}

/** A `.cal` file has a sensor's least and greatest readings. One of another size counts as zeros. */
function calibrationsIn(flash: Flash): Miscellany["calibrations"] {
  return flash.list("*.cal").map((file) => {
    const bytes = flash.content(file);
    const reader = new Reader(bytes?.length === 4 ? bytes : new Uint8Array(4), {
      littleEndian: true,
    });
    return { name: file.slice(0, -".cal".length), min: reader.i16(), max: reader.i16() };
  });
}
