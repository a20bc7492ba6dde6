import type { Spelling } from "../model/index.js";

/** Notes which of two spellings a file has, each time that it has the choice. */
export class SpellingReader {
  readonly #choices = new Map<keyof Spelling, { count: number; unusual: number[] }>();

  note(kind: keyof Spelling, isUnusual: boolean): void {
    const choices = this.#choices.get(kind) ?? { count: 0, unusual: [] };
    if (isUnusual) choices.unusual.push(choices.count);
    choices.count++;
    this.#choices.set(kind, choices);
  }

  get layout(): Spelling {
    const spelling: Spelling = {};
    for (const [kind, { count, unusual }] of this.#choices) {
      if (unusual.length > 0) spelling[kind] = unusual.length === count || unusual;
    }
    return spelling;
  }
}
