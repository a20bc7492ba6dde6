import type { Range } from "@vm/asm";

/** Where in the source each part of a model was stated. */
export class Places {
  readonly #ranges = new Map<unknown, Range>();

  /** Notes a part's place, and returns the part. */
  note<Part>(part: Part, range: Range): Part {
    if (typeof part === "object") this.#ranges.set(part, range);
    return part;
  }

  of(part: object): Range | undefined {
    return this.#ranges.get(part);
  }

  /** The place of the innermost part that has one, along a path such as `methods[1].code[4]`. */
  along(model: object, path: string): Range | undefined {
    let part: unknown = model;
    let range = this.of(model);
    for (const step of path.split(/[.[\]]+/)) {
      part = (part as Partial<Record<string, unknown>> | null | undefined)?.[step];
      range = this.#ranges.get(part) ?? range;
    }
    return range;
  }
}
