/** Some bytes in a row. */
export interface Extent {
  /** The first of them. */
  offset: number;
  /** How many they are. */
  length: number;
}

/** A value that holds no other. */
export type Scalar = number | bigint | boolean | string | Uint8Array;

/** A value that can be changed. */
export interface Slot {
  value: Scalar;
  /** The whole file with another value here. Throws if the format cannot hold that. */
  write(value: Scalar): Uint8Array;
}

/** A node of a file's tree. It is made when it is asked for, since a file may have millions. */
export interface Part {
  readonly label: string;
  /** Its bytes in the file's order, or, unless `isPlaced`, those that it was decoded from. */
  readonly extents: readonly Extent[];
  readonly isPlaced: boolean;
  readonly hasChildren: boolean;
  /** A `scope` has functions somewhere inside it. A `run` is just some parts in a row. */
  readonly role?: "function" | "scope" | "run";
  readonly slot?: Slot;
  /** How it is written, if it is a value of a language. */
  readonly syntax?: Syntax;
  /** What it says, on one line that ends with "…" if it is cut short. */
  meaning(): string;
  children(): Parts;
  /** The bytes of what it refers to. */
  target?(): Extent | undefined;
}

/** A list whose parts need not exist until they are asked for. An array is one. */
export interface Parts {
  readonly length: number;
  at(index: number): Part | undefined;
}

/** The text of a value. */
export interface Syntax {
  /** All of it on one line. Past `maxLength` it may be cut short, and then ends with "…". */
  text(maxLength: number): string;
  /** What stands around its children, and what follows the one at an index. */
  brackets?: [open: string, close: string, after: (index: number) => string];
}

export function* eachOf(parts: Parts): Generator<Part> {
  for (let index = 0; index < parts.length; index++) {
    const part = parts.at(index);
    if (part) yield part;
  }
}

/** A node's id is its position among its siblings, after those of its ancestors. */
export function childId(parent: string, index: number): string {
  return parent ? `${parent}.${index}` : String(index);
}

export const endOf = ({ offset, length }: Extent): number => offset + length;

export function contains(outer: Extent, inner: Extent): boolean {
  return outer.offset <= inner.offset && endOf(inner) <= endOf(outer);
}

/** The same bytes as the fewest extents, in the file's order. */
export function mergeExtents(extents: Iterable<Extent>): Extent[] {
  const join = (all: Iterable<Extent>): Extent[] => {
    const joined: Extent[] = [];
    for (const { offset, length } of all) {
      const last = joined.at(-1);
      if (last && offset >= last.offset && offset <= endOf(last))
        last.length = Math.max(last.length, offset + length - last.offset);
      else joined.push({ offset, length });
    }
    return joined;
  };
  const merged = join(join(extents).sort((a, b) => a.offset - b.offset));
  const filled = merged.filter(({ length }) => length > 0);
  return filled.length > 0 ? filled : merged.slice(0, 1);
}
