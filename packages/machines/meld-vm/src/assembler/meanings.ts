import type { TermRow } from "@vm/asm";
import type { BuiltInName } from "../built-ins.js";
import type { AGGREGATES, IterFlag, PredicateFlag } from "../model.js";
import type { Mnemonic } from "../opcodes.js";

/** The instructions that work out one value from two, such as `int.add`. */
type Arithmetic = `${"int" | "float" | "node" | "bool"}.${string}`;

const COUNTED = "The reference machine also counts a reference.";

/** Each instruction's operands and meaning. */
export const INSTRUCTIONS: Record<Exclude<Mnemonic, Arithmetic> | "fact" | "case", TermRow> = {
  return: ["", "Ends this code."],
  next: ["", "Ends this pass of the innermost iter."],
  else: ["", "Starts what the innermost if does for a false test."],
  "test.nil": ["rA, rB", "Sets rB to whether the list in rA is empty."],
  cons: ["type, value, value, target", "Puts a value in front of a list of a type."],
  head: ["place, place", "Copies the first element of a list."],
  "head.ref": ["place, rA.0", `Copies the first element of a list to a field. ${COUNTED}`],
  "head.any": ["number, value, target", "Copies the first element of a list, in the generic form."],
  tail: ["place, place", "Copies a list without its first element."],
  "tail.any": ["number, value, target", "Copies the rest of a list, in the generic form."],
  not: ["rA, rB", "Sets rB to whether rA is false."],
  send: ["rA, rB", "Sends the fact in rA to the node in rB, or to this node if both are one."],
  "send.delay": ["rA, rB, milliseconds", "Sends a fact as send does, after a delay."],
  float: ["value, target", "Turns an int into a float."],
  select: ["label", "Jumps to this node's case, of those that follow, or else to the label."],
  case: ["@id, label", "Says where a select goes for one node."],
  "return.select": ["label", "Ends a case, and jumps to the end of its select."],
  colocated: [
    "value, value, rA",
    "Sets rA to whether two nodes are on one machine, as all are here.",
  ],
  delete: ["predicate, .0 = pattern, …", "Removes this node's facts that match."],
  "reset.linear": ["label", "Opens a comprehension, which ends at the label."],
  "end.linear": ["", "Ends a comprehension."],
  rule: ["number", "Marks the start of a rule, for a trace."],
  "rule.done": ["", "Marks that a rule's body has matched, for a trace."],
  "new.node": ["rA", "Makes a node, and puts it in rA."],
  axioms: ["", "Derives the facts of the lines that follow."],
  fact: ["predicate(literal, …)", 'Gives one fact of "axioms".'],
  push: ["", "Pushes an empty cell on the stack."],
  pop: ["", "Drops the top cell of the stack."],
  "push.regs": ["", "Pushes all 32 registers."],
  "pop.regs": ["", "Pops all 32 registers."],
  callf: ["function", "Jumps to a function. The code around it saves and restores pc."],
  call: ["builtin, rA, value, …", "Calls a built-in external, and puts its result in rA."],
  calle: ["external, rA, value, …", "Calls a function of the host, and puts its result in rA."],
  "struct.val": ["number, value, target", "Copies a member of a struct."],
  "make.struct": ["type, target", "Makes a struct of the cells on top of the stack."],
  move: ["value, target", "Copies a value."],
  "move.ref": ["value, rA.0", `Copies a value to a field. ${COUNTED}`],
  "move.any": ["value, target", "Copies a value, in the generic form."],
  alloc: ["predicate, rA", "Makes a fact in rA, whose fields are set before it is sent."],
  if: ["rA, label", "Goes on if rA is true. Otherwise it goes to its else, or to the label."],
  remove: ["rA", "Consumes the fact in rA."],
  iter: [
    "predicate, rA, label, option, …",
    "predicate, rA, label, .0 = pattern, …",
    "Runs the code up to the label for each fact that matches, with the fact in rA.",
  ],
  op: ["value, value, target, operation", "Works out one value from two, in the generic form."],
  "return.linear": ["", "Ends every iter that is open, up to a reset.linear."],
  "return.derived": ["", "Ends this pass, and each iter inside one that consumes."],
};

