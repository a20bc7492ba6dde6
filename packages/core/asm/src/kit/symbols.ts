import type { Diagnostics } from "../diagnostics.js";
import type { Range, Source } from "../source.js";
import { evaluate, type Expression, type SymbolUse } from "./expressions.js";

/** A label, or with an expression a constant. */
export interface Definition {
  name: string;
  range: Range;
  expression?: Expression;
  /** Where the layout has put its statement so far. */
  address: number;
}

const HERE = ".";
/** How many constants that are defined further down may wait on one another. */
const MAX_CHAIN = 200;

/** The labels and constants of one source. Either may be used before it is defined. */
export class SymbolTable {
  readonly definitions = new Map<string, Definition>();
  /** The constants worked out since labels last moved. A bad one has no value. */
  readonly #values = new Map<Definition, bigint | undefined>();
  readonly #open = new Set<Definition>();
  /** The names whose values are addresses. They are found once, when all are defined. */
  #addresses: Set<string> | undefined;

  constructor(
    private readonly source: Source,
    private readonly diagnostics: Diagnostics,
    private readonly constants: Readonly<Record<string, number>> = {},
  ) {}

  /** Whether an expression names a label or `.`, itself or through constants. */
  usesLabel(expression: Expression): boolean {
    const addresses = (this.#addresses ??= this.#findAddresses());
    return namesIn(expression).some((name) => addresses.has(name));
  }

  /** The first definition of a name stands, and a second is an error. */
  define(definition: Definition): void {
    const { name, range } = definition;
    const earlier = this.definitions.get(name);
    if (name === HERE) this.diagnostics.error(range, `"${HERE}" is the current address`);
    else if (!earlier) this.definitions.set(name, definition);
    else {
      const { line } = this.source.position(earlier.range.offset);
      this.diagnostics.error(range, `"${name}" is already defined on line ${line}`);
    }
  }

  forgetValues(): void {
    this.#values.clear();
  }

  /** Gives the statement up if there is no value. Without `report` it does not say why. */
  evaluate(expression: Expression, here: number, report?: Diagnostics): bigint {
    return evaluate(
      expression,
      (use) => (use.symbol === HERE ? BigInt(here) : this.#lookUp(use, report)),
      (reason) => this.#fail(expression, reason, report),
    );
  }

  valueOf(definition: Definition, report?: Diagnostics): bigint | undefined {
    const { expression, address } = definition;
    if (!expression) return BigInt(address);
    if (!this.#values.has(definition)) {
      this.#open.add(definition);
      const value = this.diagnostics.recover(() => this.evaluate(expression, address, report));
      this.#open.delete(definition);
      this.#values.set(definition, value);
    }
    return this.#values.get(definition);
  }

  #lookUp(use: SymbolUse, report?: Diagnostics): bigint {
    const definition = this.definitions.get(use.symbol);
    this.source.symbols?.use(use, use.symbol);
    if (!definition) {
      if (Object.hasOwn(this.constants, use.symbol)) return BigInt(this.constants[use.symbol]);
      report?.unknown(use, "name", use.symbol, this.#names());
      return this.diagnostics.abandon();
    }
    if (this.#open.has(definition)) this.#fail(use, `"${use.symbol}" depends on itself`, report);
    if (this.#open.size > MAX_CHAIN) {
      this.#fail(use, `more than ${MAX_CHAIN} constants wait on later ones`, report);
    }
    return this.valueOf(definition, report) ?? this.diagnostics.abandon();
  }

  #findAddresses(): Set<string> {
    const addresses = new Set([HERE]);
    const users = new Map<string, string[]>();
    for (const { name, expression } of this.definitions.values()) {
      if (!expression) addresses.add(name);
      for (const used of expression ? namesIn(expression) : []) {
        if (!users.get(used)?.push(name)) users.set(used, [name]);
      }
    }
    // A set's loop also visits what is added on the way.
    for (const name of addresses) users.get(name)?.forEach((user) => addresses.add(user));
    return addresses;
  }

  *#names(): Generator<string> {
    yield* this.definitions.keys();
    yield* Object.keys(this.constants);
  }

  #fail(range: Range, reason: string, report?: Diagnostics): never {
    report?.error(range, reason);
    this.diagnostics.abandon();
  }
}

function namesIn({ terms }: Expression): string[] {
  return terms.flatMap((term) => (typeof term === "object" && "symbol" in term ? term.symbol : []));
}
