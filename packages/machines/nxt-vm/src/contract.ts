import type { SourceMap } from "@vm/asm";
import type { Bytes, BytesLike } from "@vm/binary";
import type { ClockedMachine, ClockOptions, Engine, Fault, Host } from "@vm/machine";
import type { Firmware } from "@vm/nxt-rxe";
import type { ReleasedHost } from "./deprecated.js";

/** A virtual brick with a program running. {@link createMachine} returns one. */
export interface Brick extends ClockedMachine<Change> {
  /** The brick's Bluetooth name. */
  readonly name: string;
  /** Whether a Bluetooth search finds it. */
  readonly isVisible: boolean;
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
  /** The clock does not pass this millisecond. It can be raised, so that the run goes on. */
  timeLimit: number;
  /** The screen: a byte for each of 100 × 64 pixels, row by row from the top left. 1 is black. */
  screen(): Bytes;
  /**
   * A copy of the files in its flash memory, with what has been written to those that are open. A
   * system file is left out until it is exactly full, unless `unfinished` is set.
   */
  files(options?: { unfinished?: boolean }): Map<string, Bytes>;
  /** Takes a packet of LEGO's direct or system commands, as over Bluetooth, and returns the reply if any. */
  receive(packet: BytesLike): Bytes | undefined;
  /** Pairs it with a device in Bluetooth range. With a slot from 0 to 3, connects it there too. */
  meet(peer: Peer, slot?: number): void;
  /** Takes a master's call on slot 0, unless that is in use or Bluetooth is off. */
  accept(caller: Peer): boolean;
  /** Tells the brick that the device of this name has closed its connection. */
  hangUp(name: string): void;
  /** Whether a fault of this brick is at an instruction that only the enhanced firmware has. */
  needsEnhancedFirmware(fault: Fault): boolean;
  /** What each sensor senses and which buttons are down, as the script and `apply` have left them. */
  sensed(): Sensed;
  /** The clock, the motors, the sensors and the sound. */
  state(): BrickState;
}

/** What a brick can send packets to, such as another. By default it is visible and takes any call. */
export type Peer = Pick<Brick, "name" | "receive"> &
  Partial<Pick<Brick, "isVisible" | "accept" | "hangUp">>;

/** A brick's clock and devices as plain data. {@link Brick.state} returns it. */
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

/** What the world is doing to a brick. {@link Brick.sensed} returns it. */
export interface Sensed {
  /** Ports 1 to 4, as each kind of sensor would find them. */
  ports: Required<Pick<Change, "pressed" | "percent" | "distance" | "color">>[];
  /** The buttons that are down. */
  buttons: Button[];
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

/** A change in the power that is applied to a motor. */
export interface MotorEvent {
  /** Marks the event as a motor's. */
  type: "motor";
  /** Milliseconds since the program started. */
  time: number;
  /** The output port. */
  port: "A" | "B" | "C";
  /** The power from now on, from -100 to 100. */
  power: number;
  /** The degrees that the motor has turned so far. */
  degrees: number;
}

/** What a brick does to its world. After `screen`, {@link Brick.screen} has other pixels. */
export type BrickEvent =
  | SoundEvent
  | MotorEvent
  | { type: "screen"; time: number }
  | { type: "datalog"; time: number; message: Uint8Array };

/** A brick's outside world. */
export interface BrickHost extends Host<BrickEvent>, ReleasedHost {
  /**
   * Answers an I²C transaction on a port from 1 to 4. Undefined means that no device does.
   * Without it, every port has an ultrasonic sensor.
   */
  i2c?(port: number, request: Uint8Array, replyLength: number): Uint8Array | undefined;
  /** Takes what the brick sends on its RS-485 port, and returns what comes back, if anything. */
  rs485?(bytes: Uint8Array): Uint8Array | undefined;
}

/** How a brick starts. */
export interface MachineOptions extends ClockOptions<Change> {
  /** LEGO's firmware, or the enhanced one that `nbc -EF` needs. Default: `"standard"`. */
  firmware?: Firmware;
  /** The files in its flash memory. Default: none. */
  files?: Iterable<readonly [name: string, content: Uint8Array]>;
  /** How fast the program runs against the clock. Default: 100. */
  instructionsPerMillisecond?: number;
  /** The seed of its random numbers. Default: 1. */
  seed?: number;
  /** The brick's Bluetooth name, of at most 15 characters. Default: `"NXT"`. */
  name?: string;
  /**
   * By default a program is compiled once it has run long enough to repay that. `compiled` does it
   * at the start. Where WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** Labels and lines for a debugger. Default: the assembly's. */
  sourceMap?: SourceMap;
}
