/** A control-flow graph. Its nodes are numbered from 0. */
export interface Graph {
  /** Where control can go from each node. */
  successors: readonly (readonly number[])[];
  /** Where control can start. */
  entries: readonly number[];
}

/** The nodes that can be reached, each before its successors except where a cycle closes. */
export function reversePostorder({ successors, entries }: Graph): number[] {
  const order: number[] = [];
  /** How many of a node's successors are left to visit, plus one. Zero means "not seen". */
  const left = new Int32Array(successors.length);
  const stack: number[] = [];
  const visit = (node: number): void => {
    if (left[node] > 0) return;
    left[node] = successors[node].length + 1;
    stack.push(node);
  };
  for (const entry of entries) {
    visit(entry);
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      // Going through the successors backwards puts the first of them first in the result.
      if (left[node] > 1) visit(successors[node][--left[node] - 1]);
      else order.push(...stack.splice(-1));
    }
  }
  return order.reverse();
}

/** Nodes of which every cycle has at least one: the places to check a budget and to resume. */
export function findLoopHeaders(graph: Graph): Set<number> {
  const headers = new Set<number>();
  const seen = new Set<number>();
  for (const node of reversePostorder(graph)) {
    seen.add(node);
    for (const next of graph.successors[node]) if (seen.has(next)) headers.add(next);
  }
  return headers;
}

/** The nodes from which control can come back to the same node. */
export function findCycles(successors: Graph["successors"]): Set<number> {
  const predecessors = successors.map((): number[] => []);
  successors.forEach((nexts, node) => nexts.forEach((next) => predecessors[next].push(node)));
  const nodes = reversePostorder({ successors, entries: [...successors.keys()] });
  const cycles = findComponents(nodes, (node) => predecessors[node]).filter(
    ([first, ...others]) => others.length > 0 || successors[first].includes(first),
  );
  return new Set(cycles.flat());
}

/**
 * The strongly connected components of the subgraph on `nodes`, in an order where edges only go
 * forwards. The nodes come in reverse postorder, and each component keeps that order.
 */
export function findComponents(
  nodes: number[],
  predecessors: (node: number) => number[],
): number[][] {
  // Kosaraju's second pass; the order of the nodes stands for the first.
  const unassigned = new Set(nodes);
  const componentOf = new Map<number, number[]>();
  const components: number[][] = [];
  for (const root of nodes) {
    if (unassigned.delete(root)) {
      const component: number[] = [];
      components.push(component);
      const found = [root];
      for (const node of found) {
        componentOf.set(node, component);
        for (const before of predecessors(node)) if (unassigned.delete(before)) found.push(before);
      }
    }
    componentOf.get(root)?.push(root);
  }
  return components;
}
