import { OPERATIONS } from "../bril/operations.js";
import { joinType, MAX_POINTER_DEPTH, splitType, type Type } from "../bril/types.js";
import type { BrbFile, BrbFunction, BrbInstruction, BrbType } from "./model.js";
import { findWebs } from "./webs.js";

/** The type of each instruction's destination. BRB stores few of them, so the rest are inferred. */
export function inferTypes(file: BrbFile, func: BrbFunction): Type[] {
  const webs = findWebs(func);
  const solver = new Solver();
  const lastDefinition = new Map(webs.parameters.entries());
  func.parameters.forEach((type, index) => solver.know(webs.parameters[index], type));
  func.instructions.forEach((instruction, index) => {
    constrain(solver, file, func, instruction, webs.dests[index], webs.args[index]);
    if (instruction.dest !== undefined) lastDefinition.set(instruction.dest, webs.dests[index]);
  });

  // A print records the type of its temp's last definition, which need not be the one it reads.
  const printed = func.instructions.flatMap(({ args = [], types = [] }, index) =>
    types.map((type, at) => ({
      type,
      last: lastDefinition.get(args[at]),
      read: webs.args[index][at],
    })),
  );
  for (const { type, last } of printed) if (last !== undefined) solver.know(last, type);
  for (const { type, read } of printed) solver.know(read, type);

  solver.solve();
  return webs.dests.map((web) => solver.typeOf(web));
}

function constrain(
  solver: Solver,
  file: BrbFile,
  func: BrbFunction,
  instruction: BrbInstruction,
  dest: number,
  args: number[],
): void {
  const { op, value } = instruction;
  const operation = OPERATIONS[op === "lconst" ? "const" : op];
  operation.args?.forEach((type, index) => solver.know(args[index], type));
  solver.know(dest, instruction.type ?? operation.result);
  if (op === "const" && value !== 0 && value !== 1) solver.know(dest, "int");
  if (op === "id" || op === "ptradd") solver.link(dest, args[0], 0);
  if (op === "phi") for (const arg of args) solver.link(dest, arg, 0);
  if (op === "load") solver.link(args[0], dest, 1);
  if (op === "store") solver.link(args[0], args[1], 1);
  if (op === "ret" && args.length > 0) solver.know(args[0], func.returns);
  if (op === "call") {
    const { parameters, returns } = file.functions[instruction.function ?? 0];
    args.forEach((arg, index) => solver.know(arg, parameters.at(index)));
    solver.know(dest, returns);
  }
}

interface Shape {
  base: string;
  depth: number;
}

/** Spreads known types along links. Where facts disagree, the one that was given first wins. */
class Solver {
  readonly #links = new Map<number, { web: number; extraDepth: number }[]>();
  readonly #facts: [web: number, shape: Shape][] = [];
  readonly #pointers = new Set<number>();
  readonly #solved = new Map<number, Shape>();

  know(web: number, type: Type | BrbType | undefined): void {
    const shape = splitType(type ?? "any");
    if (shape.depth > 0) this.#pointers.add(web);
    if (shape.base !== "any" && shape.base !== "void") this.#facts.push([web, shape]);
  }

  /** The type of `outer` is that of `inner` inside `depth` pointers. */
  link(outer: number, inner: number, depth: number): void {
    this.#linksOf(inner).push({ web: outer, extraDepth: depth });
    this.#linksOf(outer).push({ web: inner, extraDepth: -depth });
  }

  solve(): void {
    for (const [web, shape] of this.#facts) this.#spread(web, shape);
    // Nothing says what these point to, so it is taken to be as plain an int as possible.
    for (const start of this.#pointers) {
      const reached = this.#spread(start, { base: "int", depth: 0 });
      const spare = ([web, { depth }]: [number, Shape]): number =>
        depth - Number(this.#pointers.has(web));
      const lowest = reached.reduce((least, entry) => Math.min(least, spare(entry)), 0);
      for (const [, shape] of reached) shape.depth -= lowest;
    }
  }

  typeOf(web: number): Type {
    const { base, depth } = this.#solved.get(web) ?? { base: "int", depth: 0 };
    const least = Number(this.#pointers.has(web));
    return joinType(base, Math.min(MAX_POINTER_DEPTH, Math.max(least, depth)));
  }

  #linksOf(web: number): { web: number; extraDepth: number }[] {
    const links = this.#links.get(web) ?? [];
    this.#links.set(web, links);
    return links;
  }

  #spread(start: number, shape: Shape): [number, Shape][] {
    const reached: [number, Shape][] = [];
    const reach = (web: number, found: Shape): void => {
      if (this.#solved.has(web)) return;
      this.#solved.set(web, found);
      reached.push([web, found]);
    };
    reach(start, shape);
    for (const [from, { base, depth }] of reached) {
      for (const { web, extraDepth } of this.#linksOf(from))
        reach(web, { base, depth: depth + extraDepth });
    }
    return reached;
  }
}
