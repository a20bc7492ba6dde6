import type { LocatedProgram } from "../codec/decode.js";
import type { Instruction, Literal, Match, Operand, Pattern, Program, Type } from "../model.js";
import { OPERATIONS, type Mnemonic } from "../opcodes.js";
import { elementOf, formatType, membersOf, textOf } from "../types.js";
import { ACTIONS, Action } from "./actions.js";
import { Fact, type Key, type Probe, type Relation } from "./facts.js";
import { listOf, type Datum } from "./values.js";

export enum Where {
  Register,
  Field,
  Literal,
  Constant,
  Stack,
  Host,
  Counter,
  Missing,
}

/** An operand. All have one shape, as all operations do, which keeps the interpreter fast. */
export interface Place {
  where: Where;
  index: number;
  field: number;
  literal: Datum;
}

/** An instruction, ready to run. */
export interface Operation {
  action: Action;
  a: Place;
  b: Place;
  c: Place;
  /** The instruction's number; the size of a struct; or where the body of an `iter` starts. */
  number: number;
  /** The index of the operation that it jumps to. */
  target: number;
  relation: Relation;
  key: Key;
  /** The values that the key must have, or the arguments of a call. */
  places: Place[];
  /** Whether an `iter` is over linear facts, which it will consume. */
  consumes: boolean;
  isRandom: boolean;
  /** The field that an `iter` sorts by, or -1. */
  sortBy: number;
  axioms: Fact[];
  instruction: Instruction;
  scope: Scope;
  /** Its place among all operations. */
  index: number;
  address: number;
}

/** A piece of code. */
export interface Scope {
  name: string;
  entry: number;
}

/** A program, ready to run. All of its code is one array, and an `End` follows each piece. */
export interface Image {
  program: Program;
  operations: Operation[];
  scopes: Scope[];
  relations: Relation[];
  rules: { entry: number; body: number[] }[];
  /** How many registers the code can name, from the first on. */
  registerCount: number;
  /** The id of the first node that is not in the file. */
  firstNewNodeId: number;
  keyOf: (probes: Probe[]) => Key;
}

const NOWHERE: Place = { where: Where.Literal, index: 0, field: 0, literal: 0 };
const RETURNS: readonly Mnemonic[] = ["return", "return.linear", "return.derived"];

export function link({ program, addresses }: LocatedProgram, args: readonly string[]): Image {
  const keys = new Map<string, Key>();
  function keyOf(probes: Probe[]): Key {
    const name = JSON.stringify(probes);
    if (!keys.has(name)) keys.set(name, probes);
    return keys.get(name) ?? probes;
  }

  const pieces: [Instruction[], Scope][] = [];
  let size = 0;
  function place(name: string, code: Instruction[]): number {
    const entry = size;
    pieces.push([code, { name, entry }]);
    size += code.length + 1;
    return entry;
  }

  place("constants", program.constantsCode);
  const functions = program.functions.map((code, index) => place(`f${index}`, code));
  const relations = relationsOf(program, keyOf);
  program.predicates.forEach(({ name, code }, index) => {
    if (!RETURNS.includes(code.at(0)?.op ?? "return")) relations[index].entry = place(name, code);
  });
  const rules = program.rules.map(({ code, predicates, persistent }, index) => {
    if (!persistent) for (const id of new Set(predicates)) relations[id].rules.push(index);
    return { entry: place(`rule${index}`, code), body: predicates };
  });

  const linker = new Linker(program, args, relations, functions, keyOf);
  const operations = pieces.flatMap(([code, scope]) =>
    linker.linkCode(code, scope, addresses.get(code) ?? []),
  );
  const scopes = pieces.map(([, scope]) => scope);
  const { registerCount } = linker;
  const firstNewNodeId = program.nodes.reduce((next, { id }) => Math.max(next, id + 1), 0);
  return { program, operations, scopes, relations, rules, registerCount, firstNewNodeId, keyOf };
}

export function wholeField(field: number): Probe {
  return { field, path: [], isNonNil: false };
}

/** What a field or a constant holds until it is set. */
export function blankOf(type: Type): Datum {
  if (type === "string") return "";
  return elementOf(type) ? null : 0;
}

function relationsOf(program: Program, keyOf: Image["keyOf"]): Relation[] {
  // Equal types become one object, which is how a list remembers the check that it has passed.
  const unique = new Map(program.types.map((type) => [formatType(type), type]));
  const allTypes = program.types.map((type) => unique.get(formatType(type)) ?? type);
  return program.predicates.map(({ name, fields, flags, aggregate }, id) => {
    const types = fields.map((index) => allTypes[index]);
    const probes = types.map((_, field) => wholeField(field));
    return {
      id,
      name,
      types,
      blank: types.map(blankOf),
      isLinear: flags.includes("linear"),
      isAction: flags.includes("action"),
      isReused: flags.includes("linear") && flags.includes("reused"),
      isCyclic: flags.includes("cyclic") && !aggregate,
      aggregate,
      entry: -1,
      rules: [],
      whole: keyOf(probes),
      group: keyOf(probes.slice(0, aggregate?.field)),
    };
  });
}

