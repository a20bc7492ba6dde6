import type { Statement, Word } from "./statement.js";

/** A named stretch of one of the two spaces. */
export interface Variable {
  /** The variable's name, without `@`. */
  name: string;
  /** Whether the variable is among the 8-bit or the 16-bit ones. */
  space: "bytes" | "words";
  /** The address of the variable's first element. */
  address: number;
  /** How many elements it has. */
  length: number;
}

interface Declaration {
  statement: Statement;
  /** Absent for a reservation. */
  name?: string;
  /** Absent until a floating variable is placed. */
  address?: number;
  length: number;
}

type Gap = [start: number, end: number];

/** The variables of one space. */
export class Space {
  readonly #declarations: Declaration[] = [];
  readonly #named = new Map<string, Declaration>();

  constructor(readonly name: Variable["space"]) {}

  declare(declaration: Declaration): void {
    const { statement, name } = declaration;
    if (name !== undefined) {
      const earlier = this.#named.get(name)?.statement.placeFor(statement);
      if (earlier) statement.fail(statement.operands[0], `"${name}" is declared in ${earlier} too`);
      this.#named.set(name, declaration);
    }
    this.#declarations.push(declaration);
  }

  has(name: string): boolean {
    return this.#named.has(name);
  }

  /** The address of `@name`, once the variables are placed. */
  addressOf(statement: Statement, word: Word): number {
    const name = word.text.replace(/^@/, "");
    const { address } =
      this.#named.get(name) ?? statement.unknown(word, "variable", name, this.#named.keys());
    return address ?? statement.diagnostics.abandon();
  }

  /** Places the fixed variables, then the others: longest first, each in the smallest gap. */
  place(limit: number): Variable[] {
    const owners: (Declaration | undefined)[] = [];
    let gaps: Gap[] = [[0, limit]];
    for (const declaration of this.#declarations) {
      const { statement, address, length } = declaration;
      if (address === undefined) continue;
      const end = address + length;
      const other = owners.slice(address, end).find(Boolean);
      if (end > limit) this.#refuse(declaration, limit);
      else if (other)
        statement.diagnostics.error(
          statement.head,
          `this overlaps ${other.statement.placeFor(statement)}`,
        );
      for (let at = address; at < Math.min(end, limit); at++) owners[at] = declaration;
      // EdPy forgets the gaps below the one that a variable goes into, and its addresses must be ours.
      const index = gaps.findIndex(([start, stop]) => address >= start && address < stop);
      if (index >= 0)
        gaps = [[gaps[index][0], address], [end, gaps[index][1]], ...gaps.slice(index + 1)];
    }
    const floating = this.#declarations.filter(({ address }) => address === undefined);
    for (const declaration of floating.sort((a, b) => b.length - a.length)) {
      const fitting = gaps.filter((gap) => sizeOf(gap) >= declaration.length);
      const gap = fitting.sort((a, b) => sizeOf(a) - sizeOf(b)).at(0);
      if (gap) {
        declaration.address = gap[0];
        gap[0] += declaration.length;
      } else {
        this.#refuse(declaration, limit);
      }
    }
    return Array.from(this.#named, ([name, { address = 0, length }]) => {
      return { name, space: this.name, address, length };
    });
  }

  #refuse({ statement }: Declaration, limit: number): void {
    statement.diagnostics.error(
      statement.head,
      `this does not fit: there are ${limit} ${this.name}`,
    );
  }
}

function sizeOf([start, end]: Gap): number {
  return end - start;
}
