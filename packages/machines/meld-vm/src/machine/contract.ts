import type { SourceMap } from "@vm/asm";
import type { ClockedMachine, ClockOptions, Engine, Host } from "@vm/machine";
import type { ReleasedHost, ReleasedOptions } from "../deprecated.js";
import type { Limits } from "../limits.js";

/** A field as the host sees it: an int or float, a bool, a string, a node, a list or a struct. */
export type Value = number | boolean | string | NodeValue | Value[] | StructValue;

/** A node, as a value. Where a node is expected, its bare id will do too. */
export interface NodeValue {
  /** Its id. */
  node: number;
}

/** A struct, as a value. */
export interface StructValue {
  /** Its members. */
  struct: Value[];
}

/** A fact, as the host sees it. */
export interface FactRecord {
  /** The node that holds it. */
  node: number;
  /** The name of its predicate. */
  predicate: string;
  /** Its fields. */
  fields: Value[];
  /** How many derivations a persistent fact has. Each copy of a linear fact is a record with 1. */
  count: number;
}

/** An action fact, when it is sent. The host's `event` is given one. */
export interface MeldEvent extends FactRecord {
  /** What kind of event it is. */
  type: "action";
  /** The virtual time, in milliseconds. */
  time: number;
}

/** What the world does to a program: it sends a fact, takes one back, or adds a node. */
export type MeldInput =
  | { type: "fact" | "retract"; node: number; predicate: string; fields?: readonly Value[] }
  | { type: "node" };

/** Which facts of a predicate to find. */
export interface Query {
  /** Finds only the facts at this node. Default: at every node. */
  node?: number;
  /** Finds only the facts with these fields. `undefined` matches anything. */
  where?: readonly (Value | undefined)[];
}

/** A function of the host. Its types are those that the program declares, or those of the built-in. */
export type External = (...args: never[]) => Value;

/** What a Meld program can reach. `write` gets the lines of `write-string`. */
export interface MeldHost extends Host<MeldEvent>, ReleasedHost {
  /** Functions by name: those that the program declares, and any built-in to replace. */
  externals?: Readonly<Partial<Record<string, External>>>;
}

/** How a program runs. */
export interface MachineOptions extends Partial<Limits>, ClockOptions<MeldInput>, ReleasedOptions {
  /** The program's arguments. */
  args?: readonly string[];
  /** The seed of random numbers and of random iteration. Default: 0. */
  seed?: number;
  /**
   * By default a program is interpreted at first, and compiled once it has run a while. Where
   * WebAssembly is not available, the interpreter runs whatever this says.
   */
  engine?: Engine;
  /** Lines, for faults and a debugger. Default: the assembly's, if it is given one. */
  sourceMap?: SourceMap;
}

/** What {@link MeldMachine.state} returns. */
export type MeldState = {
  /** The virtual clock, in milliseconds. */
  time: number;
  /** The node whose turn it is, if any. */
  running: number | null;
  /** The nodes that wait for a turn, in order. */
  queue: number[];
  /** How many facts wait for their time. */
  delayed: number;
  /** Each node's facts, as the dump writes them. */
  nodes: { id: number; facts: string[] }[];
};

/** A Meld program that runs. It is `halted` at quiescence, and goes on once it is given more facts. */
export interface MeldMachine extends ClockedMachine<MeldInput> {
  /** The clock does not pass this: the machine stops as `waiting` until it is raised. */
  timeLimit: number;
  /** How many of the steps ran as compiled code. */
  readonly compiledSteps: number;
  /** The ids of all nodes, ascending. */
  nodes(): number[];
  /** Makes a node as `new.node` does, and returns its id. */
  addNode(): number;
  /** Sends a fact to a node. Throws an `OptionError` if it does not fit the program or its limits. */
  addFact(node: number, predicate: string, fields?: readonly Value[]): void;
  /** Takes back one derivation of a persistent fact, and with the last one all that follows from it. */
  retractFact(node: number, predicate: string, fields?: readonly Value[]): void;
  /** The stored facts of a predicate, by node and then in order of arrival. */
  query(predicate: string, query?: Query): FactRecord[];
  /** The database as the reference machine prints it. */
  dump(): string;
  /** The same text a line at a time, without line ends, for a database too large for one string. */
  dumpLines(): Iterable<string>;
  /** The clock, the queue and the database, as plain data. */
  state(): MeldState;
}

/** The `code` of a fault. */
export type FaultCode =
  | "type"
  | "empty-list"
  | "division-by-zero"
  | "stack-underflow"
  | "bad-operand"
  | "unknown-node"
  | "external"
  | "fact-limit"
  | "memory-limit"
  | "node-limit"
  | "stack-limit";
