import { seededRandom } from "@vm/binary";
import { encodeWav, readWav } from "@vm/media";

const TAPS = 12;
const sinc = (x) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const KERNELS = {
  linear: { reach: 1, weight: (x) => 1 - Math.abs(x) },
  sinc: { reach: TAPS, weight: (x) => sinc(x) * sinc(x / TAPS) },
};

/** A download as some other program might have saved it. */
export function rework(wav, options) {
  const { rate = 44100, kernel = "linear", gain = 0.7, noise = 0, hum = 0, isFloat } = options;
  const { channels = [0, 1] } = options;
  const { frameCount, sampleRate, sample } = readWav(wav);
  const { reach, weight } = KERNELS[kernel];
  const random = seededRandom(1);
  const length = Math.floor((frameCount * rate) / sampleRate) * channels.length;
  const samples = new Float32Array(length).map((_, index) => {
    const place = (Math.floor(index / channels.length) * sampleRate) / rate;
    const last = Math.min(frameCount - 1, Math.floor(place) + reach);
    let value = 0;
    for (let frame = Math.max(0, Math.floor(place) - reach + 1); frame <= last; frame++) {
      const near = sample(frame, channels[index % channels.length]);
      if (near !== 0) value += near * weight(frame - place);
    }
    return gain * value + noise * (2 * random() - 1) + hum * Math.sin(place / 140);
  });
  return encodeWav({
    sampleRate: rate,
    channelCount: channels.length,
    samples: isFloat ? samples : Int16Array.from(samples, (value) => Math.round(value * 32767)),
  });
}

/** A download with the frames of a zero, a one, a start and a stop given, and edges that are sharp. */
export function withTimings(bytes, width, [zero, one, start, stop]) {
  const lead = Array(23).fill(zero);
  const bits = (byte) => Array.from({ length: 8 }, (_, bit) => ((byte >> bit) & 1 ? one : zero));
  const symbols = [...lead, ...[...bytes].flatMap((byte) => [start, ...bits(byte), stop]), ...lead];
  const frames = (count, pair) => Array(count).fill(pair).flat();
  const samples = symbols.flatMap((length) => [
    ...frames(width, [255, 0]),
    ...frames(width, [0, 255]),
    ...frames(length - 2 * width, [128, 128]),
  ]);
  const silence = frames(22050, [128, 128]);
  return encodeWav({
    sampleRate: 44100,
    channelCount: 2,
    samples: Uint8Array.from([...silence, ...samples, ...silence]),
  });
}
