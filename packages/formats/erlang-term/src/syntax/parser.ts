import type { Source } from "@vm/asm";
import { decodeLatin1, encodeLatin1, encodeUtf8, recurse, type Recursion } from "@vm/binary";
import { isTooLong } from "../atoms.js";
import { flattenList } from "../children.js";
import { RESERVED_WORDS } from "../format.js";
import { Identities } from "../identity.js";
import { DEFAULT_LIMITS, MAX_ATOM_LENGTH, PARSED_BYTES, PARSED_BYTES_EACH } from "../limits.js";
import type { Atom, Term } from "../model.js";
import { BitBuilder } from "./bit-builder.js";
import { Cursor } from "./cursor.js";
import { readNumeral } from "./numerals.js";
import { readQuoted, readSigil, readStrings } from "./quoted.js";
import { Segment, SPECIFIERS, type Specifiers } from "./segments.js";

const NAME = /[\w@À-ÖØ-öø-ÿ]+/y;
const NAME_START = /[a-zA-Z_À-ÖØ-öø-ÿ]/;
const ATOM_START = /[a-zß-öø-ÿ]/;
/** Reserved from OTP 27 on, and plain atoms in older files. */
const NEWLY_RESERVED = ["maybe", "else"];
const END_OF_TERM = /\.(?=[\0- \x80-\xa0%]|$)/y;
/** Where the next term probably starts, after one that is wrong. */
const END_OF_STATEMENT = /\.[ \t]*(%.*)?$/gm;
const MAX_BYTE_LIST = 0xffff;
const MAX_ARITY = 255;
const MAX_UNIT = 256;

/** A step of reading: it yields the depth of each term that it needs, and is given that term. */
type Reading<Result = Term> = Generator<number, Result, Term>;

/** Reads Erlang's syntax for terms, as `erl_parse:parse_term` does. */
export class Parser {
  readonly cursor: Cursor;
  readonly #maxDepth: number;
  readonly #identities = new Identities();
  /** The terms that were written as strings, since only those can be a segment of a binary. */
  readonly #strings = new WeakMap<Term, string>();
  /** How many more bits the text's binaries may have. */
  #bitsLeft: number;

  constructor(source: Source, maxDepth = DEFAULT_LIMITS.maxDepth) {
    this.cursor = new Cursor(source);
    this.#maxDepth = maxDepth;
    this.#bitsLeft = 8 * (PARSED_BYTES + PARSED_BYTES_EACH * source.text.length);
  }

