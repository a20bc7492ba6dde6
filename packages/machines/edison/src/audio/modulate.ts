import { toBytes, type Bytes, type BytesLike } from "@vm/binary";
import { encodeWav } from "@vm/media";
import { LEAD_SYMBOLS, Sign } from "./symbols.js";

/** The shape of a symbol. Pulses get past the sound enhancements of more computers. */
export type AudioEncoding = "pulse" | "square";

/** How {@link toWav} writes. */
export interface AudioOptions {
  /** The shape of each symbol. Default: pulse. */
  encoding?: AudioEncoding;
}

type Level = readonly [left: number, right: number];

const SAMPLE_RATE = 44100;
/** EdPy rounds 22.05 down. */
const UNIT_FRAMES = 22;
const SILENCE_FRAMES = 1000 * UNIT_FRAMES;
/** The robot writes its flash memory after so many bytes. */
const PAGE_SIZE = 1536;
const PAUSE_SYMBOLS = 2000;
const FAR: Level = [255, 0];
const NEAR: Level = [0, 255];
const MID: Level = [128, 128];
/** How far each frame of a square's edge has come, in percent. */
const RAMP = [1, 3, 7, 16, 50, 84, 93, 97, 99];

/** The WAV file that downloads some bytes to a robot, as EdPy writes it. The bytes are not checked. */
export function toWav(input: BytesLike, { encoding = "pulse" }: AudioOptions = {}): Bytes {
  const bytes = toBytes(input);
  if (!["pulse", "square"].includes(encoding)) {
    throw new RangeError(`the encoding must be pulse or square, but is ${encoding}`);
  }
  let frameCount = 2 * SILENCE_FRAMES;
  forEachSymbol(bytes, (sign) => (frameCount += sign * UNIT_FRAMES));
  const samples = new Uint8Array(2 * frameCount).fill(MID[0]);
  let frame = SILENCE_FRAMES;
  let level = MID;

  const hold = (target: Level, frames: number): void => {
    const ramped = encoding === "square" ? RAMP.length : 0;
    // The samples start out at MID.
    const written = target === MID ? ramped : frames;
    for (let channel = 0; channel < 2; channel++) {
      const [from, to] = [level[channel], target[channel]];
      for (let step = 0; step < written; step++) {
        const value = step < ramped ? from + Math.floor(((to - from) * RAMP[step]) / 100) : to;
        samples[2 * (frame + step) + channel] = value;
      }
    }
    frame += frames;
    level = target;
  };
  const width = encoding === "square" ? UNIT_FRAMES : 1;
  forEachSymbol(bytes, (sign) => {
    const rest = sign * UNIT_FRAMES - 2 * width;
    hold(FAR, width);
    hold(NEAR, width);
    if (rest > 0) hold(MID, rest);
  });
  hold(MID, SILENCE_FRAMES);
  return encodeWav({ sampleRate: SAMPLE_RATE, channelCount: 2, samples });
}

function forEachSymbol(bytes: Uint8Array, visit: (sign: Sign) => unknown): void {
  const zeros = (count: number): void => {
    for (let left = count; left > 0; left--) visit(Sign.Zero);
  };
  zeros(LEAD_SYMBOLS);
  for (const [index, byte] of bytes.entries()) {
    if (index > 0 && index % PAGE_SIZE === 0) zeros(PAUSE_SYMBOLS);
    visit(Sign.Start);
    for (let bit = 0; bit < 8; bit++) visit((byte >> bit) & 1 ? Sign.One : Sign.Zero);
    visit(Sign.Stop);
  }
  zeros(LEAD_SYMBOLS);
}