const RESULTS: Record<string, string> = {
  add: "the sum of two",
  sub: "the first less the second of two",
  mul: "the product of two",
  div: "the quotient of two",
  mod: "the remainder of two",
  eq: "whether the first equals the second of two",
  ne: "whether the first differs from the second of two",
  lt: "whether the first is less than the second of two",
  le: "whether the first is at most the second of two",
  gt: "whether the first is greater than the second of two",
  ge: "whether the first is at least the second of two",
  or: "whether either is true of two",
};

/** What an operation such as `int.add` gives. */
export function resultOf(name: string): string {
  const [type, operation] = name.split(".");
  return `${RESULTS[operation]} ${type}s`;
}

export const BUILT_INS: Record<BuiltInName, string> = {
  sigmoid: "Gives 1 / (1 + e to the power -x).",
  randint: "Gives a random int from 0 to one less than its argument.",
  normalize: "Shifts a list of logarithms so that their numbers add up to 1.",
  damp: "Mixes two lists of logarithms, with the given share of the second.",
  divide: "Divides one list of logarithms by another, which subtracts them.",
  convolve: "Multiplies a matrix of logarithms by a list of them.",
  addfloatlists: "Adds two lists, element by element.",
  intlistlength: "Counts a list's elements.",
  intlistdiff: "Gives the elements of the first list that the second lacks.",
  intlistnth: "Gives the element at an index from 0, or -1 if there is none.",
  concatenate: "Joins two strings.",
  str2float: "Reads the float at the start of a string, or gives 0.",
  str2int: "Reads the int at the start of a string, or gives 0.",
  nodelistremove: "Gives a list without a node.",
  wastetime: "Lets so many milliseconds pass, and gives that number.",
  truncate: "Rounds a float down to so many decimal places.",
  float2int: "Cuts a float to an int, towards zero.",
  int2str: "Writes an int in decimal.",
  float2str: "Writes a float in decimal.",
  intlistsub: "Gives the elements from one index up to, but without, another.",
  intlistappend: "Joins two lists.",
  str2intlist: "Reads ints that have commas or spaces between them.",
  filecountwords: "Counts the words of a file. Only a host can supply it.",
  residual: "Gives the mean difference between the numbers of two lists of logarithms.",
  nodelistlength: "Counts a list's elements.",
  nodelistcount: "Counts how often a list has a node.",
  nodelistappend: "Joins two lists.",
  nodepriority: "Gives a node's priority, which is always 0 here.",
  nodelistreverse: "Gives a list in the opposite order.",
  nodelistlast: "Gives the last element. An empty list is a fault.",
  "cpu-id": "Gives the processor that a node is on, which is always 0 here.",
  node2int: "Gives a node's number.",
  intpower: "Raises an int to a power.",
  intlistsort: "Sorts a list, the smallest first.",
  intlistremoveduplicates: "Keeps the first of each set of equal elements.",
  degeneratevector: "Gives so many ints, each with one random bit set, out of so many bits.",
  demergemessages: "Gives the bitwise or of two lists, element by element, in the opposite order.",
  intlistequal: "Gives 1 if two lists are equal, and else 0.",
};

export const ITER_OPTIONS: Record<IterFlag, string> = {
  random: "Takes the facts in a random order.",
  consume: "Says that the rule consumes the fact, so that return.derived ends the iters inside.",
  literal: "Hints that no pattern depends on a register.",
};

export const FLAGS: Record<PredicateFlag, string> = {
  route: "Marks the predicate's facts as the graph's edges. A run here does not need that.",
  reverse: "Marks a route as the reverse of another. A run here does not need that.",
  linear: "Its facts can be consumed. Without this they persist.",
  action: "Its facts are not stored, but told to the host.",
  reused: "Each copy of a linear fact runs the predicate's code, as a persistent fact does.",
  cyclic: "Its facts may follow from themselves, which a retraction has to allow for.",
};

/** What each aggregate makes of a field. */
export const AGGREGATE_RESULTS: Record<keyof typeof AGGREGATES, string> = {
  first: "first value",
  "int-max": "greatest int",
  "int-min": "least int",
  "int-sum": "sum of the ints",
  "float-max": "greatest float",
  "float-min": "least float",
  "float-sum": "sum of the floats",
  "float-list-sum": "sum, element by element, of the lists of floats",
};
