import type { Emit, Player } from "./events.js";

/** The sound chip. */
export interface Audio {
  /** What `music` reads: an index of {@link PLAYERS}. */
  player: number;
  /** The sound that it plays, and when that ends. */
  music: number;
  end: number;
  volume: number;
  masterVolume: number;
}

export const PLAYERS: readonly (Player | undefined)[] = [undefined, "midi", "adpcm"];

export function createAudio(): Audio {
  return { player: 0, music: 0, end: 0, volume: 0, masterVolume: 0 };
}

export function loudnessOf({ volume, masterVolume }: Audio): number {
  return (volume * masterVolume) >> 8;
}

export function setVolume(
  audio: Audio,
  knob: "volume" | "masterVolume",
  to: number,
  emit: Emit,
): void {
  const before = loudnessOf(audio);
  audio[knob] = to;
  const level = loudnessOf(audio);
  if (level !== before) emit({ type: "volume", level });
}

export function silence(audio: Audio, time: number, emit: Emit): void {
  if (audio.player === 0) return;
  audio.player = 0;
  emit({ type: "silence", music: audio.music, isCut: time < audio.end });
}