  /** Reads every term and its full stop, which a lone term may lack if `isLenient`. */
  readAll(isLenient: boolean): { term: Term; start: number }[] {
    const { cursor } = this;
    const terms: { term: Term; start: number }[] = [];
    for (let count = 0; cursor.peek(); count++) {
      const start = cursor.offset;
      const term = cursor.diagnostics.recover(() => this.#statement(isLenient && count === 0));
      if (term) {
        terms.push({ term, start });
      } else {
        END_OF_STATEMENT.lastIndex = Math.max(start, cursor.offset - 1);
        const isFound = END_OF_STATEMENT.test(cursor.text);
        cursor.offset = isFound ? END_OF_STATEMENT.lastIndex : cursor.text.length;
      }
    }
    return terms;
  }

  #statement(mayBeBare: boolean): Term {
    const { cursor } = this;
    const term = recurse(0, (depth) => this.#term(depth));
    const isBare = cursor.peek() === "" && mayBeBare;
    if (!isBare && !cursor.match(END_OF_TERM)) cursor.unexpected("a full stop and then a space");
    return term;
  }

  *#term(depth: number): Recursion<number, Term> {
    const { cursor } = this;
    const next = cursor.peek();
    const start = cursor.offset;
    if (!/[[{#<(+-]/.test(next)) return this.#leaf(next);
    if (depth >= this.#maxDepth) {
      cursor.fail(start, `terms nest deeper than the limit of ${this.#maxDepth}`);
    }
    if (cursor.accept("[")) return yield* this.#list(depth + 1);
    if (cursor.accept("{")) return { type: "tuple", elements: yield* this.#elements(depth + 1) };
    if (cursor.accept("<<")) return yield* this.#binary(depth + 1);
    if (cursor.accept("#") && cursor.accept("{")) return yield* this.#map(depth + 1);
    if (next === "#" || next === "<") {
      cursor.fail(start, "a pid, port, reference, closure or record cannot be read from text");
    }
    if (next !== "(") return this.#signed();
    cursor.offset++;
    const term = yield depth + 1;
    cursor.expect(")");
    return term;
  }

  #leaf(next: string): Term {
    const { cursor } = this;
    if (/[\d$]/.test(next)) return readNumeral(cursor);
    if (next === '"') return this.#string(readStrings(cursor));
    if (next === "~") {
      const start = cursor.offset;
      const { text, isBinary } = readSigil(cursor);
      if (!isBinary) return this.#string(text);
      const value = encodeUtf8(text) ?? cursor.fail(start, "the text is not well formed");
      return { type: "binary", value };
    }
    return cursor.match(/fun(?![\w@À-ÖØ-öø-ÿ])/y) ? this.#fun() : this.#atom("a term");
  }

  #signed(): Term {
    const { cursor } = this;
    const isNegative = cursor.text[cursor.offset++] === "-";
    let brackets = 0;
    while (cursor.accept("(")) brackets++;
    const term = readNumeral(cursor);
    while (brackets-- > 0) cursor.expect(")");
    if (isNegative && (term.value !== 0 || term.type === "float")) term.value = -term.value;
    return term;
  }

  #string(text: string): Term {
    const isCompact = text.length > 0 && text.length <= MAX_BYTE_LIST && encodeLatin1(text);
    const term: Term = isCompact
      ? { type: "string", value: text }
      : { type: "list", ...flattenList({ type: "string", value: text }) };
    this.#strings.set(term, text);
    return term;
  }

  #atom(expected: string): Atom {
    const { cursor } = this;
    const next = cursor.peek();
    const start = cursor.offset;
    if (next !== "'" && !NAME_START.test(next)) cursor.unexpected(expected);
    const value = next === "'" ? readQuoted(cursor, "'") : (cursor.match(NAME)?.[0] ?? "");
    if (isTooLong(value)) cursor.fail(start, `an atom has at most ${MAX_ATOM_LENGTH} characters`);
    if (next !== "'" && !ATOM_START.test(next)) {
      cursor.fail(start, `a term cannot hold a variable; the atom is written '${value}'`);
    }
    if (next !== "'" && RESERVED_WORDS.test(value) && !NEWLY_RESERVED.includes(value)) {
      cursor.fail(start, `"${value}" is a reserved word; the atom is written '${value}'`);
    }
    return { type: "atom", value };
  }

  #fun(): Term {
    const module = this.#atom("a module, as in fun lists:sum/1");
    this.cursor.expect(":", '":", as in fun lists:sum/1');
    const name = this.#atom("a function's name");
    this.cursor.expect("/");
    const arity = this.#count("an arity", 0, MAX_ARITY);
    return { type: "external-fun", module, name, arity: { type: "integer", value: arity } };
  }

