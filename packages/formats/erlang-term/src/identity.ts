import { decodeLatin1, equalBytes, recurse, type Recursion } from "@vm/binary";
import { flattenList } from "./children.js";
import type { Atom, Identifier, Integer, Term } from "./model.js";

const BYTE_VALUES = 256;
const NIL = 256;
const EMPTY_TUPLE = 257;
const FIRST_OTHER = 258;
/** V8 hashes a longer text by its length alone, so that all keys of one length would collide. */
const LONGEST_KEY = 16_000;

/**
 * Numbers terms so that two get the same number when Erlang's `=:=` holds, however they were
 * encoded. Maps are remembered, which keeps the work linear when keys hold maps of their own.
 */
export class Identities {
  readonly #numbers = new Map<string, number>();
  readonly #maps = new Map<Term, number>();

  /** The index of the first term that equals an earlier one, or -1. */
  findDuplicate(terms: Term[]): number {
    if (terms.length < 2) return -1;
    const seen = new Set<string | number>();
    return terms.findIndex((term) => {
      const identity = term.type === "atom" ? term.value : this.of(term);
      return seen.size === seen.add(identity).size;
    });
  }

  of(term: Term): number {
    return recurse(term, (node) => this.#visit(node));
  }

  *#visit(term: Term): Recursion<Term, number> {
    const known = plainNumberOf(term) ?? this.#maps.get(term);
    if (known !== undefined) return known;

    const [label, children] = describe(term);
    if (label === "list" && children.length === 0) return NIL;
    const numbers = new Array<number>(children.length);
    for (let index = 0; index < children.length; index++) {
      numbers[index] = plainNumberOf(children[index]) ?? (yield children[index]);
    }
    // An empty list with a tail is that tail.
    if (label === "improper" && numbers.length === 1) return numbers[0];

    const parts = term.type === "map" ? sortedPairs(numbers) : numbers;
    const number = this.#numberOf(`${parts.join()} ${label}`);
    if (term.type === "map") this.#maps.set(term, number);
    return number;
  }

  #numberOf(key: string): number {
    if (key.length > LONGEST_KEY) {
      const pieces = Array.from({ length: Math.ceil(key.length / LONGEST_KEY) }, (_, index) =>
        this.#numberOf(key.slice(index * LONGEST_KEY, (index + 1) * LONGEST_KEY)),
      );
      return this.#numberOf(`${pieces.join()} pieces`);
    }
    const number = this.#numbers.get(key) ?? FIRST_OTHER + this.#numbers.size;
    this.#numbers.set(key, number);
    return number;
  }
}

/** The integers that strings are made of are their own numbers, and `[]` and `{}` have the next. */
function plainNumberOf(term: Term): number | undefined {
  if (term.type === "tuple") return term.elements.length === 0 ? EMPTY_TUPLE : undefined;
  if (term.type === "list") return term.elements.length === 0 && !term.tail ? NIL : undefined;
  const isByte = term.type === "integer" && term.value >= 0 && term.value < BYTE_VALUES;
  return isByte ? Number(term.value) : undefined;
}

/** Up to this many keys, comparing each pair is quicker than a set. */
const FEW_KEYS = 32;

/** Whether a map's keys differ at a glance. If not, {@link Identities} has to decide. */
export function hasPlainlyDistinctKeys(entries: [Term, Term][]): boolean {
  if (entries.length > FEW_KEYS) return false;
  for (let index = 1; index < entries.length; index++) {
    const key = entries[index][0];
    for (let other = 0; other < index; other++) {
      if (!plainlyDiffer(key, entries[other][0])) return false;
    }
  }
  return true;
}

function plainlyDiffer(left: Term, right: Term): boolean {
  if (left.type === "binary" && right.type === "binary")
    return !equalBytes(left.value, right.value);
  const areSimple = isSimple(left) && isSimple(right);
  return areSimple && (left.type !== right.type || left.value !== right.value);
}

/** Whether a term is one that `decode` gives in only one shape. */
function isSimple(term: Term): term is Atom | Integer {
  return term.type === "atom" || term.type === "integer";
}

/** Whether two terms are the same value, as Erlang's `=:=` decides it. */
export function equalTerms(left: Term, right: Term): boolean {
  const identities = new Identities();
  return identities.of(left) === identities.of(right);
}

function describe(term: Term): [label: string, children: Term[]] {
  switch (term.type) {
    case "integer":
      return [`integer ${term.value.toString(16)}`, []];
    case "float":
      return [`float ${Object.is(term.value, -0) ? "-0" : term.value}`, []];
    case "atom":
      return [`atom ${term.value}`, []];
    case "binary":
      return [describeBits(term.value, 8), []];
    case "bitstring":
      return [describeBits(term.value, term.bits || 8), []];
    case "tuple":
      return ["tuple", term.elements];
    case "list":
    case "string": {
      const { elements, tail } = flattenList(term);
      return tail ? ["improper", [...elements, tail]] : ["list", elements];
    }
    case "map":
      return ["map", term.entries.flat()];
    case "record":
      return [`record ${term.exported}`, [term.module, term.name, ...term.fields.flat()]];
    case "external-fun":
      return ["external-fun", [term.module, term.name, term.arity]];
    case "fun":
      return [`fun ${term.index}`, [term.module, term.oldUniq, ...term.free]];
    case "old-fun":
      return ["old-fun", [term.module, term.index, term.uniq, ...term.free]];
    case "pid":
      return describeIdentifier(term, `pid ${term.id} ${term.serial}`);
    case "port":
      return describeIdentifier(term, `port ${term.id}`);
    case "reference":
      return describeIdentifier(term, `reference ${term.ids.join()}`);
  }
}

function describeBits(bytes: Uint8Array, bits: number): string {
  const last = bytes.length === 0 ? "" : bytes[bytes.length - 1] >> (8 - bits);
  return `bits ${bits} ${last} ${decodeLatin1(bytes, 0, bytes.length - 1)}`;
}

function describeIdentifier({ node, creation }: Identifier, label: string): [string, Term[]] {
  return [`${label} ${creation}`, [node]];
}

function sortedPairs(numbers: number[]): string[] {
  const pair = (_: unknown, index: number): string =>
    `${numbers[2 * index]}:${numbers[2 * index + 1]}`;
  return Array.from({ length: numbers.length / 2 }, pair).sort();
}
