import type { Range } from "@vm/asm";

/** Where in the source each part of a model was stated. */
export class Places {
  readonly #ranges = new Map<unknown, Range>();
  readonly #fields = new Map<unknown, Map<string, Range>>();

  /** Notes a part's place, and returns the part. */
  note<Part>(part: Part, range: Range): Part {
    if (typeof part === "object") this.#ranges.set(part, range);
    return part;
  }

  /** Notes the place of a field that holds a plain value. */
  noteField(part: object, name: string, range: Range): void {
    this.#fields.set(part, new Map(this.#fields.get(part)).set(name, range));
  }

  of(part: object): Range | undefined {
    return this.#ranges.get(part);
  }

  /** The place of the innermost part that has one, along a path such as `methods[1].code[4]`. */
  along(model: object, path: string): Range | undefined {
    let part: unknown = model;
    let range = this.of(model);
    for (const step of path.split(/[.[\]]+/)) {
      range = this.#fields.get(part)?.get(step) ?? range;
      part = (part as Partial<Record<string, unknown>> | null | undefined)?.[step];
      range = this.#ranges.get(part) ?? range;
    }
    return range;
  }
}
