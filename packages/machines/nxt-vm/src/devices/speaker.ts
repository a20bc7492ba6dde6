import { decodeSound, durationOf, isSound } from "@vm/nxt-rxe";
import { bytesOf, textOf } from "../code/context.js";
import type { Events } from "./events.js";
import { MAX_NAME_LENGTH, type Flash } from "./flash.js";
import type { Field, IoMap } from "./io-map.js";

export const SOUND = {
  frequency: [0, 2],
  duration: [2, 2],
  flags: [26, 1],
  state: [27, 1],
  mode: [28, 1],
  volume: [29, 1],
} as const satisfies Record<string, Field>;

enum Flag {
  Update = 1,
  Running = 2,
}

enum State {
  Idle = 0,
  File = 2,
  Tone = 3,
  Stop = 4,
}

enum Mode {
  Loop = 1,
  Tone = 2,
}

const FILE_NAME = 6;
export const MAX_VOLUME = 4;

/** The sound module. It makes no sound, but is busy for as long as a real one. */
export class Speaker {
  /** When the sound that is playing ends. */
  end = 0;

  constructor(
    private readonly map: IoMap,
    private readonly flash: Flash,
    private readonly events: Events,
  ) {}

  playTone(
    frequency: number,
    duration: number,
    loops: boolean,
    volume: number,
    time: number,
  ): void {
    this.map.set(SOUND.frequency, frequency);
    this.map.set(SOUND.duration, duration);
    this.#request(Mode.Tone, loops, volume, time);
  }

  playFile(name: string, loops: boolean, volume: number, time: number): void {
    this.map.bytes.set(bytesOf(name.slice(0, MAX_NAME_LENGTH)), FILE_NAME);
    this.#request(0, loops, volume, time);
  }

  stop(time: number): void {
    this.map.set(SOUND.state, State.Stop);
    this.update(time);
  }

  /** Acts on what the map asks for, and on the time. */
  update(time: number): void {
    const { map } = this;
    if (map.get(SOUND.state) === State.Stop) {
      if (this.end > time) this.events.add({ time, type: "stop" });
      this.end = time;
    } else if (map.get(SOUND.flags) & Flag.Update) {
      this.#start(time);
    }
    if (time < this.end) return;
    map.set(SOUND.flags, 0);
    map.set(SOUND.state, State.Idle);
  }

  #request(mode: number, loops: boolean, volume: number, time: number): void {
    this.map.set(SOUND.mode, mode | (loops ? Mode.Loop : 0));
    this.map.set(SOUND.volume, Math.min(MAX_VOLUME, volume));
    this.#start(time);
  }

  #start(time: number): void {
    const { map, events } = this;
    const mode = map.get(SOUND.mode);
    const how = { time, volume: map.get(SOUND.volume), loops: (mode & Mode.Loop) > 0 };
    let duration = map.get(SOUND.duration);
    if (mode & Mode.Tone) {
      events.add({ ...how, type: "tone", frequency: map.get(SOUND.frequency), duration });
    } else {
      const name = textOf(map.bytes.subarray(FILE_NAME, FILE_NAME + MAX_NAME_LENGTH));
      const bytes = this.flash.content(name);
      duration = bytes && isSound(bytes) ? durationOf(decodeSound(bytes)) : 0;
      events.add({ ...how, type: "file", name });
    }
    this.end = how.loops && duration > 0 ? Infinity : time + duration;
    map.set(SOUND.flags, Flag.Running);
    map.set(SOUND.state, mode & Mode.Tone ? State.Tone : State.File);
  }
}
