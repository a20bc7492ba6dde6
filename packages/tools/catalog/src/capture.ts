import { decodeText, isText } from "@vm/asm";
import { toBytes, type BytesLike, type Span } from "@vm/binary";
import type { Side } from "@vm/link";
import type { Dump, DumpOptions } from "@vm/link/dump";
import type { Options } from "./adapter.js";
import type { Protocol } from "./protocol.js";
import { SYSTEMS, type System } from "./systems.js";

/** How much of the start of some bytes one side's decoder makes sense of. */
interface Tally {
  size: number;
  /** The bytes in errors. */
  dropped: number;
  /** The bytes in messages that chance is unlikely to make. */
  telling: number;
}

const SIDES: Side[] = ["host", "device"];
const SAMPLE_SIZE = 65536;
/** Fewer bytes than this could be anything. */
const SHORTEST_CAPTURE = 3;
const MOST_DROPPED = 0.2;
const LEAST_TELLING = 0.4;

/**
 * The bytes that a file has written as text, in any encoding and notation. Undefined if no notation
 * is named and the file is not such a text, so that it holds the bytes themselves.
 */
export async function readWrittenBytes(
  file: BytesLike,
  options: DumpOptions = {},
): Promise<Dump | undefined> {
  // Every start of a tool loads this file, and few have a use for the reader.
  const { readDump } = await import("@vm/link/dump");
  if (options.notation) return readDump(decodeText(file), options);
  if (!isText(file)) return undefined;
  const text = decodeText(file);
  // eslint-disable-next-line no-control-regex -- A short binary capture passes for text.
  if (/[\0-\x08\x0e-\x1a]/.test(text.slice(0, SAMPLE_SIZE))) return undefined;
  const dump = readDump(text, options);
  return dump.notation === "text" ? undefined : dump;
}

/** The side that has most likely sent some bytes: the host, unless the device's decoder does better. */
export function guessSide(protocol: Protocol, input: BytesLike, options: Options): Side {
  const bytes = toBytes(input);
  const [host, device] = SIDES.map((from) => {
    const { telling, dropped } = tally(protocol, from, bytes, options);
    return telling - dropped;
  });
  return device > host ? "device" : "host";
}

/** The protocol whose decoder clearly reads a file, which may be binary or bytes written as text. */
export async function identifyCapture(file: BytesLike): Promise<System | undefined> {
  let bytes = toBytes(file);
  try {
    bytes = (await readWrittenBytes(file))?.bytes ?? bytes;
  } catch (error) {
    if (!(error instanceof Error && error.name === "DumpError")) throw error;
  }
  if (bytes.length < SHORTEST_CAPTURE) return undefined;
  for (const system of SYSTEMS.filter(({ capabilities }) => capabilities.includes("decode"))) {
    const { protocol } = await system.load();
    const tallies = protocol ? SIDES.map((from) => tally(protocol, from, bytes, {})) : [];
    if (tallies.some(isClear)) return system;
  }
  return undefined;
}

function isClear({ size, dropped, telling }: Tally): boolean {
  return dropped <= MOST_DROPPED * size && telling >= LEAST_TELLING * size;
}

function tally(protocol: Protocol, from: Side, bytes: Uint8Array, options: Options): Tally {
  const decoder = protocol.createDecoder(from, options);
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const spans: Span[] = [];
  const events = decoder.push(sample, { spans });
  if (sample.length === bytes.length) events.push(...decoder.end({ spans }));
  const result = { size: sample.length, dropped: 0, telling: 0 };
  events.forEach((event, index) => {
    if (event.type === "error") result.dropped += spans[index].length;
    else if (protocol.isTelling?.(event, from) ?? true) result.telling += spans[index].length;
  });
  return result;
}
