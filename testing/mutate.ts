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
const MAX_SIZE = 2 ** 18;

/** One of the seeds with a few changes: to bytes, or for text mostly to words and lines. */
export function mutate(seeds: Uint8Array[], isText: boolean, random: () => number): Uint8Array {
  const below = (count: number): number => Math.floor(random() * count);
  const pick = <Item>(items: ArrayLike<Item>): Item => items[below(items.length)];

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
      () => items.toSpliced(at, random() < 0.1 ? Infinity : length),
      () =>
        items
          .slice(0, at)
          .concat(
            Array.from({ length: random() < 0.02 ? 2000 : pick([2, 2, 20]) }, () =>
              items.slice(at, at + length),
            ).flat(),
            items.slice(at),
          ),
    ];
    return pick(edits)();
  }

  let bytes = pick(seeds);
  for (let count = 1 + below(pick([1, 1, 3, 8])); count > 0; count--) {
    if (isText && random() < 0.9) {
      const pattern = random() < 0.3 ? /.*\n?/g : /\w+\s*|[^]/g;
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
