import type { Recording } from "@vm/media";
import { Sign, UNITS_PER_SECOND } from "./symbols.js";

/** The shortest download has a strong peak in about forty stretches; a few clicks have fewer. */
const LEVEL_RANK = 20;
/** How strong a peak must be to count, as parts of the signal's level. The first suits a clean file. */
const PULSE_THRESHOLDS = [0.42, 0.34, 0.55, 0.2];
const SQUARE_THRESHOLDS = [0.65, 0.35];
/** Two peaks that are closer than so many units belong to one symbol. */
const MIN_SPACING = 1.2;
const PULSE_SECONDS = 1 / 44100;

/**
 * The times at which symbols start, in seconds. There is a list for each guess at the channels,
 * the encoding, the polarity and the threshold, and the likeliest come first.
 */
export function* guessOnsets(recording: Recording): Generator<number[]> {
  const signal = new Float32Array(recording.frameCount);
  const score = new Float32Array(recording.frameCount);
  // The channels are opposites, so their difference is the signal, unless one was copied to both.
  for (const rightWeight of recording.channelCount > 1 ? [-1, 1] : [0]) {
    mixDown(recording, signal, rightWeight);
    yield* guessInSignal(signal, score, recording.sampleRate);
  }
}

function* guessInSignal(
  signal: Float32Array,
  score: Float32Array,
  sampleRate: number,
): Generator<number[]> {
  const unit = Math.round(sampleRate / UNITS_PER_SECOND);
  const pulse = Math.max(1, Math.round(sampleRate * PULSE_SECONDS));
  const filters: [fill: () => void, thresholds: number[]][] = [
    [() => scorePulses(signal, score, unit, pulse), PULSE_THRESHOLDS],
    [() => scoreSquares(signal, score, unit, 1), SQUARE_THRESHOLDS],
    [() => scoreSquares(signal, score, unit, -1), SQUARE_THRESHOLDS],
  ];
  for (const [fill, thresholds] of filters) {
    score.fill(0);
    fill();
    const level = levelOf(score, Sign.Stop * unit);
    for (const threshold of thresholds) {
      yield findPeaks(score, threshold * level, MIN_SPACING * unit).map(
        (frame) => frame / sampleRate,
      );
    }
  }
}

function mixDown(recording: Recording, signal: Float32Array, rightWeight: number): void {
  for (let frame = 0; frame < signal.length; frame++) {
    const right = rightWeight === 0 ? 0 : rightWeight * recording.sample(frame, 1);
    const value = recording.sample(frame, 0) + right;
    signal[frame] = Number.isFinite(value) ? value : 0;
  }
}

/** Resampling leaves a pulse no reliable sign or height, but most of its energy, over three frames. */
function scorePulses(signal: Float32Array, score: Float32Array, unit: number, width: number): void {
  const reach = unit >> 1;
  let sum = 0;
  for (let end = 0; end < signal.length; end++) {
    sum += signal[end] - (end > 2 * reach ? signal[end - 2 * reach - 1] : 0);
    if (end < 2 * reach) continue;
    // The mean of the frames around it is offset or hum, since a pulse has none.
    const mean = sum / (2 * reach + 1);
    const frame = end - reach;
    const before = signal[frame - width] - mean;
    const middle = signal[frame] - mean;
    const after = signal[frame + width] - mean;
    score[frame] = Math.sqrt(before * before + middle * middle + after * after);
  }
}

/** A unit's sum less that of the next peaks where FAR turns to NEAR. */
function scoreSquares(signal: Float32Array, score: Float32Array, unit: number, sign: number): void {
  let before = 0;
  let after = 0;
  for (let frame = 0; frame < signal.length; frame++) {
    const middle = frame >= unit ? signal[frame - unit] : 0;
    after += signal[frame] - middle;
    before += middle - (frame >= 2 * unit ? signal[frame - 2 * unit] : 0);
    if (frame >= 2 * unit) score[frame - 2 * unit] = sign * (before - after);
  }
}

/** The height of a strong peak: a high one of the maxima of stretches that each hold a symbol. */
function levelOf(score: Float32Array, stretch: number): number {
  const highest = new Float32Array(LEVEL_RANK);
  for (let start = 0; start < score.length; start += stretch) {
    const end = Math.min(score.length, start + stretch);
    let most = 0;
    for (let frame = start; frame < end; frame++) if (score[frame] > most) most = score[frame];
    if (most <= highest[0]) continue;
    highest[0] = most;
    highest.sort();
  }
  return highest.find((height) => height > 0) ?? 0;
}

function findPeaks(score: Float32Array, threshold: number, spacing: number): number[] {
  const peaks: number[] = [];
  for (let frame = 0; frame < score.length; frame++) {
    if (score[frame] <= threshold) continue;
    const last = peaks.length - 1;
    if (last < 0 || frame - peaks[last] >= spacing) peaks.push(frame);
    else if (score[frame] > score[peaks[last]]) peaks[last] = frame;
  }
  return peaks;
}
