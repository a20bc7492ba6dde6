import { DEVICES, formatRegister, registersOf, type Register } from "../registers.js";
import type { Size } from "../tokens.js";
import type { Side, Sound, Stimulus } from "./activity.js";
import { Beeper } from "./beeper.js";
import { SLOTS_PER_TICK, type Board } from "./board.js";
import { raise } from "./faults.js";
import { Indexer } from "./indexer.js";
import { InfraredReceiver, InfraredTransmitter, type Obstacle } from "./infrared.js";
import { Keypad } from "./keypad.js";
import { Led, LineTracker } from "./lights.js";
import type { Module } from "./module.js";
import { Motor, type MotorState } from "./motor.js";
import { Timers } from "./timers.js";

/** The robot's devices and surroundings, as plain data. */
export interface RobotState {
  /** Whether each LED is on. */
  leds: Record<Side | "tracker", boolean>;
  /** What each motor does. */
  motors: Record<Side, MotorState>;
  /** What the beeper plays, with the time that is left of it. */
  sound: Sound | null;
  /** Whether obstacle detection is on. */
  beam: boolean;
  /** Where an obstacle is. */
  obstacle: Obstacle;
  /** Whether the tracker is over a line. */
  isOverLine: boolean;
  /** The light at each sensor, from 0 to 1023. */
  light: Record<Side | "tracker", number>;
}

const LAYOUT = /* @__PURE__ */ mapRegisters();

/** The register at each address. One of 32 bits counts as two of 16. */
function mapRegisters(): (Register | undefined)[] {
  const layout = Array.from<Register | undefined>({ length: 256 });
  for (const { type, module } of DEVICES) {
    for (const register of Object.values(registersOf(type))) {
      const [offset, size] = register;
      const address = (module << 4) | offset;
      layout[address] = size === 4 ? [offset, 2] : register;
      if (size === 4) layout[address + 2] = [offset + 2, 2];
    }
  }
  return layout;
}

/** The size of the register at an address, which must exist. */
export function sizeOfRegister(address: number): Size {
  const register =
    LAYOUT[address] ?? raise("OutOfRange", `there is no register ${formatRegister(address)}`);
  return register[1] === 1 ? 1 : 2;
}

/** Raises the error, if any, that an access to a register deserves. */
export function checkAccess(address: number, size: Size, isWrite: boolean): void {
  const actual = sizeOfRegister(address);
  if (isWrite && LAYOUT[address]?.[2])
    raise("WriteToReadOnly", `${formatRegister(address)} is read-only`);
  if (actual !== size) {
    raise("SizeMismatch", `${formatRegister(address)} has ${8 * actual} bits, not ${8 * size}`);
  }
}

/** Every module but the processor. They run only when something needs them to be current. */
export class Robot {
  readonly modules: Module[];
  readonly indexer: Indexer;
  readonly timers: Timers;
  #hasSeenClock = false;
  readonly #byNumber: Module[] = [];
  readonly #timed: Module[];
  readonly #lights: Record<Side, Led> & { tracker: LineTracker };
  readonly #motors: Record<Side, Motor>;
  readonly #receiver: InfraredReceiver;
  readonly #beeper: Beeper;
  readonly #keypad: Keypad;

