import type { Word } from "./boxes.js";
import { StackMap } from "./stack-map.js";
import type { Identifier } from "./types.js";

interface Mention {
  /** What all uses of the thing share, so that they change when it turns out to have a namesake. */
  word: Word;
  /** What it is called once it has one. */
  distinct: string;
  /** How many things of its name have a number, up to and with this one. */
  count: number;
}

/**
 * Up to OCaml 5.0, things of one name that an item mentions are told apart as `t/1`, `t/2` and
 * `Stdlib.t`, numbered in the order in which they are met.
 */
export class Mentions {
  readonly #byName = new StackMap<Mention>();
  readonly #byThing = new StackMap<Mention>();

  of(kind: string, { name, key }: Identifier): Word {
    return this.#mention(kind, name, key);
  }

  ofStdlib(kind: string, name: string): Word {
    return this.#mention(kind, name, undefined);
  }

  /** Does some work, and forgets what that has mentioned. */
  restoring<Result>(work: () => Result): Result {
    return this.#byName.restoring(() => this.#byThing.restoring(work));
  }

  #mention(kind: string, name: string, key: string | undefined): Word {
    const thing = `${kind} ${key ?? name}`;
    const known = this.#byThing.top(thing);
    if (known) return known.word;
    const namesake = this.#byName.top(`${kind} ${name}`);
    const count = (namesake?.count ?? 0) + (key === undefined ? 0 : 1);
    const distinct = key === undefined ? `Stdlib.${name}` : `${name}/${count}`;
    if (namesake) namesake.word.text = namesake.distinct;
    const mention = { word: { text: namesake ? distinct : name }, distinct, count };
    this.#byName.push(`${kind} ${name}`, mention);
    this.#byThing.push(thing, mention);
    return mention.word;
  }
}
