import type { Side } from "./activity.js";
import type { Board } from "./board.js";
import { Module } from "./module.js";

enum Offset {
  Status = 0,
  Output = 1,
  Level = 2,
}

const OVER_LINE = 0x01;
const CHANGED = 0x02;

/** An LED with a light sensor beside it. */
export class Led extends Module {
  constructor(
    board: Board,
    number: number,
    private readonly name: Side | "tracker",
  ) {
    super(board, number);
  }

  get isOn(): boolean {
    return this.registers[Offset.Output] !== 0;
  }

  get level(): number {
    return this.word(Offset.Level);
  }

  set level(level: number) {
    this.setWord(Offset.Level, level);
  }

  override written(offset: number, previous: number): void {
    const { isOn, name } = this;
    if (offset === Offset.Output && isOn !== (previous !== 0)) {
      this.board.emit({ type: "led", led: name, isOn });
    }
  }
}

/** The LED and sensor that face the ground. */
export class LineTracker extends Led {
  get isOverLine(): boolean {
    return (this.registers[Offset.Status] & OVER_LINE) !== 0;
  }

  set isOverLine(isOver: boolean) {
    if (isOver === this.isOverLine) return;
    this.registers[Offset.Status] = (this.registers[Offset.Status] ^ OVER_LINE) | CHANGED;
  }

  override written(offset: number, previous: number): void {
    if (offset === Offset.Status) this.keepStatus(OVER_LINE, previous);
    super.written(offset, previous);
  }
}
