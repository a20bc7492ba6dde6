import { equalBytes, Writer, type Bytes } from "@vm/binary";
import { array, isSourceCode } from "./array.js";
import { DumpError, Fit, lineAt, NOTATIONS } from "./notation.js";
import type { Attempt, Notation, NotationReader, OffsetBase } from "./notation.js";
import { binary, decimal, hex, hexSwapped, octal } from "./numbers.js";
import { shapeOf } from "./shape.js";
import { base64, escaped, string, text } from "./strings.js";
import { withoutSurroundings } from "./surroundings.js";
import { characters, dump, dumpCharacters, dumpDecimal, dumpOctal, dumpSwapped } from "./tables.js";

/** How {@link readDump} reads. */
export interface DumpOptions {
  /** The text's notation. Default: the one that it looks most like. */
  notation?: Notation;
  /** The base of a dump's offsets. Default: the one that agrees with its lines. */
  offsets?: OffsetBase;
}

/** What {@link readDump} has made of a text. */
export interface Dump {
  /** The bytes. */
  bytes: Bytes;
  /** The notation that it was read in. */
  notation: Notation;
  /** The base of its offsets, if it has any. */
  offsets?: OffsetBase;
  /** Other notations that it could well be in, and that give other bytes. Empty if one was named. */
  alternatives: Notation[];
  /** What was left out or assumed, for a person. */
  warnings: string[];
}

interface Input {
  original: string;
  text: string;
  /** About what was taken out of the original. */
  warnings: string[];
}

interface Candidate {
  notation: Notation;
  fit: Fit;
}

/** Of two notations that suit a text equally, the earlier is chosen. */
const READERS: Record<Notation, NotationReader> = {
  "dump-octal": dumpOctal,
  "dump-decimal": dumpDecimal,
  dump,
  "dump-swapped": dumpSwapped,
  "dump-characters": dumpCharacters,
  characters,
  array,
  string,
  escaped,
  base64,
  binary,
  octal,
  decimal,
  "hex-swapped": hexSwapped,
  hex,
  text,
};

const SAMPLE_SIZE = 8192;

/**
 * Reads bytes that a person or a tool has written as text, and says how. A text that looks like
 * no notation is taken as its own characters. One that looks like a notation and breaks its rules
 * throws a {@link DumpError}.
 */
export function readDump(written: string, { notation, offsets }: DumpOptions = {}): Dump {
  if (notation !== undefined && !Object.hasOwn(NOTATIONS, notation))
    throw new RangeError(`a notation is one of ${Object.keys(NOTATIONS).join(", ")}`);
  const original = written.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
  const input = { original, ...withoutSurroundings(original) };
  const candidates = notation ? [{ notation, fit: Fit.Likely }] : candidatesFor(input.text);

  const errors: DumpError[] = [];
  const readings = candidates.flatMap((candidate) => {
    try {
      return [{ ...candidate, ...read(input, candidate.notation, offsets) }];
    } catch (error) {
      if (!(error instanceof DumpError)) throw error;
      errors.push(error);
      return [];
    }
  });
  if (readings.length === 0) throw errors[0];
  const sound = readings.filter(({ isContradicted }) => !isContradicted);
  const [chosen, ...others] = sound.length > 0 ? sound : readings;
  const { bytes } = chosen.dump;
  const rivals = others.filter(
    ({ fit, dump }) => fit > Fit.Remote && !equalBytes(dump.bytes, bytes),
  );
  // A list of numbers is what a damaged array or dump can fall back to, so that is said.
  const failed = errors.find((error) => error.notation === candidates[0].notation);
  if (failed && !chosen.notation.startsWith("dump")) {
    const { line, reason } = failed;
    chosen.dump.warnings.push(
      `it is not ${NOTATIONS[failed.notation]}: on line ${line}, ${reason}`,
    );
  }
  return { ...chosen.dump, alternatives: rivals.map((rival) => rival.notation) };
}

/** The notations that the start of a text suits, the best first. */
function candidatesFor(whole: string): Candidate[] {
  const sample = sampleOf(whole);
  const isTable = shapeOf(sample)?.isCertain ?? false;
  const isCode = !isTable && isSourceCode(sample);
  // A dump or a program with a fault in it is refused, since its offsets or sizes are no data.
  const isAllowed = (notation: Notation): boolean =>
    isTable ? notation.startsWith("dump") : !isCode || ["array", "string"].includes(notation);
  const candidates = (Object.keys(READERS) as Notation[])
    .filter(isAllowed)
    .map((notation) => ({ notation, fit: READERS[notation].fit(sample) }))
    .filter(({ fit }) => fit !== Fit.None)
    .sort((a, b) => b.fit - a.fit);
  if (candidates.length > 0) return candidates;
  return [{ notation: isTable ? "dump" : "text", fit: Fit.Likely }];
}

/** The first lines that are not empty. A long line is cut between two words. */
function sampleOf(whole: string): string {
  const start = whole.lastIndexOf("\n", Math.max(0, whole.search(/\S/))) + 1;
  const sample = whole.slice(start, start + SAMPLE_SIZE);
  if (sample.length < SAMPLE_SIZE) return sample;
  const ends = ["\n", ",", " "].map((separator) => sample.lastIndexOf(separator));
  return sample.slice(
    0,
    ends.find((end) => end > SAMPLE_SIZE / 2),
  );
}

function read(
  input: Input,
  notation: Notation,
  offsets: OffsetBase | undefined,
): { dump: Dump; isContradicted?: boolean } {
  const isLiteral = notation === "text" || notation === "escaped";
  const text = isLiteral ? input.original : input.text;
  const attempt: Attempt = {
    text,
    output: new Writer(),
    warnings: isLiteral ? [] : [...input.warnings],
    offsets: notation.startsWith("dump") ? offsets : undefined,
    fail(index, reason) {
      const column = index - (index > 0 ? text.lastIndexOf("\n", index - 1) : -1);
      throw new DumpError(notation, lineAt(text, index), column, reason);
    },
  };
  READERS[notation].read(attempt);
  const { output, warnings, isContradicted } = attempt;
  const dump = { bytes: output.finish(), notation, alternatives: [], warnings };
  return { dump: attempt.offsets ? { ...dump, offsets: attempt.offsets } : dump, isContradicted };
}