  #count(what: string, least: number, most: number): number {
    const { cursor } = this;
    if (!/\d/.test(cursor.peek())) cursor.unexpected(what);
    const start = cursor.offset;
    const { type, value } = readNumeral(cursor);
    if (type === "integer" && value >= least && value <= most) return Number(value);
    return cursor.fail(start, `${what} is an integer from ${least} to ${most}`);
  }

  *#elements(depth: number): Reading<Term[]> {
    const elements: Term[] = [];
    if (this.cursor.accept("}")) return elements;
    do elements.push(yield depth);
    while (this.cursor.accept(","));
    this.cursor.expect("}", '"," or "}"');
    return elements;
  }

  /** `[a|[b|[]]]` is read as one list, which is long and not deep. */
  *#list(depth: number): Reading {
    const { cursor } = this;
    const elements: Term[] = [];
    let tail: Term | undefined;
    let open = 1;
    for (; cursor.peek() !== "]"; open++) {
      do elements.push(yield depth);
      while (cursor.accept(","));
      if (!cursor.accept("|")) break;
      if (cursor.accept("[")) continue;
      tail = yield depth;
      break;
    }
    cursor.expect("]", tail ? '"]"' : '",", "|" or "]"');
    while (--open > 0) cursor.expect("]");
    const list: Term = { type: "list", elements, tail };
    if (tail && tail.type !== "string") return list;
    return compact(flattenList(list).elements);
  }

  *#map(depth: number): Reading {
    const { cursor } = this;
    const entries = new Map<number, [Term, Term]>();
    if (cursor.accept("}")) return { type: "map", entries: [] };
    do {
      cursor.peek();
      const start = cursor.offset;
      const key = yield depth;
      const identity = this.#identities.of(key);
      if (entries.has(identity)) cursor.warn(start, "this key replaces an earlier one");
      cursor.expect("=>");
      entries.set(identity, [key, yield depth]);
    } while (cursor.accept(","));
    cursor.expect("}", '"," or "}"');
    return { type: "map", entries: Array.from(entries.values()) };
  }

  *#binary(depth: number): Reading {
    const { cursor } = this;
    const builder = new BitBuilder();
    if (cursor.accept(">>")) return builder.finish();
    do {
      cursor.peek();
      const start = cursor.offset;
      const value = yield depth;
      const specifiers: Specifiers = cursor.accept(":") ? { size: yield* this.#size(depth) } : {};
      if (cursor.accept("/")) this.#readSpecifiers(specifiers);
      const segment = new Segment(cursor, start, specifiers, this.#spend);
      const text = this.#strings.get(value);
      if (text === undefined) segment.add(builder, value);
      else segment.addText(builder, text);
    } while (cursor.accept(","));
    cursor.expect(">>", '"," or ">>"');
    return builder.finish();
  }

  *#size(depth: number): Reading<number> {
    const { cursor } = this;
    if (/[+-]/.test(cursor.peek())) cursor.unexpected("a size");
    const start = cursor.offset;
    const size = yield depth;
    if (size.type === "integer" && size.value >= 0) return Number(size.value);
    return cursor.fail(start, "a size is an integer from 0 up");
  }

  #readSpecifiers(specifiers: Specifiers): void {
    const { cursor } = this;
    const words: Specifiers[] = [];
    cursor.peek();
    const start = cursor.offset;
    do {
      const { value } = this.#atom("a type, such as binary or utf8");
      if (value === "unit" && cursor.accept(":")) {
        words.push({ unit: this.#count("a unit", 1, MAX_UNIT) });
      } else if (Object.hasOwn(SPECIFIERS, value)) {
        words.push(SPECIFIERS[value]);
      } else {
        const guess = cursor.diagnostics.suggest(value, Object.keys(SPECIFIERS));
        cursor.fail(start, `unknown type "${value}"${guess ? `; did you mean "${guess}"?` : ""}`);
      }
    } while (cursor.accept("-"));
    for (const word of words) {
      const clash = (Object.keys(word) as (keyof Specifiers)[]).find(
        (key) => (specifiers[key] ?? word[key]) !== word[key],
      );
      if (clash) cursor.fail(start, `these words disagree on the ${clash}`);
      Object.assign(specifiers, word);
    }
  }

  readonly #spend = (bits: number, start: number): void => {
    if (bits > this.#bitsLeft) {
      this.cursor.fail(start, "the binaries are larger than a text of this size may ask for");
    }
    this.#bitsLeft -= bits;
  };
}

/** A proper list, in the form that `term_to_binary` gives it. */
export function compact(elements: Term[]): Term {
  const codes = elements.length <= MAX_BYTE_LIST ? elements.map(byteOf) : [];
  if (codes.length === 0 || codes.includes(-1)) return { type: "list", elements };
  return { type: "string", value: decodeLatin1(Uint8Array.from(codes)) };
}

function byteOf(term: Term): number {
  return term.type === "integer" && term.value >= 0 && term.value <= 0xff ? Number(term.value) : -1;
}
