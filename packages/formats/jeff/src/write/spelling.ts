import type { Writer } from "@vm/binary";
import type { Spelling } from "../model/index.js";
import { checkPositions } from "./uses.js";

/** Says which of two spellings to write, each time that the file has the choice. */
export class SpellingWriter {
  readonly #choices = new Map<keyof Spelling, { count: number; unusual: Set<number> }>();

  constructor(
    readonly writer: Writer,
    readonly layout: Spelling,
  ) {}

  isNextUnusual(kind: keyof Spelling): boolean {
    const recorded = this.layout[kind] ?? false;
    if (typeof recorded === "boolean") return recorded;
    let choices = this.#choices.get(kind);
    if (!choices) {
      choices = { count: 0, unusual: new Set(recorded) };
      this.#choices.set(kind, choices);
    }
    return choices.unusual.has(choices.count++);
  }

  check(): void {
    for (const kind of ["bareReferences", "bareMultiArrays", "charArraysAtText"] as const) {
      const recorded = this.layout[kind] ?? false;
      if (typeof recorded !== "boolean") checkPositions(this.writer, `layout.${kind}`, recorded);
    }
  }
}
