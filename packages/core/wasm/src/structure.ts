import type { Code, Label } from "./code.js";
import { findComponents, reversePostorder, type Graph } from "./graph.js";
import { Op } from "./opcodes.js";

/** Emits a jump to a successor of the current node. */
export type Jump = (target: number) => void;

/** Loops nested deeper than this share one, which keeps the work linear. */
const MAX_LOOP_DEPTH = 32;
/** What the selector holds when no jump is under way. */
const NO_TARGET = -1;

/** The function's body, or a loop's. It is a sequence of parts: single nodes and inner loops. */
interface Scope {
  outer: Scope | undefined;
  /** The loop that this scope is the body of. The function's own body has none. */
  loop: { again: Label; header: number } | undefined;
  parts: number[][];
  partOf: Map<number, number>;
  /** Each part starts where its block ends. */
  labels: Label[];
  /** The part that is being emitted. */
  current: number;
}

/**
 * Emits any graph as WebAssembly's blocks and loops. `emitNode` writes one node, and must end each
 * of its paths with a jump or a return.
 *
 * An ordinary edge becomes one branch. An edge into the middle of a loop goes to the loop's start
 * with its target in `selector`, an `i32` local. With several entries, the selector must hold one
 * of them when the function starts.
 */
export function emitControlFlow(
  code: Code,
  graph: Graph,
  selector: number,
  emitNode: (node: number, jump: Jump) => void,
): void {
  const order = reversePostorder(graph);
  const entries = new Set(graph.entries);
  const predecessors = graph.successors.map((): number[] => []);
  for (const node of order)
    for (const next of graph.successors[node]) predecessors[next].push(node);

  function jump(from: Scope, target: number): void {
    let scope = from;
    while (!scope.partOf.has(target) && scope.outer) scope = scope.outer;
    const part = scope.partOf.get(target);
    if (part === undefined) throw new Error(`node ${target} is not a successor in the graph`);
    const backwards = part <= scope.current ? scope.loop : undefined;
    if (target !== (backwards?.header ?? scope.parts[part][0])) code.i32(target).set(selector);
    code.br(backwards?.again ?? scope.labels[part]);
  }

  /** Searches the sorted targets for the one in the selector. */
  function dispatch(scope: Scope, targets: number[]): void {
    if (targets.length === 1) {
      code.i32(NO_TARGET).set(selector);
      return jump(scope, targets[0]);
    }
    const middle = targets.length >> 1;
    code.get(selector).i32(targets[middle]).op(Op.I32LtS);
    code.if(() => dispatch(scope, targets.slice(0, middle)));
    dispatch(scope, targets.slice(middle));
  }

  function emitScope(nodes: number[], depth: number, outer?: Scope, loop?: Scope["loop"]): void {
    const isFlat = depth === MAX_LOOP_DEPTH;
    // Without the edges back to its header, a loop falls apart into the loops inside it.
    const parts = isFlat
      ? nodes.map((node) => [node])
      : findComponents(nodes, (node) => (node === loop?.header ? [] : predecessors[node]));
    const partOf = new Map<number, number>();
    parts.forEach((part, index) => part.forEach((node) => partOf.set(node, index)));
    const labels = parts.map(() => code.open()).reverse();
    const scope: Scope = { outer, loop, parts, partOf, labels, current: -1 };

    const isSelected = (node: number): boolean => {
      if (!loop) return entries.has(node);
      const comesViaStart = (before: number): boolean =>
        (partOf.get(before) ?? Infinity) > (isFlat ? (partOf.get(node) ?? 0) : parts.length);
      return node !== loop.header && (entries.has(node) || predecessors[node].some(comesViaStart));
    };
    const targets = nodes.filter(isSelected).sort((a, b) => a - b);
    if (!loop) dispatch(scope, targets);
    else if (targets.length > 0) {
      code.get(selector).i32(NO_TARGET).op(Op.I32Ne);
      code.if(() => dispatch(scope, targets));
    }

    for (const [index, part] of parts.entries()) {
      code.end();
      scope.current = index;
      const [first] = part;
      if (part.length > 1 || (first !== loop?.header && predecessors[first].includes(first))) {
        code.loop((again) => emitScope(part, depth + 1, scope, { again, header: first }));
      } else {
        emitNode(first, (target) => jump(scope, target));
      }
    }
  }

  emitScope(order, 0);
  code.op(Op.Unreachable);
}
