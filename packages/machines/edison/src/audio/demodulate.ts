import type { Diagnostic } from "@vm/asm";
import { DecodeError, toHex, type Bytes, type BytesLike, type MappableOptions } from "@vm/binary";
import { readWav, type Recording } from "@vm/media";
import { crc16, ENVELOPE_SIZE, formatHex, PREAMBLE_SIZE, shiftCrc } from "../envelope.js";
import { Symbols, type Reception } from "./framing.js";
import { guessOnsets } from "./onsets.js";
import { MIN_SAMPLE_RATE, Sign, SYMBOLS_PER_BYTE, UNITS_PER_SECOND } from "./symbols.js";

/** How {@link fromWav} reads. */
export interface ListeningOptions extends MappableOptions {
  /** An array that gets a warning if the file has more downloads than the one that is returned. */
  warnings?: Diagnostic[];
}

interface Attempt {
  symbols: Symbols;
  reception: Reception;
}

/** A symbol that is off its length by more units than this was not sent as it was heard. */
const MAX_JITTER = 0.5;

/**
 * The image that a download's WAV file holds, in either encoding. Its CRC is checked.
 * Throws a `DecodeError` that says at which second the signal went bad.
 */
export function fromWav(wav: BytesLike, options: ListeningOptions = {}): Bytes {
  const recording = readWav(wav);
  if (recording.sampleRate < MIN_SAMPLE_RATE) {
    const reason = `${recording.sampleRate} frames a second are too few to hold a download`;
    throw new DecodeError("unsupported", 0, "format", reason);
  }
  let best: Attempt | undefined;
  for (const onsets of guessOnsets(recording)) {
    const symbols = new Symbols(onsets);
    for (const start of symbols.starts()) {
      const reception = symbols.receive(start);
      const bytes = Uint8Array.from(reception.bytes);
      if (!reception.flaw && syndromeOf(bytes) === 0) {
        options.warnings?.push(...warnOfOthers({ symbols, reception }));
        return bytes;
      }
      // Noise or a wrong guess can pass for a lead-in, but not for a byte as well.
      if (reception.bytes.length === 0 && !symbols.holdsByte(start)) continue;
      if (!best || progressOf(reception) > progressOf(best.reception))
        best = { symbols, reception };
    }
  }
  if (best) throw (best.reception.flaw ? explainFlaw : explainCrc)(recording, best);
  const length = formatSeconds(recording.frameCount / recording.sampleRate);
  const hint =
    recording.channelCount === 1 ? "; mixing its two channels into one cancels a download" : "";
  const reason = `found no Edison download in ${length} of sound${hint}`;
  throw new DecodeError("bad-magic", recording.offsetOf(0), "", reason);
}

function warnOfOthers({ symbols, reception: { starts } }: Attempt): Diagnostic[] {
  const end = starts[starts.length - 1] + SYMBOLS_PER_BYTE;
  const other = symbols.onsets.find(
    (_, index) => index >= end && !symbols.receive(index, PREAMBLE_SIZE).flaw,
  );
  if (other === undefined) return [];
  const message = `only the first download is read, and another starts at ${formatSeconds(other)}`;
  return [{ severity: "warning", message }];
}

/** The symbols that were read as part of a byte. */
function progressOf({ bytes, starts, flaw }: Reception): number {
  const begun = flaw && starts.length > bytes.length ? flaw.symbol - starts[bytes.length] : 0;
  return bytes.length * SYMBOLS_PER_BYTE + begun;
}

/** The stated CRC against the data's. It depends only on which bits are wrong. */
function syndromeOf(bytes: Uint8Array): number {
  const stated = (bytes[ENVELOPE_SIZE - 2] << 8) | bytes[ENVELOPE_SIZE - 1];
  return stated ^ crc16(bytes.subarray(ENVELOPE_SIZE));
}

