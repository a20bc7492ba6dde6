import type { Aggregate } from "../model.js";
import { Fact, type Table } from "./facts.js";
import { Shelf, type State } from "./state.js";
import { areSame, itemsOf, listOf, type Cons, type Datum } from "./values.js";

/**
 * Adds a contribution to its group, or takes one away. Returns what that does to the database:
 * the old result with a count of -1 and the new one with 1, where they exist and differ.
 */
export function contribute(state: State, fact: Fact, aggregate: Aggregate): Fact[] {
  const { relation } = fact;
  const contributions = state.openTable(state.here(), Shelf.Contributions, relation);
  const results = state.openTable(state.here(), Shelf.Results, relation);
  const old = results.find(relation.group, fact.fields);

  let fields: Datum[] | undefined;
  if (fact.count > 0) {
    contributions.add(fact);
    fields = old ? combine(aggregate, old.fields, fact.fields) : fact.fields;
  } else {
    const earlier = contributions.find(relation.whole, fact.fields);
    state.release(fact);
    if (!earlier || !old) return [];
    state.discard(earlier);
    fields = without(aggregate, old, earlier, contributions);
  }
  if (old && fields && areSame(old.fields, fields)) return [];

  const changes: Fact[] = [];
  if (old) {
    state.discard(old);
    changes.push(state.admit(old.copy(-1)));
  }
  if (fields) {
    const result = new Fact(relation, fields);
    result.isResult = true;
    results.add(state.admit(result));
    changes.push(state.admit(result.copy(1)));
  }
  return changes;
}

/** Drops all that a deleted result came from, so that its group starts afresh. */
export function forgetGroup(state: State, { relation, fields }: Fact): void {
  for (const shelf of [Shelf.Contributions, Shelf.Results]) {
    const facts = state.tableAt(state.here(), shelf, relation)?.all(relation.group, fields) ?? [];
    for (const fact of facts) state.discard(fact);
  }
}

/** A minimum or maximum keeps the whole of the first fact that has it. */
function combine({ kind, field }: Aggregate, result: Datum[], next: Datum[]): Datum[] {
  const left = result[field] as number;
  const right = next[field] as number;
  switch (kind) {
    case "first":
      return result;
    case "int-max":
    case "float-max":
      return right > left ? next : result;
    case "int-min":
    case "float-min":
      return right < left ? next : result;
    case "int-sum":
      return result.with(field, (left + right) | 0);
    case "float-sum":
      return result.with(field, left + right);
    case "float-list-sum": {
      const [sums, terms] = [result, next].map(
        (fields) => itemsOf(fields[field] as Cons | null) as number[],
      );
      return result.with(field, listOf(sums.map((sum, index) => sum + (terms.at(index) ?? 0))));
    }
  }
}

/** The result once a contribution has gone. Floats are summed again, since subtraction would round. */
function without(
  aggregate: Aggregate,
  old: Fact,
  gone: Fact,
  contributions: Table,
): Datum[] | undefined {
  const { kind, field } = aggregate;
  const { group } = old.relation;
  const first = contributions.find(group, old.fields)?.fields;
  if (!first || kind === "first") return first;
  if (kind === "int-sum") {
    return first.with(field, ((old.fields[field] as number) - (gone.fields[field] as number)) | 0);
  }
  if (!kind.endsWith("sum") && !areSame(old.fields, gone.fields)) return old.fields;
  const rest = contributions.all(group, old.fields).map(({ fields }) => fields);
  return rest.reduce((result, next) => combine(aggregate, result, next));
}
