import type { PathStep, Span } from "@vm/binary";
import { NumberList } from "./number-list.js";
import { endOf, mergeExtents, type Extent } from "./part.js";

/** How a span's bytes were read. */
export type Encoding = Pick<Span, "type" | "littleEndian">;

export const ROOT = 0;
const NO_SPAN = -1;
/** An index, with any remark that follows it, or a name. */
const STEP = /\[(\d+)\](?: .*)?|([^.[]+)/g;
/** The extents of a node with more children than this are worth keeping. */
const FEW_CHILDREN = 16;

/**
 * The spans of a file as a tree of numbered nodes, in a fraction of their memory. Each step of a
 * path is a node, whether or not it has a span. Spans with the same path stay apart, unless one
 * lies inside the other.
 */
export class SpanTable {
  readonly steps: PathStep[] = [""];
  readonly #offsets = new NumberList();
  readonly #lengths = new NumberList();
  readonly #encodings = new Map<number, Encoding>();
  readonly #children = new Map<number, number[]>();
  /** For each list, the highest index in it. */
  readonly #highest = new Map<number, number>();
  /** For a node with the path of an earlier one, how many of those there are, and the last. */
  readonly #repeats = new Map<number, { count: number; earlier: number }>();
  readonly #extents = new Map<number, Extent[]>();

  constructor() {
    this.#offsets.push(NO_SPAN);
    this.#lengths.push(0);
  }

  add(spans: Iterable<Span>): void {
    for (const span of spans) {
      const steps = stepsOf(span.path);
      const last = steps.pop();
      // The middle of a very deep path is left out, so its bytes stay with an outer node.
      if (last === undefined || span.path.includes("…")) continue;
      let parent = ROOT;
      for (const step of steps) parent = this.#childOf(parent, step) ?? this.#add(parent, step);
      this.#place(parent, last, span);
    }
  }

  childrenOf(node: number): readonly number[] {
    return this.#children.get(node) ?? [];
  }

  repeatOf(node: number): number {
    return this.#repeats.get(node)?.count ?? 0;
  }

  /** Gives a name to the bytes that are in no span, and puts the top level in the file's order. */
  addGaps(size: number, name: string): void {
    let offset = 0;
    for (const next of [...this.extentsOf(ROOT), { offset: size, length: 0 }]) {
      const length = next.offset - offset;
      if (length > 0) this.#place(ROOT, name, { offset, length, path: name });
      offset = endOf(next);
    }
    this.#extents.delete(ROOT);
    const starts = new Map(this.childrenOf(ROOT).map((node) => [node, this.spanOf(node).offset]));
    this.#children.get(ROOT)?.sort((a, b) => (starts.get(a) ?? 0) - (starts.get(b) ?? 0));
  }

  encodingOf(node: number): Encoding | undefined {
    return this.#encodings.get(node);
  }

  /** The node at a path. Of several it is the last. */
  find(path: string): number | undefined {
    return this.#findIn(ROOT, stepsOf(path), 0);
  }

  #findIn(parent: number, steps: PathStep[], depth: number): number | undefined {
    if (depth === steps.length) return parent;
    for (
      let node = this.#childOf(parent, steps[depth]);
      node !== undefined;
      node = this.#repeats.get(node)?.earlier
    ) {
      const found = this.#findIn(node, steps, depth + 1);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** A node's own span, or else the first of the bytes inside it. */
  spanOf(node: number): Extent {
    const offset = this.#offsets.get(node);
    return offset === NO_SPAN
      ? this.extentsOf(node)[0]
      : { offset, length: this.#lengths.get(node) };
  }

  /** The bytes of a node and of all inside it, which need not lie together. */
  extentsOf(node: number): Extent[] {
    const own = this.#offsets.get(node) === NO_SPAN ? [] : [this.spanOf(node)];
    const { length } = this.childrenOf(node);
    if (length === 0) return own;
    const extents = this.#extents.get(node) ?? mergeExtents(this.#gather(node, own));
    if (length > FEW_CHILDREN) this.#extents.set(node, extents);
    return extents;
  }

  *#gather(node: number, own: Extent[]): Generator<Extent> {
    yield* own;
    for (const child of this.childrenOf(node)) yield* this.extentsOf(child);
  }

  #place(parent: number, step: PathStep, { offset, length, type, littleEndian }: Span): void {
    let node = this.#childOf(parent, step);
    if (node !== undefined && this.#offsets.get(node) !== NO_SPAN) {
      const end = this.#offsets.get(node) + this.#lengths.get(node);
      if (offset >= this.#offsets.get(node) && offset < end && offset + length <= end) return;
      this.#repeats.set(this.steps.length, { count: this.repeatOf(node) + 1, earlier: node });
      node = undefined;
    }
    node ??= this.#add(parent, step);
    this.#offsets.set(node, offset);
    this.#lengths.set(node, length);
    if (type) this.#encodings.set(node, { type, littleEndian });
  }

  #add(parent: number, step: PathStep): number {
    const node = this.steps.push(step) - 1;
    this.#offsets.push(NO_SPAN);
    this.#lengths.push(0);
    if (!this.#children.get(parent)?.push(node)) this.#children.set(parent, [node]);
    if (typeof step === "number")
      this.#highest.set(parent, Math.max(step, this.#highest.get(parent) ?? 0));
    return node;
  }

  #childOf(parent: number, step: PathStep): number | undefined {
    const children = this.childrenOf(parent);
    if (typeof step === "number") {
      if (step > (this.#highest.get(parent) ?? -1)) return undefined;
      const isAlone = this.steps[children[step + 1]] !== step;
      if (this.steps[children[step]] === step && isAlone) return children[step];
    }
    return children.findLast((child) => this.steps[child] === step);
  }
}

function stepsOf(path: string): PathStep[] {
  const steps: PathStep[] = [];
  STEP.lastIndex = 0;
  for (let match = STEP.exec(path); match; match = STEP.exec(path))
    steps.push(match.at(2) ?? Number(match[1]));
  return steps;
}
