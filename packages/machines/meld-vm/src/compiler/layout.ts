// The memory of compiled code: the machine's own words, the program's pool of cells, then the heap.

/**
 * A cell is a double. A NaN is never a number there: its low word is a pointer, and its high word a
 * tag, which is a {@link Kind} and then the number of a predicate or of a type.
 */
export const CELL_SIZE = 8;
export const TAG_AT = 4;
export const KIND_AT = 6;

/** The top 16 bits of a cell that is no number. The last three point to something with a size. */
export enum Kind {
  Fact = 0x7ffb,
  Nil,
  String,
  List,
  Struct,
}

export function tagOf(kind: Kind, number = 0): number {
  return (kind << 16) | number;
}

/**
 * The fields of a list's cell. A struct is a pair whose head lists its members, and a string is a
 * pair with only the last two fields. A handle names the interpreter's object, or is 0 without one.
 */
export enum PairAt {
  Head = 0,
  Tail = 8,
  Size = 16,
  Handle = 20,
  End = 24,
}

/** Facts wait and are stored in rings. A ring's anchor has only these two fields. */
export enum RingAt {
  Next = 0,
  Previous = 4,
  End = 8,
}

/** The fields of a fact, after those of its ring. The first three are bytes. */
export enum FactAt {
  Status = 8,
  Relation = 9,
  Width = 10,
  Count = 12,
  Cells = 16,
  Handle = 20,
  /** Its original, its destination, or the next fact that is removed or free, as its status has it. */
  Link = 24,
  Fields = 32,
}

export enum Status {
  Draft,
  /** A draft that stands in for a fact which code has written to. */
  View,
  /** A linear fact on its way. */
  ToStore,
  /** A persistent fact on its way. */
  ToDerive,
  Stored,
  Gone,
}

/** The fields of a node. Its inbox and its tables are rings. */
export enum NodeAt {
  Id = 0,
  IsActive = 8,
  HasRun = 12,
  NextInQueue = 16,
  Inbox = 24,
  Tables = 32,
}

/** The machine's own words. */
export enum At {
  /** Where the latest piece of code starts, the fact that it runs for, and whether it has yet to end. */
  Entry = 0,
  Subject = 4,
  IsRunning = 8,
  /** The last fact that it has removed. */
  Removed = 12,
  /** Stays 0. Nil's pointer is 0, so this is where code looks for its size. */
  NilSize = 16,
  /** The ring of the facts that the piece has sent. */
  Outbox = 24,
  StackTop = 32,

  Node = 36,
  /** The ring of the persistent facts in line at that node. */
  Pending = 40,
  QueueFirst = 48,
  QueueLast = 52,
  FreshCount = 56,
  /** An array of the address of each node by its id, and its length. */
  Nodes = 60,
  NodeLimit = 64,
  HeapTop = 68,
  HeapEnd = 72,
  /** Falls with each fact that a search looks at in vain. */
  Patience = 76,

  // Cells.
  Host = 128,
  Result = 136,
  Arguments = 144,

  // What is put back if a piece of code gives up, from the copy that was made as it began.
  Fuel = 168,
  FactCount = 172,
  CellCount = 176,
  ScratchCount = 180,
  RandomState = 184,
  /** The index of the last instruction that ran. */
  Last = 188,
  SavedCounters = 192,

  Registers = 0x100,

  // For each of 256 predicates: three arrays of bytes, and one of the first free fact.
  Fresh = 0x200,
  IsFresh = 0x300,
  IsHeard = 0x400,
  Free = 0x500,

  /** A bit for each rule that waits to run. */
  Agenda = 0x900,
  Stack = 0xa00,
  Pool = 0x8a00,
}

/** The bytes from `Fuel` on that are saved. */
export const COUNTERS_SIZE = At.SavedCounters - At.Fuel;

export function registerAt(index: number): number {
  return At.Registers + CELL_SIZE * index;
}

export function fieldAt(field: number): number {
  return FactAt.Fields + CELL_SIZE * field;
}

export function tableAt(relation: number): number {
  return NodeAt.Tables + RingAt.End * relation;
}
