import type { Side } from "./activity.js";
import { SLOTS_PER_MS, type Board } from "./board.js";
import { Module } from "./module.js";

enum Receiver {
  Status = 0,
  Action = 1,
  Check = 2,
  Match = 3,
  Character = 4,
}

enum Transmitter {
  Action = 0,
  Character = 1,
}

/** Where an obstacle is. */
export type Obstacle = Side | "ahead" | "none";

export const REMOTE_CODES = 8;
const RECEIVED = 0x01;
const MATCHED = 0x02;
const VALID = 0x04;
/** Each has the bit for any obstacle too. */
const OBSTACLES: Record<Obstacle, number> = { none: 0, right: 0x48, ahead: 0x50, left: 0x60 };
/** An obstacle that stays is seen again after so many ticks. */
const SCAN_TICKS = 10;
const TRANSMIT = 0x01;
const DETECT = 0x02;
/** A start burst of 2.4 ms, eight ones of 0.6 ms and eight zeros of 1.2 ms, and 17 gaps of 0.6 ms. */
const FRAME_MS = 27;

export class InfraredReceiver extends Module {
  override readonly hidden = { obstacle: 0, beam: 0 };

  get obstacle(): Obstacle {
    const places = Object.keys(OBSTACLES) as Obstacle[];
    return places.find((place) => OBSTACLES[place] === this.hidden.obstacle) ?? "none";
  }

  set obstacle(where: Obstacle) {
    this.hidden.obstacle = OBSTACLES[where];
    this.#scan();
  }

  get hasBeam(): boolean {
    return this.hidden.beam !== 0;
  }

  set hasBeam(isOn: boolean) {
    if (isOn === this.hasBeam) return;
    this.hidden.beam = Number(isOn);
    this.#scan();
    this.board.emit({ type: "beam", isOn });
  }

  receive(character: number): void {
    this.registers[Receiver.Character] = character;
    this.registers[Receiver.Status] |= RECEIVED;
  }

  match(code: number): void {
    this.registers[Receiver.Match] = code;
    this.registers[Receiver.Status] |= MATCHED;
  }

  override written(offset: number, previous: number): void {
    const { registers } = this;
    if (offset === Receiver.Status) {
      if ((previous ^ registers[offset]) & this.#seen) this.board.isDisturbed = true;
    } else if (offset === Receiver.Action && this.takeAction(offset) & 1) {
      // Every remote code counts as learned.
      const isValid = registers[Receiver.Check] < REMOTE_CODES;
      registers[Receiver.Status] = (registers[Receiver.Status] & ~VALID) | (isValid ? VALID : 0);
    }
  }

  override ticksLeft(): number {
    const isNew = (this.#seen & ~this.registers[Receiver.Status]) !== 0;
    return isNew ? SCAN_TICKS - (this.board.tick % SCAN_TICKS) : Infinity;
  }

  override advance(): void {
    if (this.board.tick % SCAN_TICKS === 0) this.#scan();
  }

  get #seen(): number {
    return this.hasBeam ? this.hidden.obstacle : 0;
  }

  #scan(): void {
    this.registers[Receiver.Status] |= this.#seen;
  }
}

export class InfraredTransmitter extends Module {
  constructor(
    board: Board,
    number: number,
    private readonly receiver: InfraredReceiver,
  ) {
    super(board, number);
  }

  override written(offset: number): void {
    if (offset !== Transmitter.Action) return;
    const { board, registers } = this;
    const action = this.takeAction(offset);
    // It cannot do both, so sending ends detection.
    this.receiver.hasBeam = (action & (DETECT | TRANSMIT)) === DETECT;
    if (this.receiver.hasBeam) registers[offset] = DETECT;
    if (action & TRANSMIT) {
      board.busyUntil = board.now + FRAME_MS * SLOTS_PER_MS;
      board.emit({ type: "transmit", character: registers[Transmitter.Character] });
    }
  }
}
