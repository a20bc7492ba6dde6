import { describeCell, Fact, type Cell } from "./facts.js";
import { exceed, trap } from "./faults.js";
import { Where, type Place } from "./places.js";
import type { State } from "./state.js";
import { Cons, type Datum } from "./values.js";

// Reading and writing operands. Registers have no types, so each use checks what it finds.

export function load(state: State, place: Place): Cell {
  const { where } = place;
  if (where === Where.Register) return state.registers[place.index];
  if (where === Where.Field) return factWith(state, place).fields[place.field];
  return where === Where.Literal ? place.literal : loadRare(state, place);
}

function loadRare(state: State, { where, index }: Place): Cell {
  if (where === Where.Host) return state.here().id;
  if (where === Where.Constant) return state.constants[index];
  if (where === Where.Stack) return state.stack[stackIndex(state, index)];
  if (where === Where.Counter) return state.next + 1;
  return trap("bad-operand", `the program was given no argument ${index}`);
}

export function save(state: State, place: Place, cell: Cell): void {
  if (place.where === Where.Register) state.registers[place.index] = cell;
  else if (place.where === Where.Field) draftWith(state, place).fields[place.field] = asDatum(cell);
  else saveRare(state, place, cell);
}

function saveRare(state: State, { where, index }: Place, cell: Cell): void {
  if (where === Where.Constant) state.constants[index] = asDatum(cell);
  else if (where === Where.Stack) state.stack[stackIndex(state, index)] = cell;
  else if (where === Where.Counter) returnTo(state, cell);
  else trap("bad-operand", "the destination is not a place that can be written");
}

export function loadNumber(state: State, place: Place): number {
  const cell = load(state, place);
  return typeof cell === "number" ? cell : mistyped("a number", cell);
}

export function loadList(state: State, place: Place): Cons | null {
  const cell = load(state, place);
  return cell === null || cell instanceof Cons ? cell : mistyped("a list", cell);
}

export function loadCons(state: State, place: Place): Cons {
  return loadList(state, place) ?? trap("empty-list", "the list is empty");
}

/** The fact in the register of a place. */
export function loadFact(state: State, { index }: Place): Fact {
  const cell = state.registers[index];
  return cell instanceof Fact ? cell : mistyped(`a fact in r${index}`, cell);
}

const NO_DATA: readonly Datum[] = [];

export function loadAll(state: State, places: readonly Place[]): readonly Datum[] {
  if (places.length === 0) return NO_DATA;
  const data = new Array<Datum>(places.length);
  for (let index = 0; index < places.length; index++)
    data[index] = asDatum(load(state, places[index]));
  return data;
}

export function asDatum(cell: Cell): Datum {
  return cell instanceof Fact ? mistyped("a value", cell) : cell;
}

export function mistyped(wanted: string, cell: Cell): never {
  trap("type", `expected ${wanted}, found ${describeCell(cell)}`);
}

export function push(state: State, cells: readonly Cell[]): void {
  if (state.stack.length + cells.length > state.limits.maxStack) exceed(state.limits, "maxStack");
  if (state.stack.length === 0) state.scratchCount = 0;
  state.stack.push(...cells);
}

/** The deepest is first. */
export function pop(state: State, count: number): Cell[] {
  return state.stack.splice(stackIndex(state, count - 1));
}

function stackIndex({ stack }: State, depth: number): number {
  if (depth < stack.length) return stack.length - 1 - depth;
  return trap("stack-underflow", `the stack has ${stack.length} cells, but needs ${depth + 1}`);
}

function factWith(state: State, place: Place): Fact {
  const fact = loadFact(state, place);
  if (place.field >= fact.fields.length)
    trap("bad-operand", `${fact.relation.name} has no field ${place.field}`);
  return fact;
}

/** The compiler uses fields of a matched fact as temporaries, which must not change the database. */
function draftWith(state: State, place: Place): Fact {
  const fact = factWith(state, place);
  if (fact.isDraft) return fact;
  const draft = new Fact(fact.relation, fact.fields.slice());
  draft.isDraft = true;
  draft.original = fact;
  state.registers[place.index] = draft;
  return draft;
}

/** A saved program counter is the place after the call that follows the save. */
function returnTo(state: State, cell: Cell): void {
  const call =
    typeof cell === "number" && cell >= 1 && Number.isInteger(cell)
      ? state.image.operations.at(cell - 1)
      : undefined;
  if (call?.instruction.op !== "callf")
    mistyped("a program counter that was saved just before a call", cell);
  state.next = cell as number;
  const open = state.calls.lastIndexOf(call.index);
  if (open >= 0) state.calls.length = open;
}
