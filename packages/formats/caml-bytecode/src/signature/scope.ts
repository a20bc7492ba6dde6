import type { RecordReader } from "../records.js";
import type { Doc, Word } from "./boxes.js";
import type { Dialect } from "./dialect.js";
import type { Binding, SignatureItemKind } from "./items.js";
import { Mentions } from "./mentions.js";
import { StackMap } from "./stack-map.js";
import type { Identifier, Path } from "./types.js";
import { spellName } from "./words.js";

const STDLIB: Identifier = { name: "Stdlib", key: "2 0 Stdlib", isGlobal: true };
/** `Stdlib.List` is an alias of the unit `Stdlib__List`, which before OCaml 4.13 is `Stdlib__list`. */
const STDLIB_UNIT = /^Stdlib__(.)(.*)$/;

/** The compilation unit that a signature is of. */
export interface Unit {
  name: string;
  /** The other units that it names. One of them hides a module of `Stdlib` that has its name. */
  imports: ReadonlySet<string>;
}

/** The names that are bound at some place in a signature, which decide how a path is written there. */
export class Scope {
  /** By kind and name. */
  readonly #bound = new StackMap<Identifier>();
  /** What the recursive groups around the place declare, by name. It is not yet in `#bound`. */
  readonly #recursive = new StackMap<Identifier>();
  readonly #mentions = new Mentions();

  constructor(
    private readonly unit: Unit,
    private readonly dialect: Dialect,
    private readonly reader: RecordReader,
  ) {}

  bind({ kind, id }: Binding): void {
    this.#bound.push(`${kind} ${id.name}`, id);
  }

  /** Does some work, and then forgets what that has bound. */
  nested<Result>(work: () => Result): Result {
    return this.#bound.restoring(work);
  }

  /** Prints one item, or one group whose items may use each other's names. */
  inGroup<Result>(recursive: Identifier[], print: () => Result): Result {
    return this.#recursive.restoring(() => {
      for (const id of recursive) this.#recursive.push(id.name, id);
      return this.#mentions.restoring(print);
    });
  }

  /** Whether the name of a class type is also that of a class. */
  isClass(path: Path): boolean {
    return path.kind === "identifier" && this.#distanceOf("class", path.id) >= 0;
  }

  /** A path as the compiler writes it here: without `Stdlib.` if it can, and as `t/2` if it must. */
  print(kind: SignatureItemKind, given: Path): Doc {
    const path = this.#throughStdlib(given);
    return this.reader.nested((): Doc => {
      if (path.kind === "identifier") return this.#printIdentifier(kind, path.id);
      if (path.kind === "application")
        return [this.print("module", path.functor), "(", this.print("module", path.argument), ")"];
      const name = this.reader.spendOn(spellName(path.name, this.dialect));
      const { parent } = path;
      const isOpen = parent.kind === "identifier" && parent.id.key === STDLIB.key;
      if (!isOpen || this.#isHidden(kind, path.name))
        return [this.print("module", parent), ".", name];
      return this.dialect.numbersByDistance ? name : this.#mentions.ofStdlib(kind, name);
    });
  }

  #throughStdlib(path: Path): Path {
    const isUnit = path.kind === "identifier" && path.id.isGlobal;
    const match = isUnit ? STDLIB_UNIT.exec(path.id.name) : null;
    if (!match || this.unit.name === STDLIB.name || this.#bound.top(`module ${STDLIB.name}`))
      return path;
    const name = match[1].toUpperCase() + match[2];
    return { kind: "member", parent: { kind: "identifier", id: STDLIB }, name };
  }

  /** Whether a member of `Stdlib` is hidden. Up to OCaml 5.0, the compiler looks only at types. */
  #isHidden(kind: SignatureItemKind, name: string): boolean {
    if (!this.dialect.numbersByDistance) return this.#bound.top(`type ${name}`) !== undefined;
    const isUnit = kind === "module" && this.unit.imports.has(name);
    return isUnit || this.#bound.top(`${kind} ${name}`) !== undefined;
  }

  #printIdentifier(kind: SignatureItemKind, id: Identifier): string | Word {
    const name = this.reader.spendOn(id.name);
    const recursive = this.#recursive.top(name);
    if (!this.dialect.numbersByDistance) {
      const visible = recursive ? undefined : this.#bound.top(`${kind} ${name}`);
      if (visible) this.#mentions.of(kind, visible);
      return this.#mentions.of(kind, id);
    }
    const distance = recursive?.key === id.key ? -1 : this.#distanceOf(kind, id);
    const hiders = distance < 0 ? 0 : distance + (recursive ? 1 : 0);
    return hiders === 0 ? spellName(name, this.dialect) : `${name}/${hiders + 1}`;
  }

  /** How many later bindings hide a name. -1 if it is not bound. */
  #distanceOf(kind: SignatureItemKind, id: Identifier): number {
    const all = this.#bound.all(`${kind} ${id.name}`);
    if (id.isGlobal) return all.length;
    const index = all.findLastIndex(({ key }) => key === id.key);
    this.reader.spend(all.length - 1 - index);
    return index < 0 ? -1 : all.length - 1 - index;
  }
}
