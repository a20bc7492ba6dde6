import { countOf, type Diagnostic } from "@vm/asm";
import {
  clamp,
  Reader,
  toBytes,
  Writer,
  type Bytes,
  type BytesLike,
  type SpanOptions,
} from "@vm/binary";

/** An RSO file. */
export interface Sound {
  /** How the sound's data is coded. A melody is pairs of a frequency and a duration. */
  format: "pcm" | "adpcm" | "melody";
  /** Samples a second. */
  sampleRate: number;
  /** 1 asks for a loop. The firmware ignores it, and loops only if the program asks. */
  playMode: number;
  /** The coded sound. */
  data: Uint8Array;
  /** The bytes after the size that the header states, which is at most 65,535. A brick does not play them. */
  trailing?: Uint8Array;
}

const FORMATS = ["pcm", "adpcm", "melody"] as const;
const FORMAT_CODES = [0x0100, 0x0101, 0x0600];
const SILENCE = 128;
const NOTE_SIZE = 4;
/** The lowest and the highest frequency that a brick plays. */
const TONES = [220, 14080] as const;
const MELODY_RATE = 32000;
/** Eight minutes of melody, where a file could ask for twelve days. */
const MAX_SAMPLES = 2 ** 24;

/** IMA ADPCM's steps, as far as any change of 8 bits needs them and beyond. */
const STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
  80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
  544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
  2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

/** Whether the bytes start as an RSO file does, and are as long as it says. */
export function isSound(input: BytesLike): boolean {
  const bytes = toBytes(input);
  const word = (at: number): number => (bytes[at] << 8) | bytes[at + 1];
  return FORMAT_CODES.includes(word(0)) && bytes.length >= 8 + word(2);
}

/** Reads an RSO file. Throws a `DecodeError`. */
export function decodeSound(bytes: BytesLike, { spans }: SpanOptions = {}): Sound {
  const reader = new Reader(bytes, { spans });
  const index = FORMAT_CODES.indexOf(reader.u16("format"));
  if (index < 0) reader.fail("bad-magic", "this is no format of sound", 0, "format");
  const size = reader.u16("size");
  const sound = {
    format: FORMATS[index],
    sampleRate: reader.u16("sampleRate"),
    playMode: reader.u16("playMode"),
    data: reader.bytes(size, "data"),
  };
  const trailing = reader.rest("trailing");
  return trailing ? { ...sound, trailing } : sound;
}

/** Writes an RSO file. Throws an `EncodeError`. */
export function encodeSound({ format, sampleRate, playMode, data, trailing }: Sound): Bytes {
  return Writer.encode((writer) => {
    writer.u16(FORMAT_CODES[writer.choice(FORMATS, format, "format")]);
    writer.u16(data.length, "data");
    writer.u16(sampleRate, "sampleRate");
    writer.u16(playMode, "playMode");
    writer.bytes(data, "data");
    if (trailing) writer.bytes(trailing, "trailing");
  });
}

function rateOf({ sampleRate }: Sound): number {
  return clamp(sampleRate, 2000, 16000);
}

function notesOf({ data }: Sound): [frequency: number, duration: number][] {
  const reader = new Reader(data);
  return Array.from({ length: Math.floor(data.length / NOTE_SIZE) }, () => [
    reader.u16(),
    reader.u16(),
  ]);
}

/** The milliseconds for which a brick plays a sound. */
export function durationOf(sound: Sound): number {
  if (sound.format === "melody") return notesOf(sound).reduce((sum, [, time]) => sum + time, 0);
  return Math.ceil((sound.data.length * (sound.format === "adpcm" ? 2000 : 1000)) / rateOf(sound));
}

/** What {@link renderSound} returns. */
export interface RenderedSound {
  /** Samples a second. */
  sampleRate: number;
  /** Unsigned samples of 8 bits. */
  samples: Bytes;
  /** What the file holds or asks for that a brick does not play, and the samples therefore lack. */
  warnings: Diagnostic[];
}

/** The samples that a brick plays for a sound. Throws an `EncodeError` for a melody that is too long. */
export function renderSound(sound: Sound): RenderedSound {
  const warnings = lossesOf(sound).map((message): Diagnostic => ({ severity: "warning", message }));
  if (sound.format === "melody") {
    return { sampleRate: MELODY_RATE, samples: renderMelody(sound), warnings };
  }
  const samples = sound.format === "pcm" ? sound.data.slice() : expand(sound.data);
  return { sampleRate: rateOf(sound), samples, warnings };
}

function lossesOf(sound: Sound): string[] {
  const { format, sampleRate, data, trailing = [] } = sound;
  const losses: string[] = [];
  const unplayed = trailing.length + (format === "melody" ? data.length % NOTE_SIZE : 0);
  if (unplayed > 0) {
    const kept =
      format === "melody"
        ? countOf(notesOf(sound).length, "note")
        : countOf(data.length * (format === "adpcm" ? 2 : 1), "sample");
    const rest = countOf(unplayed, "more byte");
    losses.push(`the sound is cut to the ${kept} that its header states; the file has ${rest}`);
  }
  if (format === "melody") {
    const moved = notesOf(sound).filter(([tone]) => tone > 0 && tone !== clamp(tone, ...TONES));
    const range = `${TONES.join(" to ")} Hz`;
    if (moved.length > 0) {
      losses.push(`a brick plays ${range}, which changes ${countOf(moved.length, "note")}`);
    }
  } else if (rateOf(sound) !== sampleRate) {
    losses.push(`a brick plays this sound at ${rateOf(sound)} Hz, not at its ${sampleRate} Hz`);
  }
  return losses;
}

function expand(data: Uint8Array): Bytes {
  let value = 127;
  let index = 20;
  return new Uint8Array(2 * data.length).map((_, at) => {
    const code = (data[at >> 1] >> (at % 2 ? 0 : 4)) & 0xf;
    const step = STEPS[index];
    const change =
      (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
    index = clamp(index + (code & 4 ? 2 * (code & 3) + 2 : -1), 0, STEPS.length - 1);
    return (value = clamp(value + (code & 8 ? -change : change), 0, 255));
  });
}

function renderMelody(sound: Sound): Bytes {
  const perMillisecond = MELODY_RATE / 1000;
  const length = durationOf(sound) * perMillisecond;
  if (length > MAX_SAMPLES) new Writer().fail(`the melody passes ${MAX_SAMPLES} samples`, "data");
  const samples = new Uint8Array(length).fill(SILENCE);
  let start = 0;
  for (const [frequency, duration] of notesOf(sound)) {
    const turn = (2 * Math.PI * clamp(frequency, ...TONES)) / MELODY_RATE;
    for (let at = 0; frequency > 0 && at < duration * perMillisecond; at++) {
      samples[start + at] = Math.round(SILENCE + 100 * Math.sin(at * turn));
    }
    start += duration * perMillisecond;
  }
  return samples;
}