  constructor(
    private readonly board: Board,
    seed: number,
  ) {
    this.#lights = {
      tracker: new LineTracker(board, 0, "tracker"),
      right: new Led(board, 1, "right"),
      left: new Led(board, 11, "left"),
    };
    this.#motors = { left: new Motor(board, 8, "left"), right: new Motor(board, 3, "right") };
    this.#receiver = new InfraredReceiver(board, 5);
    this.#beeper = new Beeper(board, 6);
    this.indexer = new Indexer(board, 12);
    this.#keypad = new Keypad(board, 13, seed);
    this.timers = new Timers(board, 14);
    this.#timed = [...Object.values(this.#motors), this.#receiver, this.#beeper, this.timers];
    const transmitter = new InfraredTransmitter(board, 7, this.#receiver);
    const others = [...Object.values(this.#lights), transmitter, this.indexer, this.#keypad];
    this.modules = [...this.#timed, ...others];
    for (const module of this.modules) this.#byNumber[module.number] = module;
  }

  /** Reads a register that exists. */
  read(address: number, size: Size): number {
    const module = this.#reach(address, false);
    return size === 1 ? this.board.registers[address] : module.word(address & 0xf);
  }

  /** Writes a register that exists. */
  write(address: number, size: Size, value: number): void {
    this.catchUp();
    const module = this.#reach(address, true);
    const offset = address & 0xf;
    const previous = size === 1 ? module.registers[offset] : module.word(offset);
    if (size === 1) module.registers[offset] = value;
    else module.setWord(offset, value);
    module.written?.(offset, previous);
  }

  /** One byte of the registers, for an event's condition. It may be either half of a word. */
  peek(address: number): number {
    const start = LAYOUT[address] || LAYOUT[address - 1]?.[1] !== 2 ? address : address - 1;
    if (LAYOUT[start]?.[1] === 2) this.#reach(start, false);
    return this.board.registers[address];
  }

  /** Whether anything that changes from tick to tick has been used since {@link forgetClock}. */
  hasSeenClock(): boolean {
    return this.#hasSeenClock;
  }

  forgetClock(): void {
    this.#hasSeenClock = false;
  }

  systemTime(): number {
    this.#seeClock();
    return this.timers.systemTime;
  }

  /** Runs the modules up to the present, which is never past {@link deadline}. */
  catchUp(): void {
    const { board } = this;
    if (board.now < (board.tick + 1) * SLOTS_PER_TICK) return;
    const ticks = Math.floor(board.now / SLOTS_PER_TICK) - board.tick;
    board.tick += ticks;
    for (const module of this.#timed) module.advance?.(ticks);
  }

  /** When a module next does something of its own accord. */
  deadline(): number {
    let ticks = Infinity;
    for (const module of this.#timed) ticks = Math.min(ticks, module.ticksLeft?.() ?? Infinity);
    return (this.board.tick + Math.max(1, ticks)) * SLOTS_PER_TICK;
  }

  sense(stimulus: Stimulus): void {
    this.board.emit({ type: "input", stimulus: { ...stimulus } });
    switch (stimulus.type) {
      case "clap":
        return this.#beeper.clap();
      case "button":
        return this.#keypad.press(stimulus.button);
      case "ir":
        return this.#receiver.receive(stimulus.character);
      case "remote":
        return this.#receiver.match(stimulus.code);
      case "strain":
        return this.#motors[stimulus.side].strain();
      case "line":
        this.#lights.tracker.isOverLine = stimulus.isOver;
        return;
      case "light":
        this.#lights[stimulus.sensor].level = stimulus.level;
        return;
      case "obstacle":
        this.#receiver.obstacle = stimulus.where;
    }
  }

  state(): RobotState {
    const { left, right, tracker } = this.#lights;
    return {
      leds: { left: left.isOn, right: right.isOn, tracker: tracker.isOn },
      motors: { left: this.#motors.left.state(), right: this.#motors.right.state() },
      sound: this.#beeper.state(),
      beam: this.#receiver.hasBeam,
      obstacle: this.#receiver.obstacle,
      isOverLine: tracker.isOverLine,
      light: { left: left.level, right: right.level, tracker: tracker.level },
    };
  }

  #reach(address: number, isWrite: boolean): Module {
    const module = this.#byNumber[address >> 4];
    if (module.isCounting?.(address & 0xf)) this.#seeClock();
    module.refresh?.(address & 0xf, isWrite);
    return module;
  }

  #seeClock(): void {
    this.#hasSeenClock = true;
    this.catchUp();
  }
}
