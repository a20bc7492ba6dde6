import { DecodeError, Reader, toBytes, type BytesLike } from "@vm/binary";
import type { Player } from "./events.js";

const ADPCM_HEADER_SIZE = 16;
const ADPCM_RATE_OFFSET = 8;
/** Samples a millisecond, by the header's byte. */
const ADPCM_RATES: Partial<Record<number, number>> = { 0x1f: 8, 0x7d: 32 };
const DEFAULT_ADPCM_RATE = 16;

const META_EVENT = 0xff;
const SYSTEM_EVENT = 0xf0;
const SET_TEMPO = 0x51;
const END_OF_TRACK = 0x2f;
/** Microseconds a beat. */
const DEFAULT_TEMPO = 500_000;
const MAX_DURATION = 2 ** 32;

/** A point of a MIDI track: a change of tempo, or with none the track's end. */
interface Point {
  tick: number;
  tempo?: number;
}

/** How many milliseconds a sound plays. What is no MIDI file takes none on the MIDI player. */
export function durationOf(input: BytesLike, player: Player): number {
  const sound = toBytes(input);
  if (player === "adpcm") {
    const samples = 2 * Math.max(0, sound.length - ADPCM_HEADER_SIZE);
    return Math.ceil(samples / (ADPCM_RATES[sound[ADPCM_RATE_OFFSET]] ?? DEFAULT_ADPCM_RATE));
  }
  try {
    return Math.min(Math.ceil(midiDuration(new Reader(sound))), MAX_DURATION);
  } catch (error) {
    if (error instanceof DecodeError) return 0;
    throw error;
  }
}

function midiDuration(reader: Reader): number {
  reader.magic("MThd");
  const header = new Reader(reader.bytes(reader.u32()));
  header.take(4);
  const division = header.i16();
  const points: Point[] = [];
  while (reader.remaining >= 8) {
    const isTrack = reader.latin1(4) === "MTrk";
    const size = reader.u32();
    const chunk = reader.bytes(Math.min(size, reader.remaining));
    if (isTrack) readTrack(new Reader(chunk), points);
  }

  let tempo = DEFAULT_TEMPO;
  let tick = 0;
  let beatTime = 0;
  for (const point of points.sort((a, b) => a.tick - b.tick)) {
    beatTime += (point.tick - tick) * tempo;
    ({ tick, tempo = tempo } = point);
  }
  if (division > 0) return beatTime / division / 1000;
  // A negative division gives frames a second and ticks a frame, and then tempo means nothing.
  const ticksPerSecond = -(division >> 8) * (division & 0xff);
  return ticksPerSecond > 0 ? (1000 * tick) / ticksPerSecond : 0;
}

function readTrack(reader: Reader, points: Point[]): void {
  let tick = 0;
  let status = 0;
  while (reader.remaining > 0) {
    tick += readQuantity(reader);
    const first = reader.u8();
    if (first < SYSTEM_EVENT) {
      // A data byte here repeats the last status. Program and pressure changes have one data byte.
      if (first >= 0x80) status = first;
      reader.take(((status & 0xe0) === 0xc0 ? 1 : 2) - Number(first < 0x80));
      continue;
    }
    const type = first === META_EVENT ? reader.u8() : undefined;
    const data = reader.bytes(readQuantity(reader));
    if (type === END_OF_TRACK) break;
    if (type === SET_TEMPO)
      points.push({ tick, tempo: (data[0] << 16) | (data[1] << 8) | data[2] });
  }
  points.push({ tick });
}

function readQuantity(reader: Reader): number {
  let value = 0;
  for (let count = 0; count < 4; count++) {
    const byte = reader.u8();
    value = (value << 7) | (byte & 0x7f);
    if (byte < 0x80) break;
  }
  return value;
}
