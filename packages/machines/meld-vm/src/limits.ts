/** The number of registers. */
export const REGISTER_COUNT = 32;
/** How deep types may nest, and how many list cells one pattern may describe in depth. */
export const MAX_NESTING = 64;

/** What a run may use. Passing one of these is a fault that names it. */
export interface Limits {
  /** Facts that are stored, on their way or delayed. Default: 2,000,000. */
  maxFacts: number;
  /** Fields, list elements and struct members of those facts together. Default: 20,000,000. */
  maxCells: number;
  /** Cells in one list, struct or string, at 8 characters a cell. Default: 1,000,000. */
  maxValueSize: number;
  /** Nodes. Default: 1,000,000. */
  maxNodes: number;
  /** Stack cells, of which a call takes 34, and also open `iter` blocks. Default: 1,000,000. */
  maxStack: number;
}

/** The limits of a run that sets none. */
export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxFacts: 2_000_000,
  maxCells: 20_000_000,
  maxValueSize: 1_000_000,
  maxNodes: 1_000_000,
  maxStack: 1_000_000,
};
