import type { Sound } from "./activity.js";
import { MS_PER_TICK } from "./board.js";
import { Module } from "./module.js";

enum Offset {
  Status = 0,
  Action = 1,
  Frequency = 2,
  Duration = 4,
  TuneCode = 6,
  TuneString = 7,
  Tempo = 8,
}

/** Each is also its bit of the action register. */
enum Playing {
  Nothing = 0,
  Code = 0x01,
  Tone = 0x02,
  Beep = 0x04,
  String = 0x08,
}

const TUNE_DONE = 0x01;
const TONE_DONE = 0x02;
const CLAP = 0x04;
const TUNE_ERROR = 0x08;
/** The frequency register divides this. */
const TONE_CLOCK = { edpy: 32_000_000, original: 5_529_600 };
const BEEP = { frequency: 3500, duration: 50 };
/** Semitones from the A of the sixth octave. */
const NOTES = "mMncCdDefFgGaAbo";
const LOWEST_NOTE = 1760;
/** The specification has `r`, and EdPy's programs `R`. */
const RESTS = ["r", "R"];
/** In eighths. The tempo is an eighth's milliseconds. */
const LENGTHS: Partial<Record<string, number>> = { 1: 8, 2: 4, 4: 2, 8: 1, 6: 0.5 };
const DEFAULT_TEMPO = 250;
const CODE_REST = 0x80;
const CODE_UNIT = 50;

export class Beeper extends Module {
  override readonly hidden = { playing: 0, frequency: 0, ticks: 0, cursor: 0 };

  /** The sound, with what is left of its duration. */
  state(): Sound | null {
    const { playing, frequency, ticks } = this.hidden;
    if (playing === Playing.Nothing) return null;
    return { source: this.#source, frequency, duration: ticks * MS_PER_TICK };
  }

  clap(): void {
    this.registers[Offset.Status] |= CLAP;
  }

  override written(offset: number): void {
    if (offset !== Offset.Action) return;
    const { hidden, registers } = this;
    const action = this.takeAction(offset) & 0x0f;
    if (action === 0) return;
    // There is one voice, so the lowest bit has it.
    hidden.playing = action & -action;
    registers[Offset.Status] &= ~(this.#source === "tune" ? TUNE_DONE | TUNE_ERROR : TONE_DONE);
    if (hidden.playing === Playing.Beep) {
      this.#sound(BEEP.frequency, BEEP.duration);
    } else if (hidden.playing === Playing.Tone) {
      const divisor = this.word(Offset.Frequency) & 0xffff;
      const frequency = divisor === 0 ? 0 : TONE_CLOCK[this.board.generation] / divisor;
      this.#sound(frequency, this.word(Offset.Duration) * MS_PER_TICK);
    } else {
      hidden.cursor =
        registers[hidden.playing === Playing.Code ? Offset.TuneCode : Offset.TuneString];
      this.#next();
    }
  }

  override ticksLeft(): number {
    return this.hidden.playing === Playing.Nothing ? Infinity : this.hidden.ticks;
  }

  override advance(ticks: number): void {
    if (this.hidden.playing === Playing.Nothing) return;
    this.hidden.ticks -= ticks;
    if (this.hidden.ticks <= 0) this.#next();
  }

  get #source(): Sound["source"] {
    const { playing } = this.hidden;
    if (playing === Playing.Beep) return "beep";
    return playing === Playing.Tone ? "tone" : "tune";
  }

  #next(): void {
    if (this.hidden.playing === Playing.Code) this.#nextCode();
    else if (this.hidden.playing === Playing.String) this.#nextNote();
    else this.#finish(TONE_DONE);
  }

  /** r ttt nnnn, up to a zero byte. */
  #nextCode(): void {
    const code = this.board.bytes.at(this.hidden.cursor++);
    if (code === undefined) return this.#finish(TUNE_DONE | TUNE_ERROR);
    if (code === 0) return this.#finish(TUNE_DONE);
    this.#sound(code & CODE_REST ? 0 : pitchOf(code & 0x0f), ((code >> 4) & 7) * CODE_UNIT);
  }

  #nextNote(): void {
    const fetch = (): string => String.fromCharCode(this.board.bytes.at(this.hidden.cursor++) ?? 0);
    const name = fetch();
    if (name === "z") return this.#finish(TUNE_DONE);
    const note = NOTES.indexOf(name);
    const eighths = LENGTHS[fetch()];
    if (!eighths || (note < 0 && !RESTS.includes(name)))
      return this.#finish(TUNE_DONE | TUNE_ERROR);
    const tempo = this.word(Offset.Tempo);
    this.#sound(note < 0 ? 0 : pitchOf(note), eighths * (tempo > 0 ? tempo : DEFAULT_TEMPO));
  }

  #sound(hertz: number, milliseconds: number): void {
    const frequency = Math.round(hertz);
    const ticks = Math.max(1, Math.round(milliseconds / MS_PER_TICK));
    Object.assign(this.hidden, { frequency, ticks });
    this.board.emit({
      type: "sound",
      source: this.#source,
      frequency,
      duration: ticks * MS_PER_TICK,
    });
  }

  #finish(status: number): void {
    const source = this.#source;
    this.registers[Offset.Status] |= status;
    Object.assign(this.hidden, { playing: Playing.Nothing, frequency: 0, ticks: 0, cursor: 0 });
    this.board.emit({ type: "silence", source, isError: (status & TUNE_ERROR) !== 0 });
  }
}

function pitchOf(semitones: number): number {
  return LOWEST_NOTE * 2 ** (semitones / 12);
}