function explainFlaw(recording: Recording, { symbols, reception }: Attempt): DecodeError {
  const { bytes, length, flaw: { symbol, cause } = { symbol: 0, cause: "end" } } = reception;
  const time = symbols.onsets[Math.min(symbol, symbols.onsets.length - 1)];
  const gap = Math.round((1000 * symbols.length(symbol)) / UNITS_PER_SECOND);
  const reasons = {
    end: "it ends there",
    gap: `nothing is heard for ${gap} ms`,
    framing: "a start or stop bit is out of place",
    preamble: `${toHex(Uint8Array.from(bytes), " ")} is no known preamble`,
  };
  const place = `after ${bytes.length}${length === undefined ? "" : ` of ${length}`} bytes`;
  const reason = `the signal went bad at ${formatSeconds(time)}, ${place}: ${reasons[cause]}, so the CRC cannot match`;
  return new DecodeError(
    cause === "end" ? "truncated" : "invalid",
    offsetAt(recording, time),
    "",
    reason,
  );
}

function explainCrc(recording: Recording, { symbols, reception }: Attempt): DecodeError {
  const { starts } = reception;
  const bytes = Uint8Array.from(reception.bytes);
  const actual = crc16(bytes.subarray(ENVELOPE_SIZE));
  const syndrome = syndromeOf(bytes);
  const mismatch = `the header has the CRC ${formatHex(actual ^ syndrome)}, but the data's is ${formatHex(actual)}`;
  const timeOf = (index: number): number => symbols.onsets[starts[index]];
  const fail = (index: number, where: string): DecodeError =>
    new DecodeError(
      "checksum",
      offsetAt(recording, timeOf(index)),
      "",
      `${mismatch}: the signal went bad ${where}`,
    );
  const at = (index: number): string =>
    `at ${formatSeconds(timeOf(index))}, in byte ${index} of ${bytes.length}`;

  if (symbols.sign(starts[starts.length - 1] + SYMBOLS_PER_BYTE) === Sign.Start) {
    return fail(2, `${at(2)}, it seems: more bytes follow than the length there announces`);
  }
  const irregular = starts.findIndex((start) => isIrregular(symbols, start));
  if (irregular >= 0) return fail(irregular, `${at(irregular)}, where its timing is off`);
  const suspects = suspectsOf(syndrome, bytes.length);
  if (suspects.length === 1)
    return fail(suspects[0], `${at(suspects[0])}, if only one byte is wrong`);
  const [first, last] = [ENVELOPE_SIZE - 2, bytes.length - 1];
  const span = `between ${formatSeconds(timeOf(first))} and ${formatSeconds(timeOf(last))}`;
  return fail(first, `${span}, or was made from a bad image; its timing is regular throughout`);
}

function isIrregular(symbols: Symbols, start: number): boolean {
  for (let index = start; index < start + SYMBOLS_PER_BYTE; index++) {
    if (Math.abs(symbols.length(index) - (symbols.sign(index) ?? Infinity)) > MAX_JITTER)
      return true;
  }
  return false;
}

/** The bytes that could alone be to blame for a syndrome: those that need the fewest bits changed. */
function suspectsOf(syndrome: number, length: number): number[] {
  const byFlips: number[][] = [];
  const consider = (index: number, change: number): void => {
    if (change > 0xff) return;
    (byFlips[change.toString(2).replaceAll("0", "").length] ??= []).push(index);
  };
  consider(ENVELOPE_SIZE - 1, syndrome);
  if ((syndrome & 0xff) === 0) consider(ENVELOPE_SIZE - 2, syndrome >> 8);
  // What each change of a byte does to the CRC, from the last byte back.
  let effects = Array.from({ length: 8 }, (_, bit) => shiftByte(0x100 << bit));
  const sums = new Uint16Array(256);
  for (let index = length - 1; index >= ENVELOPE_SIZE; index--) {
    for (let change = 1; change < sums.length; change++) {
      sums[change] = sums[change & (change - 1)] ^ effects[31 - Math.clz32(change & -change)];
      if (sums[change] === syndrome) consider(index, change);
    }
    effects = effects.map(shiftByte);
  }
  return byFlips.find(Boolean) ?? [];
}

function shiftByte(start: number): number {
  let crc = start;
  for (let bit = 0; bit < 8; bit++) crc = shiftCrc(crc);
  return crc;
}

function offsetAt(recording: Recording, seconds: number): number {
  return recording.offsetOf(Math.round(seconds * recording.sampleRate));
}

function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(2)} s`;
}
