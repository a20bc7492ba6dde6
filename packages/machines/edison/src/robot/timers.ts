import { Module } from "./module.js";

enum Offset {
  Status = 0,
  Action = 1,
  Pause = 2,
  OneShot = 4,
  System = 6,
}

const EXPIRED = 0x01;
const RUNNING = 0x02;
const START_ONE_SHOT = 0x01;
const START_PAUSE = 0x02;

export class Timers extends Module {
  /** The ticks that main and a handler must still wait, and how far the system time has been set ahead. */
  override readonly hidden = { mainPause: 0, handlerPause: 0, lead: 0 };

  get isPaused(): boolean {
    return (this.board.isInHandler ? this.hidden.handlerPause : this.hidden.mainPause) > 0;
  }

  get systemTime(): number {
    return (this.board.tick + this.hidden.lead) >>> 0;
  }

  override isCounting(offset: number): boolean {
    return offset >= Offset.System || (offset === Offset.OneShot && this.#isRunning);
  }

  /** The system time is stored only on use, or no two ticks of an idle loop would look alike. */
  override refresh(offset: number): void {
    if (offset < Offset.System) return;
    this.setWord(Offset.System, this.systemTime >> 16);
    this.setWord(Offset.System + 2, this.systemTime);
  }

  override written(offset: number, previous: number): void {
    const { board, hidden, registers } = this;
    if (offset === Offset.Status) {
      this.keepStatus(RUNNING, previous);
    } else if (offset === Offset.OneShot) {
      if (this.#isRunning && this.word(offset) !== previous) board.isDisturbed = true;
    } else if (offset >= Offset.System) {
      const time = (this.word(Offset.System) << 16) | (this.word(Offset.System + 2) & 0xffff);
      hidden.lead = (time - board.tick) >>> 0;
      board.isDisturbed = true;
    } else if (offset === Offset.Action) {
      const action = this.takeAction(offset);
      if (action & START_ONE_SHOT && !this.#isRunning) {
        registers[Offset.Status] = (registers[Offset.Status] & ~EXPIRED) | RUNNING;
        board.isDisturbed = true;
      }
      if (action & START_PAUSE && this.word(Offset.Pause) > 0) {
        hidden[board.isInHandler ? "handlerPause" : "mainPause"] = this.word(Offset.Pause);
        board.isDisturbed = true;
      }
    }
  }

  override ticksLeft(): number {
    const { mainPause, handlerPause } = this.hidden;
    const oneShot = this.#isRunning ? this.word(Offset.OneShot) : Infinity;
    return Math.min(mainPause || Infinity, handlerPause || Infinity, oneShot);
  }

  override advance(ticks: number): void {
    const { hidden, registers } = this;
    hidden.mainPause = Math.max(0, hidden.mainPause - ticks);
    hidden.handlerPause = Math.max(0, hidden.handlerPause - ticks);
    if (!this.#isRunning) return;
    const left = Math.max(0, this.word(Offset.OneShot) - ticks);
    this.setWord(Offset.OneShot, left);
    if (left === 0) registers[Offset.Status] = (registers[Offset.Status] & ~RUNNING) | EXPIRED;
  }

  get #isRunning(): boolean {
    return (this.registers[Offset.Status] & RUNNING) !== 0;
  }
}
