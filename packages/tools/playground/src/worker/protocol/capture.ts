import { guessSide, readWrittenBytes, type Options, type Protocol } from "@vm/catalog";
import type { Side } from "@vm/link";
import { DumpError, readDump, type Dump, type Notation, type OffsetBase } from "@vm/link/dump";
import { Listener, type Heard } from "./listener.js";
import { MAX_ENTRIES, Transcript } from "./transcript.js";

/** What a person has said about a capture. What is left out is found from the capture itself. */
export interface Choices {
  /** `raw` takes a file's bytes as they are. */
  notation?: Notation | "raw";
  offsets?: OffsetBase;
  from?: Side;
}

/** How a capture has been read. */
export interface Reading extends Omit<Dump, "bytes" | "notation"> {
  notation: Notation | "raw";
  from: Side;
  size: number;
  /** Its first bytes. */
  start: Uint8Array;
  /** Where decoding has stopped, if there are more entries than a list holds. */
  stoppedAt?: number;
}

/** Why a capture's text cannot be read. */
export interface Misreading {
  problem: string;
  line: number;
  column: number;
}

/** A capture, decoded. */
export interface Capture {
  outcome: Reading | Misreading;
  bytes: Uint8Array;
  transcript: Transcript;
}

const CHUNK_SIZE = 65536;
const START_SIZE = 64;

type Source = Omit<Dump, "notation"> & Pick<Reading, "notation">;

async function sourceOf(
  content: string | Uint8Array,
  { notation, offsets }: Choices,
): Promise<Source> {
  if (typeof content === "string")
    return readDump(content, { notation: notation === "raw" ? "text" : notation, offsets });
  const dump =
    notation === "raw" ? undefined : await readWrittenBytes(content, { notation, offsets });
  return dump ?? { bytes: content.slice(), notation: "raw", alternatives: [], warnings: [] };
}

/** Decodes typed text, or a file. */
export async function decodeCapture(
  protocol: Protocol,
  options: Options,
  content: string | Uint8Array,
  choices: Choices,
): Promise<Capture> {
  const transcript = new Transcript();
  let source: Source;
  try {
    source = await sourceOf(content, choices);
  } catch (error) {
    if (!(error instanceof DumpError)) throw error;
    const { message: problem, line, column } = error;
    return { outcome: { problem, line, column }, bytes: new Uint8Array(), transcript };
  }
  const { bytes, ...how } = source;
  const from = choices.from ?? guessSide(protocol, bytes, options);
  const outcome: Reading = { ...how, from, size: bytes.length, start: bytes.slice(0, START_SIZE) };
  for (const heard of hear(new Listener(from, protocol.createDecoder(from, options)), bytes)) {
    if (transcript.length === MAX_ENTRIES) {
      outcome.stoppedAt = heard.offset;
      break;
    }
    transcript.add(heard);
  }
  return { outcome, bytes, transcript };
}

/** All that some bytes hold, with an error for a last frame that is cut short. */
export function* hear(listener: Listener, bytes: Uint8Array): Generator<Heard> {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE)
    yield* listener.push(bytes.subarray(at, at + CHUNK_SIZE));
  yield* listener.end();
}
