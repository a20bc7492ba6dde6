import { encode } from "../encode.js";
import { ADDRESS_SPACE, type Frame } from "../model.js";
import { durationOf } from "./durations.js";
import type { Player } from "./events.js";

const ERASED = 0xff;
/** Lets an instruction at the last address read its operands. */
const OVERHANG = 4;

/** A frame in the rabbit's flash memory. It never changes. */
export class StoredFrame {
  readonly id: number;
  readonly transition: number;
  /** The whole operation. */
  readonly bytes: Uint8Array;
  readonly #music: Uint8Array[];
  readonly #durations: Record<Player, number[]> = { midi: [], adpcm: [] };
  #memory: Uint8Array | undefined;

  constructor(frame: Frame) {
    this.id = frame.id;
    this.transition = frame.transition;
    this.bytes = encode({ operations: [frame], form: "frame" });
    this.#music = frame.music;
  }

  /** What the program's addresses reach: the frame from its length on, then erased flash. */
  get memory(): Uint8Array {
    if (!this.#memory) {
      this.#memory = new Uint8Array(ADDRESS_SPACE + OVERHANG).fill(ERASED);
      this.#memory.set(this.bytes.subarray(1, 1 + this.#memory.length));
    }
    return this.#memory;
  }

  /** The milliseconds of a sound. Undefined if there is no such sound. */
  duration(music: number, player: Player): number | undefined {
    const sound = this.#music.at(music);
    return sound && (this.#durations[player][music] ??= durationOf(sound, player));
  }
}
