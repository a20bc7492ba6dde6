import type { SourceMap } from "@vm/asm";
import type { Host, Machine, Stop } from "@vm/machine";
import type { Firmware } from "@vm/nxt-rxe";

/** A virtual brick with a program running. {@link createMachine} returns one. */
export interface Brick extends Machine {
  /** Its Bluetooth name. */
  readonly name: string;
  /** Whether a Bluetooth search finds it. */
  readonly isVisible: boolean;
  /** Virtual milliseconds since the program started. */
  readonly time: number;
  /** Runs until the clock shows `time`, and then stops as `waiting`. */
  runUntil(time: number, budget?: number): Stop;
  /** Changes a sensor or a button now. */
  apply(change: Change): void;
  /** The screen: a byte for each of 100 × 64 pixels, row by row from the top left. 1 is black. */
  screen(): Uint8Array;
  /** A copy of the files in its flash memory. */
  files(): Map<string, Uint8Array>;
  /** Takes a packet of LEGO's direct or system commands, as over Bluetooth, and returns the reply if any. */
  receive(packet: Uint8Array): Uint8Array | undefined;
  /** Pairs it with a device in Bluetooth range. With a slot from 0 to 3, connects it there too. */
  meet(peer: Peer, slot?: number): void;
  /** Takes a master's call on slot 0, unless that is in use or Bluetooth is off. */
  accept(caller: Peer): boolean;
  /** Is told that the device of this name has closed its connection. */
  hangUp(name: string): void;
  /** The clock, the motors, the sensors and the sound. */
  state(): BrickState;
}

/** What a brick can send packets to, such as another. By default it is visible and takes any call. */
export type Peer = Pick<Brick, "name" | "receive"> &
  Partial<Pick<Brick, "isVisible" | "accept" | "hangUp">>;

/** What `state()` gives. */
export interface BrickState extends Record<string, unknown> {
  /** Virtual milliseconds since the program started. */
  time: number;
  /** The bytes of the pool that are in use. */
  poolUsed: number;
  /** Whether the program has taken the screen over. */
  hasDrawn: boolean;
  /** Ports A to C: the power that is applied, and the degrees turned since the start. */
  motors: { power: number; degrees: number }[];
  /** Ports 1 to 4: how the program has set each up, its scaled value, and its two pins. */
  sensors: { type: number; mode: number; value: number; pins: number }[];
  /** Whether a sound is playing. */
  isSounding: boolean;
}

/** The four buttons. `exit` ends the program. */
export type Button = "exit" | "right" | "left" | "enter";

/** A change in what a sensor senses, or in a button. */
export interface Change {
  /** The input port, from 1 to 4. */
  sensor?: number;
  /** The button. */
  button?: Button;
  /** Whether the button or the touch sensor is down. */
  pressed?: boolean;
  /** The converter's reading, from 0 to 1023. */
  raw?: number;
  /** How bright or loud it is, from 0 to 100. */
  percent?: number;
  /** Centimetres to the nearest thing, from 0 to 255. */
  distance?: number;
  /** 1 black, 2 blue, 3 green, 4 yellow, 5 red or 6 white. */
  color?: number;
  /** The temperature, from -20 to 70. */
  celsius?: number;
  /** Sixteenths of a turn that the rotation sensor moves by. */
  turn?: number;
  /** The levels that a custom sensor puts on the two digital pins, in bits 0 and 1. */
  pins?: number;
}

/** A {@link Change} at a time. */
export interface ScriptedChange extends Change {
  /** Milliseconds since the program started. */
  time: number;
}

/** The start or the early end of a sound. */
export type SoundEvent = { time: number } & (
  | { type: "tone"; frequency: number; duration: number; volume: number; loops: boolean }
  | { type: "file"; name: string; volume: number; loops: boolean }
  | { type: "stop" }
);

/** A brick's outside world. */
export interface BrickHost extends Host {
  /** Is told of each sound. */
  sound?(event: SoundEvent): void;
  /**
   * Answers an I²C transaction on a port from 1 to 4. Undefined means that no device does.
   * Without it, every port has an ultrasonic sensor.
   */
  i2c?(port: number, request: Uint8Array, replyLength: number): Uint8Array | undefined;
  /** Takes what the brick sends on its RS-485 port, and returns what comes back, if anything. */
  rs485?(bytes: Uint8Array): Uint8Array | undefined;
  /** Takes what the program logs. */
  datalog?(message: Uint8Array): void;
}

/** How a brick starts. */
export interface MachineOptions {
  /** Default: `"standard"`. */
  firmware?: Firmware;
  /** The files in its flash memory. Default: none. */
  files?: Iterable<readonly [name: string, content: Uint8Array]>;
  /** What happens to its sensors and buttons. Default: nothing. */
  script?: readonly ScriptedChange[];
  /** The time in milliseconds at which `run` stops as `waiting`. Default: never. */
  timeLimit?: number;
  /** How fast the program runs against the clock. Default: 100. */
  instructionsPerMillisecond?: number;
  /** The seed of its random numbers. Default: 1. */
  seed?: number;
  /** Its Bluetooth name. Default: `"NXT"`. */
  name?: string;
  /** Labels and lines for a debugger. */
  sourceMap?: SourceMap;
}
