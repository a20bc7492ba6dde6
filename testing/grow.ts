// Changes that make an input large, so that a cost which grows faster than the input shows.
import { EncodeError } from "@vm/binary";
import type { Format } from "@vm/catalog";
import type { Dice } from "./mutate.js";

/** So many copies show how much each one adds to a file. */
const TRIAL_COUNT = 200;
const NAME = /[a-z_]\w*/gi;

/**
 * Repeats a part of a text until it has about `size` characters. One name is numbered in each copy.
 * A mention of it may be of the copy before or after, which makes chains, or may be misspelt.
 */
export function growText(text: string, size: number, dice: Dice): string {
  const name = dice.pick([...new Set(text.match(NAME) ?? ["a"])]);
  const mention = new RegExp(`(?<![a-z_])${name}(?!\\w)`, "i");
  const pieces = text.match(dice.chance(0.7) ? /.*\n|.+/g : /\w+\s*|[^]/g) ?? [""];
  const places = pieces.flatMap((piece, index) => (mention.test(piece) ? index : []));
  const starts = Array.from({ length: dice.pick([1, 2, 2]) }, () =>
    places.length > 0 && dice.chance(0.8) ? dice.pick(places) : dice.below(pieces.length),
  );
  const share = size / starts.length;
  const length = 1 + dice.below(dice.pick([1, 1, 4, 16]));
  const spellings: ((copy: number) => string)[] = [
    () => name,
    (copy) => `${name}${copy}`,
    (copy) => `${name}${copy}`,
    (copy) => `${name}${copy + 1}`,
    (copy) => `${name}${copy - 1}`,
    (copy) => `${name}x${copy}`,
  ];
  const runs = starts.map((start) => pieces.slice(start, start + length).join(""));
  const count = Math.ceil(share / (Math.max(...runs.map((run) => run.length)) + 4));
  starts.forEach((start, index) => {
    const [first, ...others] = runs[index].split(mention);
    const spellers = others.map(() => dice.pick(spellings));
    const countsUp = dice.chance(0.2);
    const copies = Array.from({ length: count }, (_, at) => {
      const copy = first + others.map((rest, which) => spellers[which](at + 1) + rest).join("");
      return countsUp ? copy.replace(/\b\d+\b/, String(at)) : copy;
    });
    pieces[start] = copies.join("") + pieces[start];
  });
  return pieces.join("");
}

/**
 * Repeats a few bytes, with or without a counter among them, and raises some of the numbers before
 * them as if they were the count of the copies, or the length of what holds them.
 */
export function growBytes(bytes: Uint8Array, size: number, dice: Dice): Uint8Array {
  const at = dice.below(bytes.length);
  const run = bytes.subarray(at, at + 1 + dice.below(dice.pick([1, 4, 32])));
  const count = Math.floor(size / Math.max(1, run.length));
  const added = count * run.length;
  const grown = Buffer.concat([
    bytes.subarray(0, at),
    Buffer.alloc(added, run),
    bytes.subarray(at),
  ]);
  const isLittleEndian = dice.chance(0.5);
  const view = new DataView(grown.buffer, grown.byteOffset, grown.length);
  if (run.length >= 2 && dice.chance(0.5)) {
    const first = at + dice.below(run.length - 1);
    for (let copy = 0; copy < count; copy++) {
      view.setUint16(first + copy * run.length, copy, isLittleEndian);
    }
  }
  let isCounted = false;
  for (let offset = at - 4; offset >= 0; offset--) {
    const value = view.getUint32(offset, isLittleEndian);
    if (value === 0 || value > bytes.length) continue;
    const isLength = offset + 4 + value > at;
    if (!isLength && isCounted) continue;
    view.setUint32(offset, value + (isLength ? added : count), isLittleEndian);
    isCounted ||= !isLength;
    offset -= 3;
  }
  return grown;
}

type Holder = Record<string, unknown>;

/**
 * Makes one list, text or integer of a file's model long, and encodes the model. The encoder then
 * sets every count and length, and compresses what was compressed. Undefined if it refuses.
 * `largest` bounds the values of the model, of which many may take next to no room in the file.
 */
