import type { RecordReader } from "../records.js";
import type { Dialect } from "./dialect.js";
import { identityOf, visiblePartsOf, type Type } from "./types.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";

/**
 * The names of one declaration's type variables, and which of its types need `as 'a`: those that
 * hold themselves, and open ones that occur twice. Every type is surveyed before any is named.
 */
export class Variables {
  /** The names that the source gave, which no made-up name may take. */
  readonly #reserved = new Set<string>();
  readonly #aliased = new Set<Type>();
  readonly #openTypes = new Set<Type>();
  /** The types from the root of the survey down to where it is. */
  readonly #ancestors = new Set<Type>();
  /** The variables `_` that need a name after all. */
  readonly #renamed = new Set<Type>();
  #names = new Map<Type, string>();
  #taken = new Set<string>();
  #madeUpCount = 0;

  constructor(
    private readonly reader: RecordReader,
    private readonly dialect: Dialect,
  ) {}

  survey(type: Type): void {
    const identity = identityOf(type);
    if (type.kind === "variable") return this.#reserve(type);
    const isCycle = this.#ancestors.has(identity);
    if (isCycle && type.kind !== "forall") return this.alias(type);
    if (identity !== type && !this.meetOpenType(identity)) return;
    if (type.kind === "forall") for (const variable of type.variables) this.alias(variable);
    this.#ancestors.add(identity);
    this.reader.nested(() => {
      this.reader.spend(type.kind === "variant" ? type.tags.length : 0);
      this.reader.spend(type.kind === "object" ? type.methods.length : 0);
      for (const part of visiblePartsOf(type)) this.survey(part);
    });
    if (!isCycle) this.#ancestors.delete(identity);
  }

  /** Notes one use of an open type, and returns whether it is the first. */
  meetOpenType(identity: Type): boolean {
    const isFirst = !this.#openTypes.has(identity);
    if (isFirst) this.#openTypes.add(identity);
    else this.alias(identity);
    return isFirst;
  }

  hasMet(identity: Type): boolean {
    return this.#openTypes.has(identity);
  }

  alias(type: Type): void {
    this.reader.spend(1);
    this.#aliased.add(identityOf(type));
    if (!this.dialect.hasAbstractTypeNodes) this.#reserve(identityOf(type));
  }

  isAliased(type: Type): boolean {
    return this.#aliased.has(identityOf(type));
  }

  /** Makes a variable that the source calls `_` get a name. */
  rename(variable: Type): void {
    this.#renamed.add(variable);
  }

  isNamed(type: Type): boolean {
    return this.#names.has(identityOf(type));
  }

  /** The name of a variable or an alias, without its quote. It is chosen at the first call. */
  nameOf(type: Type): string {
    const identity = identityOf(type);
    const name = this.#names.get(identity) ?? this.#choose(identity);
    if (name !== "_") {
      this.#names.set(identity, name);
      this.#taken.add(name);
    }
    return this.reader.spendOn(name);
  }

  /** Frees the names of variables whose quantifier has ended. */
  forget(variables: Type[]): void {
    for (const variable of variables) {
      this.#taken.delete(this.#names.get(variable) ?? "");
      this.#names.delete(variable);
    }
  }

  /** Prints the constructor of a GADT, whose variables are its own. */
  apart<Result>(print: () => Result): Result {
    const [names, taken] = [this.#names, this.#taken];
    [this.#names, this.#taken] = [new Map<Type, string>(), new Set<string>()];
    const result = print();
    [this.#names, this.#taken] = [names, taken];
    return result;
  }

  #reserve(type: Type): void {
    this.reader.spend(1);
    if (type.kind === "variable" && type.name !== undefined) this.#reserved.add(type.name);
  }

  #choose(type: Type): string {
    const given = type.kind === "variable" && !this.#renamed.has(type) ? type.name : undefined;
    let name = given ?? this.#makeUp();
    for (let suffix = 0; this.#taken.has(name); suffix++) {
      name = this.reader.spendOn(given === undefined ? this.#makeUp() : `${given}${suffix}`);
    }
    return name;
  }

  /** `a` to `z`, then `a1` to `z1`, and so on. */
  #makeUp(): string {
    for (;;) {
      const count = this.#madeUpCount++;
      const round = Math.floor(count / LETTERS.length);
      const name = `${LETTERS[count % LETTERS.length]}${round === 0 ? "" : round}`;
      if (!this.#reserved.has(name)) return name;
    }
  }
}
