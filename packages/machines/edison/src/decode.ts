import { Reader, toBytes, type BytesLike, type SpanOptions } from "@vm/binary";
import { ENVELOPE_SIZE, needsPad, PAD, PREAMBLE_SIZE, readEnvelope } from "./envelope.js";
import { readHeader } from "./header.js";
import type { CodeItem, Firmware, Generation, Image, Program, RawBytes, Token } from "./model.js";
import { Kind, readToken, tokenSet, toToken } from "./tokens.js";

interface Placed {
  address: number;
  length: number;
  item: Token | RawBytes;
  /** Where it branches to, if a label can say so. */
  target?: number;
}

/** EdPy never gives a label this offset in one byte, and so neither does `encode`. */
const UNLABELLED_OFFSET = -128;
const FINAL_TOKENS = ["stop", "ret", "bra"];

/** Reads a program or firmware image of either generation. Throws a `DecodeError`. */
export function decode(input: BytesLike, { spans }: SpanOptions = {}): Image {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { spans });
  const { type, generation } = readEnvelope(reader);
  const mayBePadded =
    needsPad(generation, bytes.length - ENVELOPE_SIZE - 1) && bytes.at(-1) === PAD;
  const read = type === "program" ? readProgram : readFirmware;
  const image = read(reader, generation, mayBePadded);
  reader.rest("pad");
  return image;
}

function readFirmware(reader: Reader, generation: Generation, isPadded: boolean): Firmware {
  const data = reader.bytes(reader.remaining - Number(isPadded), "data");
  return { type: "firmware", generation, data };
}

function readProgram(reader: Reader, generation: Generation, mayBePadded: boolean): Program {
  const { byteCount, wordCount, main, events } = readHeader(reader, generation);
  const labels = new Map([[main, "main"]]);
  for (const [index, { address }] of events.entries()) {
    if (!labels.has(address)) labels.set(address, `event${index}`);
  }
  const placed = sweep(reader, generation, labels);
  const end = reader.end - PREAMBLE_SIZE;
  labelBranches(placed, end, labels);
  // The pad byte is also the token `stop`. It is the pad if nothing leads to it.
  if (mayBePadded && !labels.has(end - 1) && !labels.has(end) && endsUnreachable(placed))
    placed.pop();

  const code: CodeItem[] = [];
  const addLabel = (address: number): void => {
    const label = labels.get(address);
    if (label !== undefined) code.push({ label });
  };
  for (const { address, length, item } of placed) {
    addLabel(address);
    reader.take(length, reader.spans && `code[${code.length}]`);
    code.push(item);
  }
  addLabel(end);
  return {
    type: "program",
    generation,
    ...(generation === "edpy" && { byteCount, wordCount }),
    main: "main",
    events: events.map(({ address, ...trigger }) => ({
      handler: labels.get(address) ?? "main",
      ...trigger,
    })),
    code,
  };
}

/** Splits the code into tokens, none of which lies across an entry point. */
function sweep(reader: Reader, generation: Generation, entries: Map<number, string>): Placed[] {
  const set = tokenSet(generation);
  const memory = reader.source.subarray(PREAMBLE_SIZE);
  const placed: Placed[] = [];
  let address = reader.offset - PREAMBLE_SIZE;
  for (const end of [...entries.keys(), memory.length].sort((a, b) => a - b)) {
    while (address < end) {
      const raw = readToken(set, memory, address, end);
      const length = raw?.form.length ?? 1;
      const item = raw ? toToken(set, raw) : { bytes: memory.slice(address, address + 1) };
      const isBranch = raw?.form.slots.at(0)?.kind === Kind.Branch;
      const canLabel = isBranch && (length > 2 || raw.values[0] !== UNLABELLED_OFFSET);
      const target = canLabel ? address + length + raw.values[0] : undefined;
      placed.push({ address, length, item, target });
      address += length;
    }
  }
  return placed;
}

function labelBranches(placed: Placed[], end: number, labels: Map<number, string>): void {
  const boundaries = new Set(placed.map(({ address }) => address)).add(end);
  for (const { item, target } of placed) {
    if (target === undefined || !boundaries.has(target) || !("op" in item)) continue;
    const name = labels.get(target) ?? `L${target.toString(16).padStart(4, "0")}`;
    labels.set(target, name);
    item.operands = [{ type: "label", name }];
  }
}

function endsUnreachable(placed: Placed[]): boolean {
  const before = placed.at(-2)?.item;
  const followsEnd = before !== undefined && "op" in before && FINAL_TOKENS.includes(before.op);
  return followsEnd && placed.at(-1)?.length === 1;
}
