import type { Mnemonic } from "./opcodes.js";

/** A bytecode file. `decode` returns one. */
export interface Program {
  /** The nodes that a run starts with. */
  nodes: NodeEntry[];
  /** The types that fields, constants and code refer to by index. */
  types: Type[];
  /** Predicates of other files. The machine does not link them. */
  imports: Import[];
  /** The predicates that other files may import. */
  exports: Text[];
  /** How many arguments a run needs. */
  argumentCount: number;
  /** The string constants. */
  strings: Text[];
  /** The type index of each constant. */
  constants: number[];
  /** The code that computes the constants. */
  constantsCode: Instruction[];
  /** The code of each function. */
  functions: Instruction[][];
  /** The functions that the host must supply. */
  externals: ExternalDeclaration[];
  /** The predicates. Every node starts with a fact of the first. */
  predicates: Predicate[];
  /** How a parallel run would order the nodes. */
  priority: Priority;
  /** The rules, from the highest priority down. */
  rules: Rule[];
}

/** Text, or its bytes if they are not UTF-8. */
export type Text = string | Uint8Array;

/** A double, or the 64 bits of a NaN that is not the usual one. */
export type Float = number | bigint;

/** A node of the graph. */
export interface NodeEntry {
  /** Its number in code and in the dump. */
  id: number;
  /** Its number in the Meld source. */
  sourceId: number;
}

/** The type of a field. */
export type Type = "int" | "float" | "node" | "bool" | "string" | ListType | StructType;

/** The type of a list. */
export interface ListType {
  /** The type of its elements. */
  list: Type;
}

/** The type of a struct. */
export interface StructType {
  /** The types of its members. */
  struct: Type[];
}

/** A predicate of another file. */
export interface Import {
  /** The predicate's name in the file that it is imported from. */
  name: Text;
  /** The name that the predicate has in this file. */
  localName: Text;
  /** The file that it is imported from. */
  file: Text;
}

/** A function that the host supplies. */
export interface ExternalDeclaration {
  /** The number that code calls it by. */
  id: number;
  /** The name that the host knows it by. */
  name: string;
  /** The shared library that the compiler was told of. Nothing is ever loaded from it. */
  file: string;
  /** The type index of its result. */
  result: number;
  /** The type index of each parameter. */
  parameters: number[];
}

/** The properties of a predicate, from bit 1 up. Bit 0 says that it has an aggregate. */
export const PREDICATE_FLAGS = [
  "route",
  "reverse",
  "linear",
  "action",
  "reused",
  "cyclic",
] as const;

/** A property of a predicate. One that is not `linear` is persistent. */
export type PredicateFlag = (typeof PREDICATE_FLAGS)[number];

/** The number of each kind of aggregate. */
export const AGGREGATES = {
  first: 1,
  "int-max": 2,
  "int-min": 3,
  "int-sum": 4,
  "float-max": 5,
  "float-min": 6,
  "float-sum": 7,
  "float-list-sum": 11,
} as const;

/** How the facts that agree on the fields before one field combine into one. */
export interface Aggregate {
  /** The way that they combine. */
  kind: keyof typeof AGGREGATES;
  /** The field that is combined. */
  field: number;
}

/** A kind of fact. */
export interface Predicate {
  /** Its name, of at most 32 Latin-1 characters. */
  name: string;
  /** The type index of each field. The node that holds a fact is not a field. */
  fields: number[];
  /** Its properties. */
  flags: PredicateFlag[];
  /** How its facts are combined, if the predicate is an aggregate. */
  aggregate?: Aggregate;
  /** The compiler's hint of when an aggregate is complete: up to 32 numbers, which no run needs. */
  aggregateHint?: number[];
  /** Its level in the compiler's stratification. */
  stratum: number;
  /** The persistent rules that a new fact of it takes part in. */
  code: Instruction[];
}

/** The options of a node priority, from bit 0 up. */
export const PRIORITY_FLAGS = ["ascending", "static"] as const;

/** No priorities, the mark of a data file, or the priority that each node starts with. */
export type Priority = "none" | "data" | InitialPriority;

/** The priority that each node starts with. */
export interface InitialPriority {
  /** Its value. */
  initial: Float;
  /** Whether low values go first, and whether nodes stay with their thread. */
  flags: (typeof PRIORITY_FLAGS)[number][];
}

/** A rule. */
export interface Rule {
  /** Its Meld source. */
  text: Text;
  /** Whether it is compiled into predicate code, and so is never scheduled. */
  persistent: boolean;
  /** The predicates of its body. */
  predicates: number[];
  /** Its code. */
  code: Instruction[];
}

/** The options of `iter` that are single bits. */
export const ITER_FLAGS = { random: 0x01, consume: 0x02, literal: 0x08 } as const;

/** An option of `iter`. `literal` is only a hint that no match depends on a register. */
export type IterFlag = keyof typeof ITER_FLAGS;

/** An instruction, with the members that its `op` takes. A jump is an index into the same code. */
export interface Instruction {
  /** What it does. With the kinds of its operands, this decides its opcode. */
  op: Mnemonic;
  /** Its sources, then its destination. A call's destination comes first. */
  operands?: Operand[];
  /** The predicate of `iter`, `alloc` or `delete`. */
  predicate?: number;
  /** The type index of a list or struct. */
  type?: number;
  /** The number of a rule, function, external, struct member or operation, or a delay. */
  number?: number;
  /** Where it jumps, or where the block that it opens ends. */
  target?: number;
  /** Where the body of an `iter` starts, if not at the next instruction. */
  body?: number;
  /** The options of an `iter`. */
  flags?: IterFlag[];
  /** The field by whose ascending values an `iter` goes. */
  sortBy?: number;
  /** What `iter` or `delete` requires of a fact. */
  matches?: Match[];
  /** Where a `select` goes for each node id; null to skip. */
  cases?: (number | null)[];
  /** The facts of `axioms`. */
  facts?: Axiom[];
}

/** A place or a value. `world` is the number of nodes, and `host` the node that is running. */
export type Operand =
  | { kind: "register"; register: number }
  | { kind: "field"; register: number; field: number }
  | { kind: "int" | "node"; value: number }
  | { kind: "float"; value: Float }
  | { kind: "bool"; value: boolean }
  | { kind: "pointer"; value: bigint }
  | { kind: "string" | "argument" | "constant" | "stack"; index: number }
  | { kind: "host" | "world" | "nil" | "pc" };

/** What a field is compared with. */
export type Pattern =
  Operand | { kind: "any" | "nonnil" } | { kind: "list"; head: Pattern; tail: Pattern };

/** A requirement on one field. */
export interface Match {
  /** The field's index. */
  field: number;
  /** What it must be. */
  pattern: Pattern;
}

/** A fact that is written out in code. */
export interface Axiom {
  /** Its predicate. */
  predicate: number;
  /** Its fields. */
  fields: Literal[];
}

/** An int, float, node or list in an {@link Axiom}. */
export type Literal = Float | Literal[];
