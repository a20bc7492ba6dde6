import { seededRandom } from "@vm/binary";
import type { Target } from "./fuzz-targets.js";
import { growBytes, growModel, growText } from "./grow.js";

const EDGE_BYTES = [0, 1, 2, 0x7f, 0x80, 0xfe, 0xff];
const EDGE_WORDS = [
  "0",
  "-1",
  "255",
  "256",
  "65535",
  "65536",
  "2147483648",
  "4294967296",
  "9".repeat(20),
  "1e999",
  "constructor",
  "__proto__",
  '"',
  "(",
  "{",
  "\u201c",
  "\n",
];
/** No input is larger. */
export const MAX_SIZE = 2 ** 18;
/** How large a file may grow before it is compressed. */
const MAX_PLAIN_SIZE = 2 ** 26;
/** How many values it may then hold. */
const MAX_COMPRESSED_VALUES = 2 ** 23;

/** Random choices. */
export interface Dice {
  /** A whole number from 0 up to `count`. */
  below: (count: number) => number;
  /** One of the items. */
  pick: <Item>(items: ArrayLike<Item>) => Item;
  /** True with the given probability. */
  chance: (probability: number) => boolean;
}

/** Choices that are the same for the same seed. */
export function diceOf(seed: number): Dice {
  const random = seededRandom(seed);
  const below = (count: number): number => Math.floor(random() * count);
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (probability) => random() < probability,
  };
}

/** One of a target's seeds with a few small changes. */
export function mutate(target: Target, dice: Dice): Uint8Array {
  const bytes = edit(target, dice);
  return (dice.chance(0.3) ? target.compress?.(bytes, dice) : undefined) ?? bytes;
}

/** One of a target's seeds with some part of it repeated many times. */
export function enlarge(target: Target, dice: Dice): Uint8Array {
  const { seeds, isText, format, compress } = target;
  const largest = compress ? MAX_COMPRESSED_VALUES : MAX_SIZE / 2;
  const seed = dice.pick(seeds);
  const isCompressed = compress !== undefined && dice.chance(0.7);
  const size = (0.9 * (isCompressed ? MAX_PLAIN_SIZE : MAX_SIZE)) / dice.pick([1, 1, 4, 16]);
  let bytes = format && dice.chance(0.8) ? growModel(format, seed, size, largest, dice) : undefined;
  bytes ??= isText
    ? new TextEncoder().encode(growText(new TextDecoder().decode(seed), size, dice))
    : growBytes(seed, size, dice);
  return (isCompressed ? compress(bytes, dice) : bytes).subarray(0, MAX_SIZE);
}

/** Changes bytes, or in a text mostly words and lines. */
function edit({ seeds, isText }: Target, { below, pick, chance }: Dice): Uint8Array {
  function change<Item>(items: Item[], donor: Item[], edges: Item[], any: () => Item): Item[] {
    const at = below(items.length);
    const length = 1 + below(pick([1, 4, 32]));
    const from = below(donor.length);
    const edits: (() => Item[])[] = [
      () => items.toSpliced(at, 1, any()),
      () => items.toSpliced(at, 1, any()),
      () => items.toSpliced(at, 1, pick(edges)),
      () => items.toSpliced(at, 1, pick(items)),
      () => items.toSpliced(at, length, ...donor.slice(from, from + length)),
      () => items.toSpliced(at, 0, ...donor.slice(from, from + length)),
      () => items.toSpliced(at, chance(0.1) ? Infinity : length),
      () =>
        items
          .slice(0, at)
          .concat(
            Array.from({ length: chance(0.02) ? 2000 : pick([2, 2, 20]) }, () =>
              items.slice(at, at + length),
            ).flat(),
            items.slice(at),
          ),
    ];
    return pick(edits)();
  }

  let bytes = pick(seeds);
  for (let count = 1 + below(pick([1, 1, 3, 8])); count > 0; count--) {
    if (isText && chance(0.9)) {
      const pattern = chance(0.3) ? /.*\n?/g : /\w+\s*|[^]/g;
      const [own, donor] = [bytes, pick(seeds)].map(
        (each) => new TextDecoder().decode(each).match(pattern) ?? [""],
      );
      bytes = new TextEncoder().encode(
        change<string>(own, donor, EDGE_WORDS, () => `${below(300)} `).join(""),
      );
    } else {
      bytes = Uint8Array.from(change([...bytes], [...pick(seeds)], EDGE_BYTES, () => below(256)));
    }
    bytes = bytes.subarray(0, MAX_SIZE);
  }
  return bytes;
}