export function growModel(
  format: Format,
  bytes: Uint8Array,
  size: number,
  largest: number,
  dice: Dice,
): Uint8Array | undefined {
  const decoded = format.decode(bytes, {});
  const root = { model: format.toStored?.(decoded) ?? decoded };
  const places = placesIn(root);
  if (places.length === 0) return undefined;
  // Lists and texts far outnumber the rest, so the kind of value is chosen first.
  const kindOf = ([holder, key]: [Holder, string]): unknown => (holder[key] as object).constructor;
  const kind = dice.pick([Array, ...new Set(places.map(kindOf))]);
  const chosen = places.filter((place) => kindOf(place) === kind);
  const [holder, key] = dice.pick(chosen.length > 0 ? chosen : places);
  const { weight, grow } = growthOf(holder[key], dice);
  const encodeWith = (count: number): Uint8Array => {
    holder[key] = grow(Math.floor(count));
    return format.encode(format.fromStored?.(root.model) ?? root.model);
  };
  let grown: Uint8Array | undefined;
  try {
    grown = encodeWith(TRIAL_COUNT);
    const each = Math.max(1, grown.length - bytes.length) / TRIAL_COUNT;
    // A count of 16 bits is the most that many formats have room for.
    const most = Math.min(size / each, largest / weight);
    for (const count of [Math.min(most, 4000), Math.min(most, 60_000), most]) {
      grown = encodeWith(count);
    }
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
  }
  return grown;
}

function isHolder(value: unknown): value is Holder {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}

function placesIn(holder: Holder): [Holder, string][] {
  return Object.entries(holder).flatMap(([key, value]): [Holder, string][] => {
    const inner = isHolder(value) ? placesIn(value) : [];
    const isText = typeof value === "string" && !["type", "kind", "op"].includes(key);
    const isList = Array.isArray(value) && value.length > 0;
    const canGrow = isList || isText || typeof value === "bigint" || value instanceof Uint8Array;
    return canGrow ? [[holder, key], ...inner] : inner;
  });
}

/** A way to make a value longer by some count, and how many values each counts as. */
function growthOf(
  value: unknown,
  dice: Dice,
): { weight: number; grow: (count: number) => unknown } {
  if (typeof value === "bigint") {
    return { weight: 2, grow: (count) => (1n << BigInt(8 * count)) - 1n };
  }
  if (typeof value === "string") {
    return { weight: 1, grow: (count) => value.padEnd(count, value || "a") };
  }
  if (value instanceof Uint8Array) {
    const filling = dice.chance(0.5) && value.length > 0 ? value : dice.below(256);
    return { weight: 1 / 8, grow: (count) => Buffer.alloc(count, filling) };
  }
  const items = value as unknown[];
  const at = dice.below(items.length);
  const item = items[at];
  const isVaried = dice.chance(0.5);
  return {
    weight: Math.max(1, weigh(item)) * (isVaried ? 8 : 1),
    grow(count) {
      const copies = new Array<unknown>(count).fill(item);
      const added = isVaried ? copies.map((_, copy) => vary(item, copy + 1)) : copies;
      return items.slice(0, at).concat(added, items.slice(at));
    },
  };
}

function weigh(value: unknown): number {
  if (typeof value === "string" || value instanceof Uint8Array) return value.length / 16;
  if (!isHolder(value)) return 0.25;
  return Object.values(value).reduce<number>((sum, inner) => sum + weigh(inner), 0.5);
}

/** A copy whose names and values are its own. */
function vary(value: unknown, copy: number, key = "name"): unknown {
  if (Array.isArray(value)) return value.map((item) => vary(item, copy, key));
  if (isHolder(value)) {
    const entries = Object.entries(value).map(([own, inner]) => [own, vary(inner, copy, own)]);
    return Object.fromEntries(entries);
  }
  if (!["name", "value", "id", "label"].includes(key)) return value;
  if (typeof value === "string") return `${value}${copy}`;
  return typeof value === "number" ? value + copy : value;
}
