import { DecodeError, formatPath, type PathStep, type Reader, type Span } from "@vm/binary";
import { pathToChild, type Container } from "./children.js";
import { Identities } from "./identity.js";
import { readHead, readLeaf } from "./leaf-reader.js";
import { MAX_SPAN_DEPTH } from "./limits.js";
import type { Term } from "./model.js";
import { QuickReader } from "./quick-reader.js";
import { Scanner } from "./scanner.js";
import { Tag } from "./tags.js";

/** A container whose children are being read. */
interface Frame {
  parent: Frame | undefined;
  container: Container;
  /** The offset of the container's tag. */
  start: number;
  children: Term[];
  /** The next child to read. */
  index: number;
  depth: number;
  span: Span | undefined;
}

/** Reads nested terms with a stack of its own: debug information nests thousands deep. */
export class TreeReader {
  readonly #maxDepth: number;
  readonly #maxTerms: number;
  #terms = 0;
  /** Children that containers have announced and that are not read yet. Each needs a byte. */
  #pending = 0;
  #identities: Identities | undefined;

  constructor(maxDepth: number, maxTerms: number) {
    this.#maxDepth = maxDepth;
    this.#maxTerms = maxTerms;
  }

  /** Checks a term as {@link read} would, without building it where that can be avoided. */
  skip(reader: Reader): void {
    const terms = Scanner.scan(reader, this.#maxDepth, this.#maxTerms - this.#terms);
    if (terms === undefined) this.read(reader);
    else this.#terms += terms;
  }

  read(reader: Reader): Term {
    if (reader.spans) return this.#readWithCare(reader);
    const { source, offset, end } = reader;
    const quick = new QuickReader(source, offset, end, this.#maxTerms - this.#terms);
    const term = quick.read(this.#maxDepth);
    if (!term) return this.#readWithCare(reader);
    reader.offset = quick.offset;
    this.#terms += quick.terms;
    return term;
  }

  #readWithCare(reader: Reader): Term {
    let frame: Frame | undefined;
    this.#identities = undefined;
    this.#pending = 0;
    this.#announce(reader, 1);
    try {
      while (true) {
        const start = reader.offset;
        const tag: Tag = reader.u8();
        const span = reader.spans && startSpan(reader, frame, start);
        this.#pending--;

        let term: Term;
        let children: Term[] | undefined;
        switch (tag) {
          case Tag.SmallTuple:
            children = this.#allocate(reader, reader.u8());
            term = { type: "tuple", elements: children };
            break;
          case Tag.SmallInteger:
            term = { type: "integer", value: reader.u8() };
            break;
          case Tag.Nil:
            term = { type: "list", elements: [] };
            break;
          case Tag.List:
            // The tail is read as one more element, and moved when the list is closed.
            children = this.#allocate(reader, reader.u32() + 1);
            term = { type: "list", elements: children };
            break;
          case Tag.LargeTuple:
            children = this.#allocate(reader, reader.u32());
            term = { type: "tuple", elements: children };
            if (children.length <= 0xff) term.tag = tag;
            break;
          case Tag.Map:
            children = this.#allocate(reader, 2 * reader.u32());
            term = { type: "map", entries: [] };
            break;
          case Tag.Record:
          case Tag.NewFun:
          case Tag.Fun: {
            const head = readHead(reader, tag);
            children = this.#allocate(reader, head.count);
            term = head.container;
            break;
          }
          default:
            term = readLeaf(reader, tag);
        }

        if (children) {
          const depth = this.#depthInside(reader, frame, start);
          const container = term as Container;
          frame = { parent: frame, container, start, children, index: 0, depth, span };
        } else {
          if (span) span.length = reader.offset - start;
          if (!frame) return term;
          frame.children[frame.index++] = term;
        }

        while (frame.index === frame.children.length) {
          const done: Frame = frame;
          frame = done.parent;
          if (done.container.type !== "tuple") this.#close(reader, done);
          if (done.span) done.span.length = reader.offset - done.start;
          if (!frame) return done.container;
          frame.children[frame.index++] = done.container;
        }
      }
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw new DecodeError(error.code, error.offset, pathTo(reader, frame), error.reason);
    }
  }

  #allocate(reader: Reader, count: number): Term[] {
    this.#announce(reader, count);
    return new Array<Term>(count);
  }

  #announce(reader: Reader, count: number): void {
    this.#pending += count;
    this.#terms += count;
    if (this.#pending > reader.remaining) {
      const reason = `${this.#pending} more terms are announced, but ${reader.remaining} bytes remain`;
      reader.fail("truncated", reason);
    }
    if (this.#terms > this.#maxTerms) {
      reader.fail("limit", `there are more terms than the limit of ${this.#maxTerms}`);
    }
  }

  #depthInside(reader: Reader, parent: Frame | undefined, start: number): number {
    if (!parent) return 1;
    // A list that goes on in its tail is long, not deep.
    const isTail = parent.index === parent.children.length - 1 && parent.container.type === "list";
    if (isTail && reader.source[start] === Tag.List) return parent.depth;
    if (parent.depth >= this.#maxDepth) {
      reader.fail("limit", `terms nest deeper than the limit of ${this.#maxDepth}`, start);
    }
    return parent.depth + 1;
  }

  #close(reader: Reader, { container, children, start }: Frame): void {
    switch (container.type) {
      case "list": {
        const tail = children.pop();
        const isNil = tail?.type === "list" && tail.elements.length === 0 && !tail.tag;
        if (!isNil) container.tail = tail;
        if (children.length === 0) container.tag = Tag.List;
        return;
      }
      case "map":
        for (let index = 0; index < children.length; index += 2) {
          container.entries.push([children[index], children[index + 1]]);
        }
        return this.#checkKeys(reader, container.entries, start);
      case "record":
        container.fields.forEach((field, index) => (field[1] = children[index]));
        return this.#checkKeys(reader, container.fields, start);
      case "fun": {
        const stated = reader.view.getUint32(start + 1);
        const actual = reader.offset - start - 1;
        if (stated !== actual) {
          reader.fail("invalid", `the fun states a size of ${stated} but has ${actual}`, start + 1);
        }
        container.free = children;
        return;
      }
      case "old-fun":
        container.free = children;
    }
  }

  #checkKeys(reader: Reader, entries: [Term, Term][], start: number): void {
    this.#identities ??= new Identities();
    const index = this.#identities.findDuplicate(entries.map(([key]) => key));
    if (index >= 0)
      reader.fail("invalid", `the key of entry ${index} repeats an earlier one`, start);
  }
}

function startSpan(reader: Reader, frame: Frame | undefined, offset: number): Span | undefined {
  let levels = 0;
  for (let outer = frame; outer; outer = outer.parent) {
    if (++levels > MAX_SPAN_DEPTH) return undefined;
  }
  const span = { offset, length: 0, path: pathTo(reader, frame) || "term" };
  reader.spans?.push(span);
  return span;
}

/** The path of the child that `frame` is reading. It is built only for errors and spans. */
function pathTo(reader: Reader, frame: Frame | undefined): string {
  const levels: PathStep[][] = [];
  for (let outer = frame; outer; outer = outer.parent) {
    levels.push(pathToChild(outer.container, outer.index, outer.children.length));
  }
  return formatPath([reader.path, ...levels.reverse()].flat());
}
