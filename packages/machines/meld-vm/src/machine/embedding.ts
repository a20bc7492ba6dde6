import { countOf, suggest } from "@vm/asm";
import { OptionError } from "@vm/machine";
import { formatType } from "../types.js";
import type { FactRecord, Query, Value } from "./contract.js";
import { fromValue, toRecord } from "./convert.js";
import { sendTo } from "./derive.js";
import { sortedNodes } from "./dump.js";
import { Fact, type Relation } from "./facts.js";
import { exceed, Trap } from "./faults.js";
import { wholeField } from "./link.js";
import type { State } from "./state.js";
import { sizeOf, type Datum } from "./values.js";

// What a host does to the database. Its mistakes are exceptions, and change nothing.

/** Does work for the host, for whom a fault is an `OptionError`. */
export function forHost<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw cause instanceof Trap ? new OptionError(cause.message, { cause }) : cause;
  }
}

export function inject(
  state: State,
  node: number,
  name: string,
  values: readonly Value[],
  sign: 1 | -1,
): void {
  const relation = relationNamed(state, name);
  if (sign < 0 && (relation.isLinear || relation.isAction)) {
    throw new OptionError(`only a persistent fact can be retracted, and ${name} is not one`);
  }
  if (values.length !== relation.types.length) refuseCount(relation, values.length);
  const fact = new Fact(
    relation,
    Array.from(values, (value, field) => fieldOf(relation, field, value)),
  );
  fact.count = sign;
  if (fact.fields.some((field) => sizeOf(field) > state.limits.maxValueSize))
    exceed(state.limits, "maxValueSize");
  sendTo(state, state.nodeAt(node), state.admit(fact));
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
