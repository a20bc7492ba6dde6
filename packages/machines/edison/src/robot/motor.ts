import type { Motion, Side } from "./activity.js";
import type { Board } from "./board.js";
import { Module } from "./module.js";

/** A motor as plain data. */
export interface MotorState {
  /** What it does. */
  motion: Motion;
  /** From 1 to 10 while it turns, and otherwise 0. */
  speed: number;
  /** The centimetres still to go, if it is driving a set distance. */
  distance?: number;
  /** The centimetres that its wheel has covered, forward less backward. */
  travelled: number;
}

enum Offset {
  Status = 0,
  Control = 1,
  Distance = 2,
}

const STRAINED = 0x01;
const ARRIVED = 0x02;
/** The motion for each value of the control register's top two bits. The specification swaps 1 and 2. */
const MOTIONS: Motion[] = ["coast", "backward", "forward", "brake"];
const BRAKE = 0xc0;
const USES_DISTANCE = 0x20;
const RUNS_ON = 0x10;
const SPEED_MASK = 0x0f;
const FULL_SPEED = 10;
/** Each step of speed covers a quarter of a millimetre in a tick, which makes 25 cm/s the most. */
const QUARTERS_PER_CM = 40;
/** The quarter millimetres in one unit of the distance register. */
const UNIT = { edpy: 5, original: 10 };

export class Motor extends Module {
  /** Both in quarter millimetres: all that it has covered, and the part of the current unit. */
  override readonly hidden = { travelled: 0, progress: 0 };
  readonly #unit: number;

  constructor(
    board: Board,
    number: number,
    private readonly side: Side,
  ) {
    super(board, number);
    this.#unit = UNIT[board.generation];
  }

  state(): MotorState {
    const travelled = this.hidden.travelled / QUARTERS_PER_CM;
    return { ...this.#drive(this.#control, this.#distance), travelled };
  }

  strain(): void {
    this.registers[Offset.Status] |= STRAINED;
  }

  override isCounting(offset: number): boolean {
    return offset === Offset.Distance && counts(this.#control, this.#distance);
  }

  override written(offset: number, previous: number): void {
    if (offset === Offset.Control) this.#report(previous, this.#distance);
    if (offset !== Offset.Distance) return;
    if (this.#distance !== previous) this.hidden.progress = 0;
    if (this.#distance === 0) this.#arrive(previous);
    else this.#report(this.#control, previous);
  }

  override ticksLeft(): number {
    if (!this.isCounting(Offset.Distance)) return Infinity;
    const left = this.#distance * this.#unit - this.hidden.progress;
    return Math.ceil(left / speedOf(this.#control, this.#distance));
  }

  override advance(ticks: number): void {
    const { hidden } = this;
    const [control, distance] = [this.#control, this.#distance];
    let covered = ticks * speedOf(control, distance);
    if (counts(control, distance)) {
      const left = distance * this.#unit - hidden.progress;
      const done = hidden.progress + Math.min(covered, left);
      if (!(control & RUNS_ON)) covered = Math.min(covered, left);
      hidden.progress = done % this.#unit;
      this.setWord(Offset.Distance, distance - Math.floor(done / this.#unit));
      if (this.#distance === 0) this.#arrive(distance);
    }
    hidden.travelled += MOTIONS[control >> 6] === "backward" ? -covered : covered;
  }

  get #control(): number {
    return this.registers[Offset.Control];
  }

  get #distance(): number {
    return this.word(Offset.Distance);
  }

  #arrive(previousDistance: number): void {
    const control = this.#control;
    this.registers[Offset.Status] |= ARRIVED;
    // Without this the next distance would set it off again before its control is written.
    if (counts(control, previousDistance) && !(control & RUNS_ON)) {
      this.registers[Offset.Control] = BRAKE;
    }
    this.#report(control, previousDistance);
  }

  /** Tells of the change from what the registers held before, if there is one. */
  #report(control: number, distance: number): void {
    if (control === this.#control && distance === this.#distance) return;
    const before = this.#drive(control, distance);
    const now = this.#drive(this.#control, this.#distance);
    const isSame = now.motion === before.motion && now.speed === before.speed;
    if (!isSame || now.distance !== before.distance) {
      this.board.emit({ type: "motor", side: this.side, ...now });
    }
  }

  #drive(control: number, distance: number): Omit<MotorState, "travelled"> {
    const speed = speedOf(control, distance);
    const asked = MOTIONS[control >> 6];
    const motion = speed > 0 || asked === "coast" ? asked : "brake";
    if (!counts(control, distance)) return { motion, speed };
    return { motion, speed, distance: (distance * this.#unit) / QUARTERS_PER_CM };
  }
}

function speedOf(control: number, distance: number): number {
  const motion = MOTIONS[control >> 6];
  const hasArrived = (control & (USES_DISTANCE | RUNS_ON)) === USES_DISTANCE && distance <= 0;
  if (motion === "coast" || motion === "brake" || hasArrived) return 0;
  return Math.min(control & SPEED_MASK || FULL_SPEED, FULL_SPEED);
}

function counts(control: number, distance: number): boolean {
  return (control & USES_DISTANCE) !== 0 && distance > 0 && speedOf(control, distance) > 0;
}
