import { countOf, suggest } from "@vm/asm";
import { GuestError, OptionError } from "@vm/machine";
import { formatType } from "../types.js";
import type { FactRecord, MeldInput, Query } from "./contract.js";
import { fromValue, toRecord } from "./convert.js";
import { createNode, sendTo } from "./derive.js";
import { sortedNodes } from "./dump.js";
import { Fact, type Relation } from "./facts.js";
import { exceed } from "./faults.js";
import { wholeField } from "./link.js";
import type { State } from "./state.js";
import { fieldsOf, sizeOf, type Datum } from "./values.js";

// What a host does to the database. Its mistakes are exceptions, and change nothing.

/** Does work for the host, for whom a fault is an `OptionError`. */
export function forHost<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof GuestError ? new OptionError(cause.message, { cause }) : cause;
  }
}

/** An input that fits the program, ready to be given to any of its states. */
export type Delivery = (state: State) => void;

/** Whether its node exists, and whether there is room for it, shows only when it is delivered. */
export function prepare(state: State, input: MeldInput): Delivery {
  if (input.type === "node") return (target) => void createNode(target);
  const { type, node, predicate, fields = [] } = input;
  if (!["fact", "retract"].includes(type)) {
    throw new OptionError(`an input's type must be fact, retract or node, but is ${type}`);
  }
  if (typeof predicate !== "string")
    throw new OptionError("a fact needs the name of its predicate");
  const relation = relationNamed(state, predicate);
  if (type === "retract" && (relation.isLinear || relation.isAction)) {
    throw new OptionError(`only a persistent fact can be retracted, and ${predicate} is not one`);
  }
  if (fields.length !== relation.types.length) refuseCount(relation, fields.length);
  const data = Array.from(fields, (value, field) => fieldOf(relation, field, value));
  return (target) => {
    if (data.some((field) => sizeOf(field) > target.limits.maxValueSize))
      exceed(target.limits, "maxValueSize");
    const fact = new Fact(relation, fieldsOf(data));
    fact.count = type === "fact" ? 1 : -1;
    sendTo(target, target.nodeAt(node), target.admit(fact));
  };
}

export function search(state: State, name: string, { node, where = [] }: Query): FactRecord[] {
  const relation = relationNamed(state, name);
  if (where.length > relation.types.length) refuseCount(relation, where.length);
  const given = [...where.keys()].filter((field) => where[field] !== undefined);
  const key = state.image.keyOf(given.map(wholeField));
  const wanted = given.map((field) => fieldOf(relation, field, where[field]));
  const nodes = node === undefined ? sortedNodes(state) : [state.nodeAt(node)];
  return nodes.flatMap(
    ({ id, tables }) =>
      tables[relation.id]?.all(key, wanted).map((fact) => toRecord(id, fact)) ?? [],
  );
}

function relationNamed({ image: { relations } }: State, name: string): Relation {
  const relation = relations.find((known) => known.name === name);
  if (relation) return relation;
  const guess = suggest(
    name,
    relations.map((known) => known.name),
  );
  throw new OptionError(`unknown predicate "${name}"${guess ? `; did you mean "${guess}"?` : ""}`);
}

function refuseCount({ name, types }: Relation, count: number): never {
  throw new OptionError(`${name} has ${countOf(types.length, "field")}, but is given ${count}`);
}

function fieldOf({ name, types }: Relation, field: number, value: unknown): Datum {
  const datum = fromValue(value, types[field]);
  if (datum !== undefined) return datum;
  throw new OptionError(`field ${field} of ${name} must be of type ${formatType(types[field])}`);
}
