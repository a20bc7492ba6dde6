import { decodeUtf8 } from "@vm/binary";
import { formatUpTo, locateChildren, type Term } from "@vm/erlang-term";
import type { Field } from "../field.js";
import type { Extent, Part, Parts, Slot, Syntax } from "../part.js";
import { MEANING_LENGTH } from "../scalar.js";
import { modelSlot } from "../slots.js";

/** The terms in a container, in the order of their bytes, and what each is called. */
type Contents = [count: number, at: (index: number) => [label: string, term: Term]];

const KEY_LENGTH = 40;

/** An Erlang term. One in compressed data has the bytes of the field that it is in. */
export class TermPart implements Part {
  constructor(
    readonly label: string,
    private readonly term: Term,
    private readonly owner: Field,
    /** Finds its bytes, from its tag on. */
    private readonly locate?: () => Extent,
  ) {}

  get isPlaced(): boolean {
    return this.locate !== undefined;
  }

  get extents(): readonly Extent[] {
    return this.locate ? [this.locate()] : this.owner.extents;
  }

  get hasChildren(): boolean {
    return contentsOf(this.term)[0] > 0;
  }

  get syntax(): Syntax {
    return {
      text: (maxLength) => formatUpTo(this.term, maxLength),
      brackets: bracketsOf(this.term),
    };
  }

  get slot(): Slot | undefined {
    const { term } = this;
    const { rewrite } = this.owner.study;
    if (!("value" in term)) return undefined;
    const text = term.type === "binary" ? decodeUtf8(term.value) : undefined;
    if (text === undefined || /[^\P{Cc}\n\r\t]/u.test(text))
      return modelSlot([term, "value"], rewrite);
    const encoder = new TextEncoder();
    return {
      value: text,
      write: (value) => rewrite([term, "value"], encoder.encode(String(value))),
    };
  }

  meaning(): string {
    return formatUpTo(this.term, MEANING_LENGTH);
  }

  children(): Parts {
    const { owner, locate } = this;
    const [length, termAt] = contentsOf(this.term);
    let offsets: number[] | undefined;
    const extentAt = (index: number): Extent => {
      offsets ??= locateChildren(owner.study.bytes, this.extents[0].offset);
      return { offset: offsets[index], length: offsets[index + 1] - offsets[index] };
    };
    const at = (index: number): Part | undefined => {
      if (index >= length) return undefined;
      let extent: Extent | undefined;
      return new TermPart(...termAt(index), owner, locate && (() => (extent ??= extentAt(index))));
    };
    return { length, at };
  }
}

function contentsOf(term: Term): Contents {
  switch (term.type) {
    case "tuple":
      return [term.elements.length, (at) => [`[${at}]`, term.elements[at]]];
    case "list": {
      const { elements, tail } = term;
      const count = elements.length + Number(tail !== undefined);
      return [
        count,
        (at) => (tail && at === count - 1 ? ["tail", tail] : [`[${at}]`, elements[at]]),
      ];
    }
    case "map":
      return [
        2 * term.entries.length,
        (at) => {
          const [key, value] = term.entries[at >> 1];
          return at % 2 === 0 ? ["key", key] : [`${formatUpTo(key, KEY_LENGTH)} =>`, value];
        },
      ];
    case "record":
      return [term.fields.length, (at) => [term.fields[at][0].value, term.fields[at][1]]];
    case "fun":
    case "old-fun":
      return [term.free.length, (at) => [`free[${at}]`, term.free[at]]];
    default:
      return [0, () => ["", term]];
  }
}

function bracketsOf(term: Term): Syntax["brackets"] {
  if (term.type === "tuple") return ["{", "}", () => ","];
  if (term.type === "map") return ["#{", "}", (at) => (at % 2 === 0 ? " =>" : ",")];
  if (term.type !== "list" || term.elements.length === 0) return undefined;
  return ["[", "]", (at) => (at === term.elements.length - 1 ? " |" : ",")];
}
