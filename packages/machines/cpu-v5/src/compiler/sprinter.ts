import { emitControlFlow, ValueType, type Code, type Signature } from "@vm/wasm";
import { Cell } from "../machine/layout.js";
import { withConstants } from "./constants.js";
import { cellsInMemory, type Cells, type Unit } from "./context.js";
import { cellsUsedBy } from "./instructions.js";
import { isLoop, type Loops, type Tree } from "./loops.js";
import { TreeEmitter, type Frame } from "./tree.js";

// The sprinter runs loops at full speed. It keeps the registers in locals, and checks its fuel
// once in each tree. Where it cannot go on, it writes the registers back and says where it is.

const { I32, I64 } = ValueType;

/** From a tree's node and the stepper's fuel and floor, to an address and the same two. */
export const SPRINTER: Signature = { parameters: [I32, I32, I32], results: [I32, I32, I32] };
const [SELECTOR, FUEL, FLOOR] = [0, 1, 2];

const FLAGS = [Cell.FlagRule, Cell.FlagResult, Cell.FlagOperand];
/** How many of a region's trees take ticks themselves, which more than doubles their code. */
const MOST_TICKING = 16;
const LARGEST_TICKING = 48;

export function emitSprinter(code: Code, unit: Unit, loops: Loops): void {
  const { constants, handler } = unit;
  const memory = cellsInMemory(code);
  const locals = new Map<number, number>();
  for (const cell of [...FLAGS, ...[...loops.steps.values()].flatMap(cellsUsedBy)]) {
    if (locals.has(cell) || constants.has(cell)) continue;
    const local = code.local(I64);
    locals.set(cell, local);
    memory.get(cell);
    code.set(local);
  }

  const trees = [...loops.trees.values()];
  const ticking = chooseTicking(handler === undefined ? [] : trees);
  // Only a careful copy goes back to its own root by way of the graph.
  const successors = trees.map((tree) =>
    tree.exits.filter(({ to }) => to !== tree || ticking.has(tree)).map(({ to }) => to.node),
  );
  const pc = code.local(I32);
  code.block((exit) => {
    const cells = withConstants(code, cellsInLocals(code, locals), constants);
    const base = { ...unit, code, cells, scratch: code.local(I64) };
    const frame: Frame = {
      base,
      loops,
      fuel: FUEL,
      floor: FLOOR,
      pc,
      place: code.local(I32),
      exit,
    };
    emitControlFlow(code, { successors, entries: [...trees.keys()] }, SELECTOR, (node, jump) => {
      const tree = trees[node];
      new TreeEmitter(frame, tree, jump).emit(ticking.has(tree) ? handler : undefined);
    });
  });
  for (const [cell, local] of locals) memory.set(cell, () => code.get(local));
  code.get(pc).get(FUEL).get(FLOOR);
}

/** The trees that get a careful copy. Loops and small trees come first, as likely to run most often. */
function chooseTicking(trees: Tree[]): Set<Tree> {
  const ranked = trees
    .filter(({ size, exits }) => exits.length > 0 && size <= LARGEST_TICKING)
    .sort((a, b) => Number(isLoop(b)) - Number(isLoop(a)) || a.size - b.size);
  return new Set(ranked.slice(0, MOST_TICKING));
}

/** The cells that have no local, such as those that only the timer's handler uses, stay in memory. */
function cellsInLocals(code: Code, locals: ReadonlyMap<number, number>): Cells {
  const memory = cellsInMemory(code);
  return {
    get(cell) {
      const local = locals.get(cell);
      if (local === undefined) memory.get(cell);
      else code.get(local);
    },
    set(cell, push) {
      const local = locals.get(cell);
      if (local === undefined) return memory.set(cell, push);
      push();
      code.set(local);
    },
  };
}
