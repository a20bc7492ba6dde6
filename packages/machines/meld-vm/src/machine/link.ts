import { FLOATS, INTS, NODES } from "../built-ins.js";
import type { LocatedProgram } from "../codec/decode.js";
import type { Instruction, Literal, Operand, Pattern, Program, Type } from "../model.js";
import { OPERATIONS, type Mnemonic } from "../opcodes.js";
import { elementOf, formatType, membersOf, textOf } from "../types.js";
import { ACTIONS, Action } from "./actions.js";
import { Fact, type Key, type Probe, type Relation } from "./facts.js";
import { chainNodeTests } from "./node-tests.js";
import { Where, type Place } from "./places.js";
import { fieldsOf, listOf, type Datum } from "./values.js";

/** An instruction, ready to run. */
export interface Operation {
  action: Action;
  a: Place;
  b: Place;
  c: Place;
  /** The instruction's number; the size of a struct; the node of a test; or where the body of an `iter` starts. */
  number: number;
  /** The index of the operation that it jumps to. */
  target: number;
  relation: Relation;
  key: Key;
  /** The values that the key must have, or the arguments of a call. */
  places: readonly Place[];
  /** Whether an `iter` is over linear facts, which it will consume. */
  consumes: boolean;
  isRandom: boolean;
  /** The field that an `iter` sorts by, or -1. */
  sortBy: number;
  axioms: readonly Fact[];
  /** If a test for one node starts here, the like test that other nodes go on to. */
  nextTest: Operation | undefined;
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

/** The predicate `_init`, of which each new node gets a fact. */
export const INIT = 0;

const NOWHERE: Place = { where: Where.Literal, index: 0, field: 0, literal: 0 };
/** A field's number is a byte. */
const FIELD_COUNT = 256;
const NONE: readonly never[] = [];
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
  for (const [code, scope] of pieces) linker.linkCode(code, scope, addresses.get(code) ?? []);
  const scopes = pieces.map(([, scope]) => scope);
  const { operations, registerCount } = linker;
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
  const unique = new Map(
    [...program.types, INTS, FLOATS, NODES].map((type) => [formatType(type), type]),
  );
  const allTypes = program.types.map((type) => unique.get(formatType(type)) ?? type);
  return program.predicates.map(({ name, fields, flags, aggregate }, id) => {
    const types = fields.map((index) => allTypes[index]);
    const probes = types.map((_, field) => wholeField(field));
    return {
      id,
      name,
      types,
      blank: fieldsOf(types.map(blankOf)),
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
  readonly operations: Operation[] = [];
  registerCount = 1;
  /** Code names the same few places again and again, so they are shared. */
  readonly #places = new Map<number, Place>();

  constructor(
    private readonly program: Program,
    private readonly args: readonly string[],
    private readonly relations: Relation[],
    private readonly functions: number[],
    private readonly keyOf: Image["keyOf"],
  ) {}

  linkCode(code: Instruction[], scope: Scope, addresses: number[]): void {
    const { operations } = this;
    code.forEach((instruction, index) => {
      operations.push(this.#link(instruction, scope, addresses[index]));
    });
    const end = this.#link({ op: "return" }, scope, addresses[code.length]);
    end.action = Action.End;
    operations.push(end);
    if (code.some(({ op }) => op === "else")) pairElses(operations.slice(scope.entry));
    chainNodeTests(operations, scope.entry);
  }

  #link(instruction: Instruction, scope: Scope, address: number): Operation {
    const { op, operands = NONE, predicate = 0, number = 0, target } = instruction;
    const index = this.operations.length;
    const operation: Operation = {
      action: ACTIONS[op === "op" ? OPERATIONS[number] : op],
      a: operands.length > 0 ? this.#placeOf(operands[0]) : NOWHERE,
      b: operands.length > 1 ? this.#placeOf(operands[1]) : NOWHERE,
      c: operands.length > 2 ? this.#placeOf(operands[2]) : NOWHERE,
      number,
      target: target === undefined ? index + 1 : scope.entry + target,
      relation: this.relations[predicate],
      key: NONE,
      places: NONE,
      consumes: false,
      isRandom: false,
      sortBy: -1,
      axioms: NONE,
      nextTest: undefined,
      instruction,
      scope,
      index,
      address,
    };
    this.#complete(operation);
    return operation;
  }

  /** Fills in what only a few kinds of instruction have. */
  #complete(operation: Operation): void {
    const { instruction, scope, relation, index } = operation;
    switch (operation.action) {
      case Action.Iter: {
        const { body, flags = [], sortBy = -1 } = instruction;
        operation.number = body === undefined ? index + 1 : scope.entry + body;
        operation.consumes = flags.includes("consume") && relation.isLinear;
        operation.isRandom = flags.includes("random");
        operation.sortBy = sortBy;
        return this.#flatten(operation);
      }
      case Action.Delete:
        return this.#flatten(operation);
      case Action.Call:
        operation.places = (instruction.operands ?? []).slice(1).map((arg) => this.#placeOf(arg));
        return;
      case Action.Jump:
        if (instruction.op === "callf") operation.target = this.functions[operation.number];
        return;
      case Action.MakeStruct:
        operation.number = membersOf(this.program.types[instruction.type ?? 0])?.length ?? 0;
        return;
      case Action.Axioms:
        operation.axioms = (instruction.facts ?? []).map(
          ({ predicate, fields }) =>
            new Fact(this.relations[predicate], fieldsOf(fields.map(datumOf))),
        );
        return;
      default:
    }
  }

  /** Patterns become a flat list of tests, on all of which facts can be indexed. */
  #flatten(operation: Operation): void {
    const { matches = [] } = operation.instruction;
    if (matches.length === 0) return;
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
    operation.key = this.keyOf(probes);
    operation.places = wanted;
  }

  #at(where: Where, index = 0, field = 0): Place {
    const name = (index * FIELD_COUNT + field) * (Where.Missing + 1) + where;
    let place = this.#places.get(name);
    if (place) return place;
    place = { where, index, field, literal: 0 };
    this.#places.set(name, place);
    if (where === Where.Register || where === Where.Field)
      this.registerCount = Math.max(this.registerCount, index + 1);
    return place;
  }

  #placeOf(operand: Operand): Place {
    switch (operand.kind) {
      case "register":
        return this.#at(Where.Register, operand.register);
      case "field":
        return this.#at(Where.Field, operand.register, operand.field);
      case "constant":
        return this.#at(Where.Constant, operand.index);
      case "stack":
        return this.#at(Where.Stack, operand.index);
      case "host":
        return this.#at(Where.Host);
      case "pc":
        return this.#at(Where.Counter);
      case "argument":
        return operand.index > this.args.length
          ? this.#at(Where.Missing, operand.index)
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

function literal(value: Datum): Place {
  return { where: Where.Literal, index: 0, field: 0, literal: value };
}

function datumOf(literal: Literal): Datum {
  if (Array.isArray(literal)) return listOf(literal.map(datumOf));
  return typeof literal === "bigint" ? NaN : literal;
}

/** An `else` takes over the jump of the innermost `if` around it, which then jumps to just after it. */
function pairElses(operations: Operation[]): void {
  const open: Operation[] = [];
  operations.forEach((operation) => {
    while ((open.at(-1)?.target ?? Infinity) <= operation.index) open.pop();
    if (operation.action === Action.If) open.push(operation);
    const owner = operation.instruction.op === "else" ? open.pop() : undefined;
    if (owner) [owner.target, operation.target] = [operation.target, owner.target];
  });
}
