import { findLoopHeaders, reversePostorder, type Graph } from "@vm/wasm";
import { successorsOf, type Step } from "./plan.js";
import { isSystem } from "./system.js";

/** The loops of a region and what follows them, as a graph whose nodes are instructions. */
export interface Loops {
  steps: Step[];
  /** The node of each address. */
  nodes: Map<number, number>;
  successors: number[][];
  /**
   * The nodes at which the sprinter can start, which are also where it checks its fuel: the most
   * steps that it can take from each before it comes to another.
   */
  checkpoints: Map<number, number>;
}

/** The most steps between checkpoints, and so about the most that the timer leaves to the stepper. */
const LONGEST_RUN = 32;

export function findLoops(region: Step[]): Loops {
  const steps = region.filter((step) => !isSystem(step));
  const nodes = new Map(steps.map(({ address }, node) => [address, node]));
  const successors = steps.map((step) =>
    successorsOf(step).flatMap((address) => nodes.get(address) ?? []),
  );
  const graph: Graph = { successors, entries: [...steps.keys()] };
  const headers = findLoopHeaders(graph);
  const reached = new Set(reversePostorder({ successors, entries: [...headers] }));

  const runs = new Int32Array(steps.length);
  const checkpoints: [node: number, run: number][] = [];
  for (const node of reversePostorder(graph).reverse()) {
    if (!reached.has(node)) continue;
    const run = 1 + Math.max(0, ...successors[node].map((next) => runs[next]));
    if (headers.has(node) || run === LONGEST_RUN) checkpoints.push([node, run]);
    else runs[node] = run;
  }
  return { steps, nodes, successors, checkpoints: new Map(checkpoints.reverse()) };
}
