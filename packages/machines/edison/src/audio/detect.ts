import { DecodeError, type BytesLike } from "@vm/binary";
import { isWav, readWav, type Recording } from "@vm/media";
import { guessOnsets } from "./onsets.js";
import { MIN_SAMPLE_RATE, Sign, signOf, SYMBOLS_PER_BYTE, UNITS_PER_SECOND } from "./symbols.js";

/** A download's header alone has more bytes, and no other sound has so many in a row by chance. */
const BYTES_IN_A_ROW = 4;
/** A recording is searched a part at a time, so that its length costs no memory. */
const PART_SECONDS = 2;
/** Parts overlap by more than the shortest download takes. */
const OVERLAP_SECONDS = 0.25;
/** The search ends after so many parts that are not quiet, so that a song costs little time. */
const MAX_LOUD_PARTS = 10;
const QUIET = 0.05;

/**
 * Whether bytes are a WAV file with a download in it, even a damaged one. The download may follow
 * any amount of quiet, and up to 20 seconds of other sound. It never throws for bad bytes.
 */
export function holdsDownload(wav: BytesLike): boolean {
  const recording = open(wav);
  if (!recording || recording.sampleRate < MIN_SAMPLE_RATE) return false;
  const { sampleRate, frameCount } = recording;
  let loudParts = 0;
  for (let start = 0; start < frameCount; start += PART_SECONDS * sampleRate) {
    const length = Math.ceil((PART_SECONDS + OVERLAP_SECONDS) * sampleRate);
    const part: Recording = {
      ...recording,
      frameCount: Math.min(length, frameCount - start),
      sample: (frame, channel) => recording.sample(start + frame, channel),
    };
    const peak = peakOf(part);
    if (peak === 0) continue;
    for (const onsets of guessOnsets(part)) if (holdsBytes(onsets)) return true;
    if (peak > QUIET && ++loudParts > MAX_LOUD_PARTS) break;
  }
  return false;
}

function open(wav: BytesLike): Recording | undefined {
  try {
    return isWav(wav) ? readWav(wav) : undefined;
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

function peakOf(recording: Recording): number {
  let peak = 0;
  for (let channel = 0; channel < Math.min(2, recording.channelCount); channel++) {
    for (let frame = 0; frame < recording.frameCount; frame++) {
      peak = Math.max(peak, Math.abs(recording.sample(frame, channel)) || 0);
    }
  }
  return peak;
}

/** The bytes must differ, since a steady buzz can have the rhythm of one byte over and over. */
function holdsBytes(onsets: number[]): boolean {
  const signs = onsets.slice(1).map((end, at) => signOf((end - onsets[at]) * UNITS_PER_SECOND));
  return signs.some((_, start) => {
    const bytes: number[] = [];
    while (bytes.length < BYTES_IN_A_ROW) {
      const byte = byteAt(signs, start + bytes.length * SYMBOLS_PER_BYTE);
      if (byte === undefined) return false;
      bytes.push(byte);
    }
    return new Set(bytes).size > 1;
  });
}

function byteAt(signs: (Sign | undefined)[], start: number): number | undefined {
  // The specification gives a pulse's start the length of a one.
  const isStart = signs[start] === Sign.Start || signs[start] === Sign.One;
  if (!isStart || signs[start + SYMBOLS_PER_BYTE - 1] !== Sign.Stop) return undefined;
  const bits = signs.slice(start + 1, start + SYMBOLS_PER_BYTE - 1);
  if (!bits.every((sign) => sign === Sign.Zero || sign === Sign.One)) return undefined;
  return bits.reduce((byte: number, sign, bit) => byte | (Number(sign === Sign.One) << bit), 0);
}
