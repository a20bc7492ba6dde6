import type * as java from "@vm/java-class";
import { hasFlag } from "../flags.js";
import type { SymbolicName } from "../model/index.js";

/** The descriptors of a class's private members, by their names. */
type PrivateMembers = Map<string, Set<string>>;

/**
 * The classes that are being converted. Thousands of instructions may name one long constant, so
 * each answer about a constant is worked out once.
 */
export class Program {
  /** Every class, by its name. */
  readonly classes = new Map<string, java.ClassFile>();

  /** The descriptor of what a class constant names. */
  readonly typeOf = memoize((name: string) => (name.startsWith("[") ? name : `L${name};`));

  /** The descriptor of an array of what a class constant names. */
  readonly arrayOf = memoize((name: string) => `[${this.typeOf(name)}`);

  readonly hasLoneSurrogate = memoize((text: string) => /\p{Surrogate}/u.test(text));

  readonly #privateAmong = memoize((members: java.Member[]) => {
    const found: PrivateMembers = new Map();
    for (const { name, descriptor } of members.filter((member) => hasFlag(member, "private"))) {
      found.set(name, (found.get(name) ?? new Set<string>()).add(descriptor));
    }
    return found;
  });

  /** Whether a class's fields, or its methods, include this one as private. */
  isPrivate(members: java.Member[], { name, descriptor }: SymbolicName): boolean {
    return this.#privateAmong(members).get(name)?.has(descriptor) ?? false;
  }
}

function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    const result = known.get(key) ?? compute(key);
    known.set(key, result);
    return result;
  };
}
