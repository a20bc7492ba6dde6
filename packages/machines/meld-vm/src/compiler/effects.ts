import { Action } from "../machine/actions.js";
import type { Operation } from "../machine/link.js";
import { Where, type Place } from "../machine/places.js";

// What the text of some code says that it reads and writes.

/** The operand that an instruction writes, if one. */
export function destinationOf({ action, a, b, c }: Operation): Place | undefined {
  switch (action) {
    case Action.Iter:
    case Action.Alloc:
    case Action.NewNode:
    case Action.MakeStruct:
    case Action.Call:
      return a;
    case Action.Move:
    case Action.Float:
    case Action.Not:
    case Action.TestNil:
    case Action.Head:
    case Action.Tail:
    case Action.StructValue:
      return b;
    case Action.Cons:
    case Action.Colocated:
      return c;
    default:
      return action >= Action.IntAdd ? c : undefined;
  }
}

/** Where an instruction may jump within its code. For `select`, the default and then each node's case. */
export function targetsOf({ action, target, instruction, scope }: Operation): number[] {
  if (action === Action.If || (action === Action.Jump && instruction.op !== "callf"))
    return [target];
  if (action !== Action.Select) return [];
  return [
    target,
    ...(instruction.cases ?? []).map((at) => (at === null ? target : scope.entry + at)),
  ];
}

/** How much code an instruction needs, counted in simple ones. */
export function weightOf({ axioms, instruction }: Operation): number {
  return axioms.reduce(
    (sum, { fields }) => sum + 1 + fields.length,
    1 + (instruction.cases?.length ?? 0),
  );
}

/** Whether the body of an `iter` leaves the fact in its register as it is. */
export function keepsFact(operations: Operation[], iter: Operation): boolean {
  return operations.slice(iter.index + 1, iter.target).every((operation) => {
    const isCall = operation.action === Action.PopRegisters || operation.instruction.op === "callf";
    return !isCall && !names(destinationOf(operation), iter.a.index);
  });
}

/** The fields of a new draft that the next instructions write before anything can read them. */
export function fieldsFilledAfter(
  operations: Operation[],
  { index, a: draft }: Operation,
): Set<number> {
  const filled = new Set<number>();
  for (let at = index + 1; operations[at].action >= Action.Move; at++) {
    const { action, a, b, c, places } = operations[at];
    const written = destinationOf(operations[at]);
    const uses = [a, b, c, ...places].filter((place) => names(place, draft.index));
    const usesAll = action === Action.PushRegisters || action === Action.PopRegisters;
    if (usesAll || written?.where === Where.Counter) break;
    if (uses.length === 0) continue;
    if (uses.length > 1 || uses[0] !== written || written.where !== Where.Field) break;
    filled.add(written.field);
  }
  return filled;
}

function names(place: Place | undefined, register: number): boolean {
  return (
    (place?.where === Where.Register || place?.where === Where.Field) && place.index === register
  );
}
