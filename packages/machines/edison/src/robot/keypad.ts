import { seededRandom } from "@vm/binary";
import type { Board } from "./board.js";
import { Module } from "./module.js";

enum Offset {
  Status = 0,
  Random = 1,
  Drawn = 12,
  Button = 13,
}

const BUTTONS = { triangle: 0x01, round: 0x04 };
const DRAW = 0x10;
/** What the generator adds to its state for each number. */
const RANDOM_STEP = 0x9e3779b9;

/** The module `_devices`: the buttons and the random numbers. */
export class Keypad extends Module {
  override readonly hidden = { draws: 0 };

  constructor(
    board: Board,
    number: number,
    private readonly seed: number,
  ) {
    super(board, number);
  }

  /** Handlers look at the status, and EdPy's `ReadKeypad` at the other register. */
  press(button: keyof typeof BUTTONS): void {
    this.registers[Offset.Status] |= BUTTONS[button];
    this.registers[Offset.Button] = BUTTONS[button];
  }

  override refresh(offset: number, isWrite: boolean): void {
    if (offset === Offset.Random && !isWrite) this.registers[offset] = this.#draw();
  }

  override written(offset: number): void {
    if (offset === Offset.Random && this.takeAction(offset) & DRAW) {
      this.registers[Offset.Drawn] = this.#draw();
    }
  }

  #draw(): number {
    this.board.isDisturbed = true;
    const next = seededRandom(this.seed + Math.imul(this.hidden.draws++, RANDOM_STEP));
    return Math.floor(next() * 256);
  }
}
