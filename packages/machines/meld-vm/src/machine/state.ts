import { seededRandom } from "@vm/binary";
import { REGISTER_COUNT, type Limits } from "../limits.js";
import { Table, type Cell, type Fact, type Relation } from "./facts.js";
import { exceed, trap } from "./faults.js";
import { blankOf, type Image, type Operation } from "./link.js";
import type { Outside } from "./outside.js";
import { Queue, Timetable } from "./queues.js";
import { sizeOf, sizeOfAll, type Datum } from "./values.js";

/** The kinds of table that a node may have for each predicate. */
export enum Shelf {
  /** The database. */
  Stored,
  /** What an aggregate combines. */
  Contributions,
  /** The latest result of each group of an aggregate, which may not be stored yet. */
  Results,
  /** Facts of a cyclic predicate that are withdrawn until it is known what else supports them. */
  Doubted,
}

export class Node {
  inbox: Fact[] | undefined = undefined;
  /** Whether it is in the queue, or running. */
  isActive = false;
  /** The node's tables of facts, ordered by shelf and then by predicate. */
  readonly tables: (Table | undefined)[];

  constructor(
    readonly id: number,
    predicateCount: number,
  ) {
    this.tables = new Array<Table | undefined>(predicateCount);
  }
}

/** An open `iter` or `reset.linear`. */
export class Frame {
  /** The fact that the body is running for, if it is linear. */
  held: Fact | undefined = undefined;

  constructor(
    readonly operation: Operation,
    readonly wasConsuming: boolean,
    readonly candidates: readonly Fact[],
    public position: number,
    readonly wanted: readonly Datum[],
  ) {}
}

/** The value of `next` while no code runs. */
export const IDLE = -1;

/** Everything that a run changes. */
export class State {
  readonly nodes = new Map<number, Node>();
  readonly queue = new Queue<Node>();
  readonly delayed = new Timetable();
  /** The nodes with something on the shelf of doubted facts. */
  readonly doubting = new Set<Node>();
  readonly constants: Datum[];
  nextNodeId = 0;
  time = 0;
  /** The time at which the present run stops. */
  timeLimit = Infinity;
  /** Whether the present run should stop before its next instruction, for the sake of the host. */
  mustYield = false;
  /** How many of the script's inputs have happened. */
  played = 0;
  /** Moves on with each random number. */
  randomState = 0;

  // One node's turn.
  node: Node | undefined = undefined;
  /** Persistent and reused facts to derive or retract. */
  readonly pending = new Queue<Fact>();
  /** The retractions among them that are not cancelled, by predicate; then those of results. */
  readonly retractions: (Table | undefined)[] = [];
  /** The predicates that have gained a fact since a rule was last chosen. */
  readonly fresh: number[] = [];
  readonly isFresh: Uint8Array;
  /** The rules that wait to run, from the highest index down. */
  readonly agenda: number[] = [];

  // One run of a piece of code.
  /** The index of the next operation. The code of the constants is first. */
  next = 0;
  readonly registers = new Array<Cell>(REGISTER_COUNT).fill(0);
  readonly stack: Cell[] = [];
  readonly frames: Frame[] = [];
  /** The index of each `callf` that has not returned, for a debugger. */
  readonly calls: number[] = [];
  /** Linear facts for this node, which it cannot see until the code ends. */
  readonly derived: Fact[] = [];
  /** The fact to delete when the code that retracts its consequences ends. */
  leaving: Fact | undefined = undefined;
  /** 1, or -1 in code that retracts. */
  sign = 1;
  isInRule = false;
  isConsuming = false;

  // What counts against the limits.
  factCount = 0;
  cellCount = 0;
  /** The cells made since the stack was last empty, any of which it may still hold. */
  scratchCount = 0;

  constructor(
    readonly image: Image,
    readonly outside: Outside,
    readonly limits: Limits,
  ) {
    const { constants, types } = image.program;
    this.constants = constants.map((type) => blankOf(types[type]));
    this.isFresh = new Uint8Array(image.relations.length);
  }

  /** Whether a register that no instruction names has been set, by a debugger or through the stack. */
  get hasSetUnnamedRegister(): boolean {
    return this.registers.some((cell, at) => at >= this.image.registerCount && !Object.is(cell, 0));
  }

  nodeAt(id: number): Node {
    return this.nodes.get(id) ?? trap("unknown-node", `there is no node @${id}`);
  }

  /** The node that is running. */
  here(): Node {
    return this.node ?? trap("unknown-node", "the code of the constants runs at no node");
  }

  addNode(id: number): Node {
    const node = new Node(id, this.image.relations.length);
    this.nodes.set(id, node);
    this.nextNodeId = Math.max(this.nextNodeId, id + 1);
    return node;
  }

  tableAt(node: Node, shelf: Shelf, { id }: Relation): Table | undefined {
    return node.tables[shelf * this.image.relations.length + id];
  }

  openTable(node: Node, shelf: Shelf, { id }: Relation): Table {
    return (node.tables[shelf * this.image.relations.length + id] ??= new Table());
  }

  /** Counts a fact from its sending until {@link release}. */
  admit(fact: Fact): Fact {
    fact.cells = sizeOfAll(fact.fields);
    const cellCount = this.cellCount + fact.cells;
    if (this.factCount >= this.limits.maxFacts) exceed(this.limits, "maxFacts");
    if (cellCount > this.limits.maxCells) exceed(this.limits, "maxCells");
    this.factCount++;
    this.cellCount = cellCount;
    return fact;
  }

  release(fact: Fact): void {
    this.factCount--;
    this.cellCount -= fact.cells;
  }

  /** Takes a fact out of its table for good. */
  discard(fact: Fact): void {
    fact.table?.remove(fact);
    this.release(fact);
  }

  /** Checks a value that has just been made, of which `cells` are new. */
  made(datum: Datum, cells = sizeOf(datum)): Datum {
    if (sizeOf(datum) > this.limits.maxValueSize) exceed(this.limits, "maxValueSize");
    this.scratchCount = this.stack.length > 0 ? this.scratchCount + cells : 0;
    if (this.scratchCount > this.limits.maxCells) exceed(this.limits, "maxCells");
    return datum;
  }

  /** The next seeded random number, from 0 up to 1. */
  random(): number {
    this.randomState = (this.randomState + 1) >>> 0;
    return seededRandom(this.randomState)();
  }
}
