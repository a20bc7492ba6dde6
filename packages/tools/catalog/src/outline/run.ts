import { countOf } from "@vm/asm";
import { eachOf, mergeExtents, type Extent, type Part, type Parts } from "./part.js";

/** No node has more children than this. */
const MOST_CHILDREN = 1000;

/** Some parts in a row as one: a function's instructions, or a thousand items of a long list. */
export class Run implements Part {
  readonly hasChildren = true;
  #extents: Extent[] | undefined;

  constructor(
    readonly label: string,
    readonly role: NonNullable<Part["role"]>,
    private readonly parts: Parts,
    private readonly text: string,
    /** Gives its children, where they are not the parts themselves. */
    private readonly arrange?: () => Parts,
  ) {}

  get isPlaced(): boolean {
    return this.parts.at(0)?.isPlaced ?? false;
  }

  get extents(): readonly Extent[] {
    if (!this.isPlaced) return this.parts.at(0)?.extents ?? [];
    return (this.#extents ??= mergeExtents(placedExtents(this.parts)));
  }

  meaning(): string {
    return this.text;
  }

  children(): Parts {
    return this.arrange?.() ?? this.parts;
  }
}

function* placedExtents(parts: Parts): Generator<Extent> {
  for (const part of eachOf(parts)) if (part.isPlaced) yield* part.extents;
}

export function sliceOf(parts: Parts, start: number, end: number): Parts {
  const length = end - start;
  return { length, at: (index) => (index < length ? parts.at(start + index) : undefined) };
}

/** The instructions from `start` to `end` as one function. */
export function functionOf(name: string, code: Parts, start: number, end: number): Part {
  return new Run(name, "function", sliceOf(code, start, end), countOf(end - start, "instruction"));
}

/** A part's children as the tree shows them: a long list comes in runs, and those in runs. */
export function shownChildren(parent: Part): Parts {
  const parts = parent.children();
  if (parts.length <= MOST_CHILDREN) return parts;
  let size = MOST_CHILDREN;
  while (size * MOST_CHILDREN < parts.length) size *= MOST_CHILDREN;
  return Array.from({ length: Math.ceil(parts.length / size) }, (_, index) => {
    const own = sliceOf(parts, index * size, Math.min(parts.length, (index + 1) * size));
    const label = `${own.at(0)?.label ?? ""} … ${own.at(own.length - 1)?.label ?? ""}`;
    return new Run(
      label,
      parent.role === "scope" ? "scope" : "run",
      own,
      countOf(own.length, "item"),
    );
  });
}
