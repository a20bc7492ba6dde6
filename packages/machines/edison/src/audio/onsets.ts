import type { Recording } from "@vm/media";
import { Sign, UNITS_PER_SECOND } from "./symbols.js";

/** The shortest download has a strong peak in about forty stretches; a few clicks have fewer. */
const LEVEL_RANK = 20;
/** How strong a peak must be to count, as parts of the signal's level. The first suits a clean file. */
const PULSE_THRESHOLDS = [0.4, 0.6, 0.2];
const SQUARE_THRESHOLDS = [0.65, 0.35];
/** Two peaks that are closer than so many units belong to one symbol. */
const MIN_SPACING = 1.2;
const PULSE_SECONDS = 1 / 44100;

/**
 * The times at which symbols start, in seconds. There is a list for each guess at the encoding,
 * the polarity and the threshold, and the likeliest come first.
 */
export function* guessOnsets(recording: Recording): Generator<number[]> {
  const { sampleRate } = recording;
  const signal = mixDown(recording);
  const score = new Float32Array(signal.length);
  const unit = Math.round(sampleRate / UNITS_PER_SECOND);
  const pulse = Math.max(1, Math.round(sampleRate * PULSE_SECONDS));
  const filters: [fill: () => void, thresholds: number[]][] = [
    [() => scorePulses(signal, score, pulse), PULSE_THRESHOLDS],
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

/** The channels are opposites, so their difference is the signal, unless one was copied to both. */
function mixDown(recording: Recording): Float32Array {
  const { frameCount, channelCount } = recording;
  const signal = new Float32Array(frameCount);
  const sample = (frame: number, channel: number): number => {
    const value = channel < channelCount ? recording.sample(frame, channel) : 0;
    return Number.isFinite(value) ? value : 0;
  };
  // Changes are compared, not levels, so that hum and offset have no say.
  let agreement = 0;
  let leftPower = 0;
  let lastLeft = 0;
  let lastRight = 0;
  for (let frame = 0; frame < frameCount; frame++) {
    const left = sample(frame, 0);
    const right = sample(frame, 1);
    signal[frame] = left - right;
    agreement += (left - lastLeft) * (right - lastRight);
    leftPower += (left - lastLeft) ** 2;
    lastLeft = left;
    lastRight = right;
  }
  if (agreement > leftPower / 2) {
    for (let frame = 0; frame < frameCount; frame++) signal[frame] += 2 * sample(frame, 1);
  }
  return signal;
}

/** Resampling leaves a pulse no reliable sign or height, but it keeps the energy of its swing. */
function scorePulses(signal: Float32Array, score: Float32Array, width: number): void {
  for (let frame = 2 * width; frame < signal.length - width; frame++) {
    const rise = signal[frame - width] - signal[frame - 2 * width];
    const fall = signal[frame] - signal[frame - width];
    const back = signal[frame + width] - signal[frame];
    score[frame] = Math.sqrt(rise * rise + fall * fall + back * back);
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
