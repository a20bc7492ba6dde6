import { escapeControls } from "@vm/asm";
import type { DecodeError } from "@vm/binary";
import type { Summary } from "../adapter.js";
import type { InputError } from "../errors.js";
import type { Listing } from "./listing.js";
import { childId, contains, eachOf, type Extent, type Part, type Parts } from "./part.js";
import { shownChildren } from "./run.js";
import { formatScalar, kindOf, type ValueKind } from "./scalar.js";
import { searchParts } from "./search.js";
import type { Study } from "./study.js";

/** A node of an outline. Its texts come from the file, so they must be shown only as text. */
export interface OutlineNode {
  /** Its position among its siblings, after those of its ancestors, as in `4.0.12`. */
  id: string;
  /** Its name, its index, or the name of the function that it is. */
  label: string;
  /** What it says. A number is decimal unless it starts with `0x`, and bytes follow the word `hex`. */
  meaning: string;
  /** Whether it can be opened. */
  hasChildren: boolean;
  /** Whether it has bytes of its own. An operand, or a value in compressed data, has none. */
  isPlaced: boolean;
  /** Whether it is a function, a method or the like. */
  isFunction: boolean;
}

/** All that is known of one node. */
export interface NodeDetails extends OutlineNode {
  /** The labels from the top down to its own. */
  trail: string[];
  /** Its bytes, or those that it was decoded from. */
  extents: readonly Extent[];
  /** Its whole value as it would be typed, if that can be changed. */
  value?: { kind: ValueKind; text: string };
  /** The bytes of what it refers to. */
  target?: Extent;
}

/** The children of so many nodes are kept, since some cost a decode to find. */
const KEPT_LISTS = 32;

/** A binary file as a tree, a listing and bytes that lead to one another. */
export class Outline {
  readonly #lists = new Map<string, Parts>();

  /** @internal */
  constructor(
    private readonly study: Study,
    /** Says so if {@link bytes} are not the file's own, but those inside its compression. */
    readonly note: string | undefined,
  ) {}

  /** What every offset counts in. */
  get bytes(): Uint8Array {
    return this.study.bytes;
  }

  /** The file in brief, if it could be decoded. */
  get summary(): Summary | undefined {
    return this.study.summary;
  }

  /** Why the file could not be read to its end. The tree then has what was read. */
  get problem(): DecodeError | InputError | undefined {
    return this.study.problem;
  }

  /** The error of each damaged part, which is kept raw. */
  get warnings(): DecodeError[] {
    return this.study.warnings;
  }

  /** The file as text, or why it cannot be listed. Undefined if it has no such form. */
  get listing(): Listing | Error | undefined {
    return this.study.listing;
  }

  /** The children of a node, at most 1000. The top has the empty id, and a wrong id has none. */
  children(id: string): OutlineNode[] {
    const parent = this.partsTo(id)?.at(-1);
    const parts = parent?.hasChildren ? eachOf(this.#childrenOf(id, parent)) : [];
    return Array.from(parts, (part, index) => nodeOf(part, childId(id, index)));
  }

  /** Undefined if no node has the id. */
  details(id: string): NodeDetails | undefined {
    const parts = this.partsTo(id)?.slice(1) ?? [];
    const part = parts.at(-1);
    if (!part) return undefined;
    const { extents, slot } = part;
    return {
      ...nodeOf(part, id),
      trail: parts.map(({ label }) => escapeControls(label)),
      extents,
      value: slot && { kind: kindOf(slot.value), text: formatScalar(slot.value) },
      target: part.target?.(),
    };
  }

  /** The id of the innermost node that holds a byte. */
  nodeAt(offset: number): string {
    return this.#descend({ offset, length: 1 }, false);
  }

  /** The id of the node that has just these bytes, or else of the innermost that holds them. */
  nodeOf(extent: Extent): string {
    return this.#descend(extent, true);
  }

  /**
   * The ids of the nodes that mention a text, in either case: functions first, and then the rest in
   * order. It also yields undefined now and then, so that a caller can pause a long search.
   */
  search(text: string): Generator<string | undefined> {
    return searchParts(this.study.root, text);
  }

  /**
   * The parts from the top down to a node.
   * @internal
   */
  partsTo(id: string): Part[] | undefined {
    const parts: Part[] = [this.study.root];
    let outer = "";
    for (const index of id ? id.split(".").map(Number) : []) {
      const parent = parts[parts.length - 1];
      const part = parent.hasChildren && index >= 0 && this.#childrenOf(outer, parent).at(index);
      if (!part) return undefined;
      parts.push(part);
      outer = childId(outer, index);
    }
    return parts;
  }

  #childrenOf(id: string, part: Part): Parts {
    const parts = this.#lists.get(id) ?? shownChildren(part);
    this.#lists.delete(id);
    this.#lists.set(id, parts);
    const [oldest] = this.#lists.keys();
    if (this.#lists.size > KEPT_LISTS) this.#lists.delete(oldest);
    return parts;
  }

  #descend(wanted: Extent, stopsAtMatch: boolean): string {
    let [id, part]: [string, Part] = ["", this.study.root];
    while (part.hasChildren) {
      let best: { index: number; child: Part; length: number } | undefined;
      let index = 0;
      for (const child of eachOf(this.#childrenOf(id, part))) {
        const own = child.isPlaced
          ? child.extents.find((each) => contains(each, wanted))
          : undefined;
        if (own && own.length <= (best?.length ?? Infinity))
          best = { index, child, length: own.length };
        index++;
      }
      if (!best) break;
      [id, part] = [childId(id, best.index), best.child];
      const isList = part.role === "run" || part.role === "scope";
      if (stopsAtMatch && best.length === wanted.length && !isList) break;
    }
    return id;
  }
}

function nodeOf(part: Part, id: string): OutlineNode {
  const { hasChildren, isPlaced, role } = part;
  const [label, meaning] = [part.label, part.meaning()].map(escapeControls);
  return { id, label, meaning, hasChildren, isPlaced, isFunction: role === "function" };
}
