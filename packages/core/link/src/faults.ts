import { seededRandom } from "@vm/binary";
import { realClock, sleep, type Clock } from "./clock.js";
import { closedError } from "./errors.js";
import { ignore, type Link, type Transport } from "./link.js";
import { toLink } from "./transports/to-link.js";

/** What a faulty wire does, in both directions. Each chance is from 0, the default, to 1. */
export interface FaultOptions {
  /** The same seed harms the same bytes of each direction. */
  seed: number;
  /** The chance that a byte is lost. */
  drop?: number;
  /** The chance that a byte arrives as another. */
  corrupt?: number;
  /** The chance that a chunk is cut after a byte. */
  split?: number;
  /** The most milliseconds by which a piece is held up. Order is kept. Default: 0. */
  delay?: number;
  /** The chance that a whole chunk is lost. */
  lose?: number;
  /** The chance that a chunk that is read arrives twice, as a duplicated reply. */
  duplicate?: number;
  /** The chance that a direction stalls before a chunk, so that it and all behind it come late. */
  stall?: number;
  /** The most milliseconds that a stall lasts. Default: 3000. */
  stallTime?: number;
  /** The chance that the link breaks before a chunk. */
  disconnect?: number;
  /** What delays are measured by. Default: the real clock. */
  clock?: Clock;
}

/** A link that harms what passes. {@link faultyLink} returns one. */
export interface FaultyLink extends Link {
  /** How many bytes it has harmed so far. */
  readonly harmed: { dropped: number; corrupted: number };
  /** How often each of the faults of whole chunks has struck so far. */
  readonly struck: Record<"lose" | "duplicate" | "stall" | "disconnect", number>;
}

type Harm = (bytes: Uint8Array) => AsyncGenerator<Uint8Array>;

const [INCOMING, OUTGOING] = [0, 1];

/** Puts a bad wire in front of a transport, for tests. */
export function faultyLink(transport: Transport, options: FaultOptions): FaultyLink {
  const { seed, drop = 0, corrupt = 0, split = 0, delay = 0, clock = realClock } = options;
  const { lose = 0, duplicate = 0, stall = 0, stallTime = 3000, disconnect = 0 } = options;
  const chances = { lose, duplicate, stall, disconnect };
  for (const [name, chance] of Object.entries({ drop, corrupt, split, ...chances })) {
    if (!(chance >= 0 && chance <= 1))
      throw new RangeError(`${name} must be from 0 to 1, but is ${chance}`);
  }
  const link = toLink(transport);
  const harmed = { dropped: 0, corrupted: 0 };
  const struck = { lose: 0, duplicate: 0, stall: 0, disconnect: 0 };

  function createDirection(index: number): Harm {
    const harmBytes = createByteHarm(index);
    const random = seededRandom(~(2 * seed + index));
    const strikes = (fault: keyof typeof struck): boolean =>
      random() < chances[fault] && ++struck[fault] > 0;
    return async function* (bytes) {
      if (strikes("disconnect")) await link.close({ linger: 0 });
      if (struck.disconnect > 0) throw closedError(new Error("the wire has broken"));
      const count = strikes("lose") ? 0 : index === INCOMING && strikes("duplicate") ? 2 : 1;
      for (let copy = 0; copy < count; copy++) {
        if (strikes("stall")) await sleep(clock, random() * stallTime);
        yield* harmBytes(bytes);
      }
    };
  }

  function createByteHarm(index: number): Harm {
    // Delays have their own numbers, so that which bytes are harmed does not depend on chunks.
    const [random, randomDelay] = [0, 2].map((stream) => seededRandom(4 * seed + index + stream));
    return async function* (bytes) {
      let piece: number[] = [];
      for (const [at, byte] of bytes.entries()) {
        if (random() < drop) {
          harmed.dropped++;
        } else if (random() < corrupt) {
          harmed.corrupted++;
          piece.push(byte ^ (1 + Math.floor(random() * 0xff)));
        } else {
          piece.push(byte);
        }
        const isCut = random() < split || at === bytes.length - 1;
        if (!isCut || piece.length === 0) continue;
        if (delay > 0) await sleep(clock, randomDelay() * delay);
        yield Uint8Array.from(piece);
        piece = [];
      }
    };
  }

  const [harmIncoming, harmOutgoing] = [INCOMING, OUTGOING].map(createDirection);
  const incoming = (async function* (): AsyncGenerator<Uint8Array, undefined> {
    for (let bytes = await link.read(); bytes; bytes = await link.read())
      yield* harmIncoming(bytes);
  })();
  let lastWrite = Promise.resolve();
  return {
    harmed,
    struck,
    read: async () => (await incoming.next()).value,
    write(bytes) {
      const copy = new Uint8Array(bytes);
      lastWrite = lastWrite.catch(ignore).then(async () => {
        for await (const piece of harmOutgoing(copy)) await link.write(piece);
      });
      return lastWrite;
    },
    close: (closeOptions) => link.close(closeOptions),
  };
}
