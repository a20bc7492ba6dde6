import { Fact, type Cell } from "./facts.js";
import { Cons, type Datum } from "./values.js";

const LONGEST = 200;

/** A cell for a debugger, without the types that a register does not have. A long one is cut short. */
export function showCell(cell: Cell): number | string {
  if (typeof cell === "number") return cell;
  let text = "";
  for (const piece of cell instanceof Fact
    ? enclosed(`${cell.relation.name}(`, cell.fields, ")")
    : piecesOf(cell)) {
    text += piece;
    if (text.length > LONGEST) return `${text.slice(0, LONGEST)}…`;
  }
  return text;
}

function* piecesOf(datum: Datum): Generator<string> {
  if (typeof datum === "number") yield String(datum);
  else if (typeof datum === "string") yield `"${datum}"`;
  else if (datum === null || datum instanceof Cons) yield* enclosed("[", headsOf(datum), "]");
  else yield* enclosed(":(", datum.members, ")");
}

function* headsOf(list: Cons | null): Generator<Datum> {
  for (let cell = list; cell; cell = cell.tail) yield cell.head;
}

function* enclosed(open: string, data: Iterable<Datum>, close: string): Generator<string> {
  let separator = "";
  yield open;
  for (const datum of data) {
    yield separator;
    yield* piecesOf(datum);
    separator = ", ";
  }
  yield close;
}
