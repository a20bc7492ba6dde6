import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  emitControlFlow,
  findCycles,
  findLoopHeaders,
  LinearMemory,
  ModuleBuilder,
  Op,
  reversePostorder,
  ValueType,
} from "../src/index.js";

const { I32 } = ValueType;
const MAX_VISITS = 300;

/** Chooses each node's way out from a list, and stops the walk when it is long enough. */
function walker(graph, choices) {
  const visited = [];
  const visit = (node) => {
    const count = graph.successors[node].length;
    visited.push(node);
    if (count === 0 || visited.length === MAX_VISITS) return -1;
    return choices[visited.length % choices.length] % count;
  };
  return { visited, visit };
}

function walkDirectly(graph, entry, choices) {
  const { visited, visit } = walker(graph, choices);
  for (let node = entry, way = visit(node); way >= 0; way = visit(node)) {
    node = graph.successors[node][way];
  }
  return visited;
}

function walkCompiled(graph, entry, choices) {
  const { visited, visit } = walker(graph, choices);
  const builder = new ModuleBuilder();
  const visitor = builder.import({ parameters: [I32], results: [I32] }, visit);
  const { code } = builder.define({ parameters: [I32], results: [] }, "walk");
  const way = code.local(I32);
  emitControlFlow(code, graph, 0, (node, jump) => {
    code.i32(node).call(visitor).set(way);
    for (const [index, next] of graph.successors[node].entries()) {
      code.get(way).i32(index).op(Op.I32Eq);
      code.if(() => jump(next));
    }
    code.op(Op.Return);
  });
  builder.instantiate(new LinearMemory(0, () => {})).walk(entry);
  return visited;
}

const graphs = fc.integer({ min: 1, max: 14 }).chain((size) => {
  const node = fc.nat(size - 1);
  return fc.record({
    successors: fc.array(fc.array(node, { maxLength: 3 }), { minLength: size, maxLength: size }),
    entries: fc.uniqueArray(node, { minLength: 1, maxLength: 3 }),
  });
});

/** A chain in which each node can also go back: as many nested loops as nodes. */
const deepGraphs = fc
  .array(fc.array(fc.nat(59), { maxLength: 1 }), { minLength: 60, maxLength: 60 })
  .map((extra) => ({
    successors: extra.map((more, node) => [
      ...(node < 59 ? [node + 1, node + 1, node + 1] : []),
      Math.max(0, node - 1),
      node,
      ...more.filter((target) => Math.abs(target - node) < 4),
    ]),
    entries: [0, 45],
  }));

const choices = fc.array(fc.nat(11), { minLength: 1, maxLength: 40 });

describe("emitControlFlow", () => {
  it.each([
    ["any graph, reducible or not", graphs],
    ["loops nested deeper than it will structure", deepGraphs],
  ])("follows the same path as %s", (_, arbitrary) => {
    fc.assert(
      fc.property(arbitrary, choices, (graph, ways) => {
        for (const entry of graph.entries) {
          expect(walkCompiled(graph, entry, ways)).toEqual(walkDirectly(graph, entry, ways));
        }
      }),
    );
  });

  it("takes a chain of 20,000 nodes", () => {
    const successors = Array.from({ length: 20_000 }, (_, node) => [(node + 1) % 20_000]);
    expect(walkCompiled({ successors, entries: [0] }, 0, [0])).toHaveLength(MAX_VISITS);
  });
});

describe("findLoopHeaders", () => {
  it("breaks every cycle", () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const headers = findLoopHeaders(graph);
        const order = reversePostorder(graph);
        for (const node of order) {
          const others = graph.successors[node].filter((next) => !headers.has(next));
          for (const next of others)
            expect(order.indexOf(next)).toBeGreaterThan(order.indexOf(node));
        }
      }),
    );
  });

  it("finds none where there is no cycle", () => {
    expect(findLoopHeaders({ successors: [[1, 2], [3], [3], []], entries: [0] }).size).toBe(0);
  });
});

it("branches through a table", () => {
  const builder = new ModuleBuilder();
  const { code } = builder.define(
    { parameters: [ValueType.I32], results: [ValueType.I32] },
    "pick",
  );
  const [third, second, first] = [code.open(), code.open(), code.open()];
  code.get(0).brTable([second, first, second], third);
  for (const result of [10, 20, 30]) code.end().i32(result).op(Op.Return);
  const { pick } = builder.instantiate(new LinearMemory(0, () => {}));
  expect([0, 1, 2, 3, -1].map((index) => pick(index))).toEqual([20, 10, 20, 30, 30]);
});

it("finds the nodes that lie on a cycle, whether or not the first node reaches them", () => {
  const successors = [[1], [2], [1, 3], [4], [4], [6], [5, 0]];
  expect(findCycles(successors)).toEqual(new Set([1, 2, 4, 5, 6]));
});
