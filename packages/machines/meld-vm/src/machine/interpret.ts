import { REGISTER_COUNT } from "../limits.js";
import { Action } from "./actions.js";
import { consume, createNode, deriveHere, seal, sendTo } from "./derive.js";
import { callExternal } from "./externals.js";
import { Fact } from "./facts.js";
import { trap } from "./faults.js";
import { openIter, openReset, resume, unwind } from "./iterate.js";
import type { Operation } from "./link.js";
import { skipNodeTests } from "./node-tests.js";
import {
  asDatum,
  load,
  loadAll,
  loadCons,
  loadFact,
  loadList,
  loadNumber,
  mistyped,
  pop,
  push,
  save,
} from "./operands.js";
import { advance } from "./scheduler.js";
import { IDLE, type State } from "./state.js";
import { Cons, Struct } from "./values.js";

/** How far a call of {@link interpret} got, even if it threw. */
export interface Progress {
  steps: number;
  /** The last operation that it began. */
  last: Operation | undefined;
}

/**
 * Runs up to `budget` instructions, and then on to the next one, through the scheduler if need be.
 * It stops early when nothing is left to do, or when the clock has passed its limit. With `pauses`
 * it returns true once a piece of code is done, and leaves it to the caller to end that and go on.
 */
export function interpret(
  state: State,
  budget: number,
  progress: Progress,
  pauses = false,
): boolean {
  const { operations } = state.image;
  if (state.time > state.timeLimit || (state.next === IDLE && !advance(state))) return false;
  let steps = 0;
  let operation = operations[state.next];
  try {
    for (;;) {
      const upcoming = operations[state.next];
      if (upcoming.action === Action.End) {
        if (!pauses && advance(state)) continue;
        return pauses;
      }
      if (steps >= budget || state.mustYield) return false;
      operation = upcoming;
      if (operation.nextTest) {
        steps += skipNodeTests(state, operation, budget - steps - 1);
        operation = operations[state.next];
      }
      steps++;
      state.next++;
      const { a, b, c } = operation;
      switch (operation.action) {
        case Action.Nothing:
          break;
        case Action.Move:
          save(state, b, load(state, a));
          break;

        case Action.Return:
          if (pauses || !advance(state)) return pauses;
          break;
        case Action.Next:
          if (!resume(state) && (pauses || !advance(state))) return pauses;
          break;
        case Action.ReturnLinear:
        case Action.ReturnDerived:
          if (
            !unwind(state, operation.action === Action.ReturnLinear) &&
            (pauses || !advance(state))
          )
            return pauses;
          break;
        case Action.Jump:
          if (operation.instruction.op === "callf") noteCall(state, operation);
          state.next = operation.target;
          break;
        case Action.If:
          if (loadNumber(state, a) === 0) state.next = operation.target;
          break;
        case Action.Iter:
          openIter(state, operation, loadAll(state, operation.places));
          break;

        case Action.Alloc: {
          const fact = new Fact(operation.relation, operation.relation.blank.slice());
          fact.isDraft = true;
          state.registers[a.index] = fact;
          break;
        }
        case Action.Send: {
          const fact = seal(state, loadFact(state, a));
          if (!fact) break;
          if (a.index === b.index) deriveHere(state, fact);
          else sendTo(state, state.nodeAt(loadNumber(state, b)), fact);
          break;
        }
        case Action.Remove:
          remove(state, loadFact(state, a));
          break;

        case Action.Cons:
          save(state, c, state.made(new Cons(asDatum(load(state, a)), loadList(state, b)), 1));
          break;
        case Action.Head:
          save(state, b, loadCons(state, a).head);
          break;
        case Action.Tail:
          save(state, b, loadCons(state, a).tail);
          break;
        case Action.Not:
          save(state, b, loadNumber(state, a) === 0 ? 1 : 0);
          break;
        case Action.Call:
          save(state, a, callExternal(state, operation, loadAll(state, operation.places)));
          if (state.time > state.timeLimit) budget = steps;
          break;
        default:
          if (operation.action < Action.IntAdd) perform(state, operation);
          else
            save(state, c, calculate(operation.action, loadNumber(state, a), loadNumber(state, b)));
      }
    }
  } finally {
    progress.steps += steps;
    progress.last = operation;
  }
}

