import { findLoopHeaders, reversePostorder } from "@vm/wasm";
import { setsFlags } from "./instructions.js";
import { successorsOf, type Plan, type Step } from "./plan.js";
import { isSystem } from "./system.js";

// The sprinter's code is a graph of trees. A tree has all the paths from one instruction, its root,
// up to the next roots. Its paths never join, so an instruction may be in several places.

/** The loops of a region, and what follows them. */
export interface Loops {
  steps: Plan;
  /** The trees, by the addresses of their roots. The sprinter can start at each. */
  trees: ReadonlyMap<number, Tree>;
}

export interface Tree {
  /** Its place among the trees. */
  node: number;
  root: Step;
  /** How many instructions it has. One that searches for its target counts once for each. */
  size: number;
  /** The most steps that a path takes. */
  depth: number;
  exits: Exit[];
  /** The trees that go on to this one. */
  sources: Set<Tree>;
}

/** A path that goes on to a tree, and how many steps it takes to get there. */
interface Exit {
  to: Tree;
  length: number;
}

/** The most steps between checks of the fuel, and so about the most that a tick slows down. */
const DEEPEST_TREE = 32;
const LARGEST_TIGHT_LOOP = 20;
/** The most instructions that are copied to be rid of one root. */
const MOST_COPIED = 8;

export function findLoops(region: Step[]): Loops {
  const trees = plant(region.filter((step) => !isSystem(step)));
  const steps = new Map([...trees].map(([address, { root }]) => [address, root]));
  const graftEach = (mostCopied: number, mayGraft: (root: Step) => boolean = () => true): void => {
    for (const [address, tree] of trees) {
      if (!mayGraft(tree.root) || !isWorthGrafting(tree, mostCopied)) continue;
      graft(tree);
      trees.delete(address);
    }
  };
  // The roots that last should set the flags, so that no tree has to hand them on to the next.
  graftEach(MOST_COPIED, (root) => !setsFlags(root));
  graftEach(0);
  graftEach(MOST_COPIED);
  for (const [node, tree] of [...trees.values()].entries()) tree.node = node;
  return { steps, trees };
}

/** The addresses that a tree's paths come to, up to the next roots, each before those it leads to. */
export function placesOf({ steps, trees }: Loops, { root }: Tree): number[] {
  const finished = new Set<number>();
  const visit = (address: number): void => {
    const step = steps.get(address);
    if (!step || finished.has(address)) return;
    if (!trees.has(address)) successorsOf(step).toReversed().forEach(visit);
    finished.add(address);
  };
  successorsOf(root).forEach(visit);
  return [...finished].reverse();
}

/** Makes a tree of each instruction that a loop leads to. */
function plant(steps: Step[]): Map<number, Tree> {
  const nodes = new Map(steps.map(({ address }, node) => [address, node]));
  const successors = steps.map((step) =>
    successorsOf(step).flatMap((address) => nodes.get(address) ?? []),
  );
  const headers = findLoopHeaders({ successors, entries: [...steps.keys()] });
  const reached = reversePostorder({ successors, entries: [...headers] });

  const trees = steps.map((root, node): Tree => {
    const size = Math.max(1, root.targets.length);
    return { node, root, size, depth: 1, exits: [], sources: new Set() };
  });
  for (const node of reached)
    for (const next of successors[node]) link(trees[node], trees[next], 1);
  return new Map(reached.map((node) => [steps[node].address, trees[node]]));
}

function link(source: Tree, to: Tree, length: number): void {
  source.exits.push({ to, length });
  to.sources.add(source);
}

function exitsBetween(source: Tree, tree: Tree): Exit[] {
  return source.exits.filter(({ to }) => to === tree);
}

export function isLoop(tree: Tree): boolean {
  return tree.sources.has(tree);
}

/** Whether a loop gains from having two rounds for each branch back and each of V8's stack checks. */
export function isTightLoop(tree: Tree): boolean {
  return exitsBetween(tree, tree).length === 1 && tree.size <= LARGEST_TIGHT_LOOP;
}

function isWorthGrafting(tree: Tree, mostCopied: number): boolean {
  let copied = -tree.size;
  for (const source of tree.sources) {
    for (const { length } of exitsBetween(source, tree)) {
      copied += tree.size;
      if (copied > mostCopied || length + tree.depth > DEEPEST_TREE) return false;
    }
  }
  return !isLoop(tree);
}

/** Puts a copy of a tree at the end of each path that leads to it. */
function graft(tree: Tree): void {
  for (const { to } of tree.exits) to.sources.delete(tree);
  for (const source of tree.sources) {
    for (const { length } of exitsBetween(source, tree)) {
      source.size += tree.size;
      source.depth = Math.max(source.depth, length + tree.depth);
      for (const exit of tree.exits) link(source, exit.to, length + exit.length);
    }
    source.exits = source.exits.filter(({ to }) => to !== tree);
  }
}
