import { decodeLatin1, Reader, toBytes, Writer, type Bytes, type BytesLike } from "@vm/binary";

/** The sound that {@link encodeWav} writes. */
export interface Audio {
  /** Frames a second. */
  sampleRate: number;
  /** Samples in a frame. */
  channelCount: number;
  /** The frames, one after another. The array's type is the file's; in bytes, 128 is silence. */
  samples: Uint8Array | Int16Array | Float32Array;
}

/** A WAV file's sound, whose samples are read in place. {@link readWav} returns one. */
export interface Recording {
  /** Frames a second. */
  sampleRate: number;
  /** Samples in a frame. */
  channelCount: number;
  /** How many frames there are. */
  frameCount: number;
  /** The offset of a frame's first byte in the file. */
  offsetOf(frame: number): number;
  /** One sample, from -1 to 1. */
  sample(frame: number, channel: number): number;
}

enum Encoding {
  Integer = 1,
  Float = 3,
  Extensible = 0xfffe,
}

type SampleReader = (view: DataView, offset: number) => number;

interface Format {
  sampleRate: number;
  channelCount: number;
  sampleSize: number;
  read: SampleReader;
}

const INTEGER_READERS: Partial<Record<number, SampleReader>> = {
  8: (view, at) => (view.getUint8(at) - 128) / 128,
  16: (view, at) => view.getInt16(at, true) / 2 ** 15,
  // The byte before a sample is always there, and is shifted out.
  24: (view, at) => (view.getInt32(at - 1, true) >> 8) / 2 ** 23,
  32: (view, at) => view.getInt32(at, true) / 2 ** 31,
};
const FLOAT_READERS: Partial<Record<number, SampleReader>> = {
  32: (view, at) => view.getFloat32(at, true),
  64: (view, at) => view.getFloat64(at, true),
};
/** The arrays whose bytes mean in a WAV file what they mean in JavaScript. */
const SAMPLE_TYPES = [
  "Uint8Array",
  "Uint8ClampedArray",
  "Int16Array",
  "Int32Array",
  "Float32Array",
];
/** The fields of an extensible format that come before its true encoding. */
const EXTENSION_SIZE = 8;

/** Whether the bytes start as a WAV file does. */
export function isWav(input: BytesLike): boolean {
  const bytes = toBytes(input);
  return /^RIFF.{4}WAVE$/s.test(decodeLatin1(bytes.subarray(0, 12)));
}

/** A WAV file with the plain header of 44 bytes. */
export function encodeWav({ sampleRate, channelCount, samples }: Audio): Bytes {
  const sampleSize = samples.BYTES_PER_ELEMENT;
  const write = (writer: Writer): void => {
    const type = Object.prototype.toString.call(samples).slice("[object ".length, -1);
    if (!SAMPLE_TYPES.includes(type)) {
      writer.fail(`expected one of ${SAMPLE_TYPES.join(", ")}, found ${type}`, "samples");
    }
    if (samples.length % channelCount !== 0) writer.fail("the last frame is not whole", "samples");
    writer.latin1("RIFF");
    writer.sized32(() => {
      writer.latin1("WAVEfmt ");
      writer.sized32(() => {
        writer.u16(type === "Float32Array" ? Encoding.Float : Encoding.Integer);
        writer.u16(channelCount, "channelCount");
        writer.u32(sampleRate, "sampleRate");
        writer.u32(sampleRate * channelCount * sampleSize, "sampleRate");
        writer.u16(channelCount * sampleSize, "channelCount");
        writer.u16(8 * sampleSize);
      });
      writer.latin1("data");
      writer.u32(samples.byteLength, "samples");
      // JavaScript's arrays are little-endian wherever Node or a browser runs today.
      writer.bytes(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength));
      writer.zeros(samples.byteLength % 2);
    });
  };
  return Writer.encode(write, { littleEndian: true });
}

/** Opens a WAV file of integers or floats, and copies nothing. Throws a `DecodeError`. */
export function readWav(bytes: BytesLike): Recording {
  const reader = new Reader(bytes, { littleEndian: true });
  reader.magic("RIFF", "magic");
  reader.u32("size");
  reader.magic("WAVE", "form");
  let format: Format | undefined;
  while (reader.remaining > 0) {
    const id = reader.latin1(4, "chunk");
    const size = reader.u32(id);
    if (id === "data") {
      // A recorder that writes to a pipe cannot know the size, and states one that is too large.
      if (format) return recordingOf(reader, Math.min(size, reader.remaining), format);
      reader.fail("invalid", "the samples come before their format");
    }
    if (id === "fmt ") format = reader.field("format", () => reader.region(size, readFormat));
    else reader.take(size, id);
    reader.take(Math.min(size % 2, reader.remaining));
  }
  return reader.fail("truncated", "the file has no samples");
}

function readFormat(reader: Reader): Format {
  const start = reader.offset;
  let encoding = reader.u16("encoding");
  const channelCount = reader.u16("channelCount");
  const sampleRate = reader.u32("sampleRate");
  reader.u32("byteRate");
  reader.u16("frameSize");
  const bits = reader.u16("bits");
  if (encoding === Encoding.Extensible) {
    reader.take(EXTENSION_SIZE, "extension");
    encoding = reader.u16("encoding");
  }
  reader.take(reader.remaining);
  if (channelCount === 0 || sampleRate === 0) {
    reader.fail("invalid", "there are no channels, or no frames a second", start);
  }
  if (encoding !== Encoding.Integer && encoding !== Encoding.Float) {
    reader.fail("unsupported", `encoding ${encoding} is compressed; save the file as PCM`, start);
  }
  const read =
    (encoding === Encoding.Float ? FLOAT_READERS : INTEGER_READERS)[bits] ??
    reader.fail("unsupported", `samples of ${bits} bits cannot be read`, start);
  return { sampleRate, channelCount, sampleSize: bits / 8, read };
}

function recordingOf({ view, offset }: Reader, size: number, format: Format): Recording {
  const { sampleRate, channelCount, sampleSize, read } = format;
  const frameSize = channelCount * sampleSize;
  return {
    sampleRate,
    channelCount,
    frameCount: Math.floor(size / frameSize),
    offsetOf: (frame) => offset + frame * frameSize,
    sample: (frame, channel) => read(view, offset + frame * frameSize + channel * sampleSize),
  };
}