/** A function need never return, so only as many calls are kept as the stack could hold. */
function noteCall({ calls, limits }: State, { index }: Operation): void {
  if (calls.length < limits.maxStack) calls.push(index);
}

function calculate(action: Action, left: number, right: number): number {
  switch (action) {
    case Action.IntAdd:
      return (left + right) | 0;
    case Action.IntSubtract:
      return (left - right) | 0;
    case Action.IntMultiply:
      return Math.imul(left, right);
    case Action.IntDivide:
      return (left / divisor(right)) | 0;
    case Action.IntRemainder:
      return (left % divisor(right)) | 0;
    case Action.FloatAdd:
      return left + right;
    case Action.FloatSubtract:
      return left - right;
    case Action.FloatMultiply:
      return left * right;
    case Action.FloatDivide:
      return left / right;
    case Action.FloatRemainder:
      return left % right;
    case Action.Equal:
      return left === right ? 1 : 0;
    case Action.Unequal:
      return left !== right ? 1 : 0;
    case Action.Less:
      return left < right ? 1 : 0;
    case Action.LessOrEqual:
      return left <= right ? 1 : 0;
    case Action.Greater:
      return left > right ? 1 : 0;
    case Action.GreaterOrEqual:
      return left >= right ? 1 : 0;
    default:
      return left !== 0 || right !== 0 ? 1 : 0;
  }
}

function divisor(value: number): number {
  return value === 0 ? trap("division-by-zero", "an int is divided by zero") : value;
}

/** A fact that is gone already stays gone. */
function remove(state: State, held: Fact): void {
  const fact = held.original ?? held;
  if (fact.isDraft) trap("bad-operand", "only a fact of the database can be removed");
  if (fact.table && fact.table === state.here().tables[fact.relation.id]) consume(state, fact);
}

/** The instructions that no inner loop is made of. */
function perform(state: State, operation: Operation): void {
  const { a, b, c, number, relation } = operation;
  switch (operation.action) {
    case Action.Select: {
      const { id } = state.here();
      const target =
        id < state.image.firstNewNodeId ? operation.instruction.cases?.at(id) : undefined;
      state.next = typeof target === "number" ? operation.scope.entry + target : operation.target;
      return;
    }
    case Action.ResetLinear:
      return openReset(state, operation);
    case Action.Axioms:
      for (const axiom of operation.axioms) {
        const fact = seal(state, axiom);
        if (fact) deriveHere(state, fact);
      }
      return;
    case Action.SendDelay: {
      const node = a.index === b.index ? state.here() : state.nodeAt(loadNumber(state, b));
      const fact = seal(state, loadFact(state, a));
      if (fact) state.delayed.push({ due: state.time + number, node: node.id, fact });
      return;
    }
    case Action.Delete: {
      const wanted = loadAll(state, operation.places);
      for (const fact of state.here().tables[relation.id]?.all(operation.key, wanted) ?? [])
        consume(state, fact);
      return;
    }
    case Action.NewNode:
      return save(state, a, createNode(state).id);
    case Action.Colocated:
      state.nodeAt(loadNumber(state, a));
      state.nodeAt(loadNumber(state, b));
      return save(state, c, 1);
    case Action.Float:
      return save(state, b, loadNumber(state, a));
    case Action.TestNil:
      return save(state, b, loadList(state, a) ? 0 : 1);
    case Action.StructValue: {
      const struct = load(state, a);
      if (!(struct instanceof Struct)) return mistyped("a struct", struct);
      if (number >= struct.members.length)
        trap("bad-operand", `the struct has no member ${number}`);
      return save(state, b, struct.members[number]);
    }
    case Action.MakeStruct:
      return save(state, a, state.made(new Struct(pop(state, number).map(asDatum)), number + 1));
    case Action.Push:
      return push(state, [0]);
    case Action.Pop:
      pop(state, 1);
      return;
    case Action.PushRegisters:
      return push(state, state.registers);
    default:
      pop(state, REGISTER_COUNT).forEach((cell, index) => (state.registers[index] = cell));
  }
}