class Linker {
  registerCount = 1;

  constructor(
    private readonly program: Program,
    private readonly args: readonly string[],
    private readonly relations: Relation[],
    private readonly functions: number[],
    private readonly keyOf: Image["keyOf"],
  ) {}

  linkCode(code: Instruction[], scope: Scope, addresses: number[]): Operation[] {
    const operations = [...code, { op: "return" } as const].map((instruction, index) =>
      this.#link(instruction, scope, index, addresses[index]),
    );
    operations[code.length].action = Action.End;
    pairElses(operations, scope.entry);
    return operations;
  }

  #link(instruction: Instruction, scope: Scope, index: number, address: number): Operation {
    const {
      op,
      operands = [],
      predicate = 0,
      type = 0,
      body = index + 1,
      facts = [],
    } = instruction;
    const { flags = [] } = instruction;
    let { number = 0 } = instruction;
    let target = scope.entry + (instruction.target ?? index + 1);
    if (op === "callf") target = this.functions[number];
    if (op === "iter") number = scope.entry + body;
    if (op === "make.struct") number = membersOf(this.program.types[type])?.length ?? 0;
    const all = operands.map((operand) => this.#placeOf(operand));
    const [a = NOWHERE, b = NOWHERE, c = NOWHERE] = all;
    const { key, wanted } = this.#flatten(instruction.matches ?? []);
    return {
      action: ACTIONS[op === "op" ? OPERATIONS[number] : op],
      a,
      b,
      c,
      number,
      target,
      relation: this.relations[predicate],
      key,
      places: instruction.matches ? wanted : all.slice(1),
      consumes: flags.includes("consume") && this.relations[predicate].isLinear,
      isRandom: flags.includes("random"),
      sortBy: instruction.sortBy ?? -1,
      axioms: facts.map(
        (fact) => new Fact(this.relations[fact.predicate], fact.fields.map(datumOf)),
      ),
      instruction,
      scope,
      index: scope.entry + index,
      address,
    };
  }

  /** Patterns become a flat list of tests, on all of which facts can be indexed. */
  #flatten(matches: Match[]): { key: Key; wanted: Place[] } {
    if (matches.length === 0) return { key: [], wanted: [] };
    const probes: Probe[] = [];
    const wanted: Place[] = [];
    const visit = (field: number, path: Probe["path"], pattern: Pattern): void => {
      if (pattern.kind === "any") return;
      const isNonNil = pattern.kind === "nonnil" || pattern.kind === "list";
      probes.push({ field, path, isNonNil });
      wanted.push(isNonNil ? NOWHERE : this.#placeOf(pattern as Operand));
      if (pattern.kind !== "list") return;
      visit(field, [...path, "head"], pattern.head);
      visit(field, [...path, "tail"], pattern.tail);
    };
    for (const { field, pattern } of matches) visit(field, [], pattern);
    return { key: this.keyOf(probes), wanted };
  }

  #placeOf(operand: Operand): Place {
    const at = (where: Where, index = 0, field = 0): Place => ({ where, index, field, literal: 0 });
    const literal = (value: Datum): Place => ({
      where: Where.Literal,
      index: 0,
      field: 0,
      literal: value,
    });
    if ("register" in operand)
      this.registerCount = Math.max(this.registerCount, operand.register + 1);
    switch (operand.kind) {
      case "register":
        return at(Where.Register, operand.register);
      case "field":
        return at(Where.Field, operand.register, operand.field);
      case "constant":
        return at(Where.Constant, operand.index);
      case "stack":
        return at(Where.Stack, operand.index);
      case "host":
        return at(Where.Host);
      case "pc":
        return at(Where.Counter);
      case "argument":
        return operand.index > this.args.length
          ? at(Where.Missing, operand.index)
          : literal(this.args[operand.index - 1]);
      case "string":
        return literal(textOf(this.program.strings[operand.index]));
      case "world":
        return literal(this.program.nodes.length);
      case "nil":
      case "pointer":
        return literal(null);
      case "bool":
        return literal(Number(operand.value));
      default:
        return literal(datumOf(operand.value));
    }
  }
}

function datumOf(literal: Literal): Datum {
  if (Array.isArray(literal)) return listOf(literal.map(datumOf));
  return typeof literal === "bigint" ? NaN : literal;
}

/** An `else` takes over the jump of the innermost `if` around it, which then jumps to just after it. */
function pairElses(operations: Operation[], entry: number): void {
  const open: Operation[] = [];
  operations.forEach((operation, index) => {
    while ((open.at(-1)?.target ?? Infinity) <= entry + index) open.pop();
    if (operation.action === Action.If) open.push(operation);
    const owner = operation.instruction.op === "else" ? open.pop() : undefined;
    if (owner) [owner.target, operation.target] = [operation.target, owner.target];
  });
}
