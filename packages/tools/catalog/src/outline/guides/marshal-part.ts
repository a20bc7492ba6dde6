import { fieldsOf, formatUpTo, readLayout, type Layout, type Value } from "@vm/caml-marshal";
import type { Field } from "../field.js";
import type { Extent, Part, Parts, Slot, Syntax } from "../part.js";
import { clip, MEANING_LENGTH } from "../scalar.js";
import { modelSlot, valueOf, whileChanged, type Member, type Rewrite } from "../slots.js";

/** A value's place in the model, and the number of its code. */
type Item = [member: Member, code: number];

/** The decoder has kept to the limits already. */
const CHECKED = { maxValues: Infinity, maxInflatedSize: Infinity };

/** One marshalled value, decoded afresh so that it lives only as long as its parts. */
class Graph {
  readonly layout: Layout;
  readonly shared: Set<number>;
  readonly start: number;

  /** `field` is the value from its header on. */
  constructor(readonly field: Field) {
    const [{ offset, length }] = field.extents;
    this.start = offset;
    this.layout = readLayout(field.study.bytes.subarray(offset, offset + length), CHECKED);
    this.shared = new Set(this.layout.references.values());
  }

  readonly rewrite: Rewrite = (member, value) => {
    const { study, member: own = [{}, ""], value: old } = this.field;
    const { trailing } = old as Layout["marshaled"];
    return whileChanged(member, value, () =>
      study.rewrite(own, { ...this.layout.marshaled, trailing }),
    );
  };

  extentOf(code: number): Extent {
    const { offsets, ends } = this.layout;
    return { offset: this.start + offsets[code], length: offsets[ends[code]] - offsets[code] };
  }

  /** Whether a value is written as a list: two cells in a row, to the second of which nothing else leads. */
  isList([member, code]: Item): boolean {
    const cell = valueOf(member);
    return this.#isCell(cell, code) && this.#continues(cell, code);
  }

  /** A block's fields, or a list's items and then any tail but the empty list. */
  *itemsOf(item: Item): Generator<[...Item, isTail?: true]> {
    const { ends, references } = this.layout;
    let [value, code] = [valueOf(item[0]) as Value, item[1]];
    if (references.has(code) || typeof value !== "object") return;
    if ("type" in value && value.type === "infix") {
      yield [[value, "closure"], code + 1];
      return;
    }
    if (!this.isList(item)) {
      const fields = fieldsOf(value) ?? [];
      for (let at = 0, next = code + 1; at < fields.length; at++, next = ends[next])
        yield [[fields, at], next];
      return;
    }
    for (; ; [value, code] = [(value as Value[])[1], ends[code + 1]]) {
      const cell = value as Value[];
      yield [[cell, 0], code + 1];
      if (this.#continues(cell, code)) continue;
      if (cell[1] !== 0) yield [[cell, 1], ends[code + 1], true];
      return;
    }
  }

  /** `#5=` marks the block whose code is the fifth, and `#5` refers to it. */
  bracketsOf(item: Item): [open: string, close: string, separator: string] | undefined {
    const [value, code] = [valueOf(item[0]) as Value, item[1]];
    if (typeof value !== "object" || this.layout.references.has(code)) return undefined;
    const mark = this.shared.has(code) ? `#${code}=` : "";
    if (this.isList(item)) return [`${mark}[`, "]", ";"];
    if (Array.isArray(value)) return [`${mark}(`, ")", ","];
    if (value.type === "infix") return [`<infix ${value.offset} `, ">", ""];
    return value.type === "block" ? [`${mark}tag${value.tag}(`, ")", ","] : undefined;
  }

  /** It never looks at more of a value than fits. */
  format(item: Item, maxLength: number): string {
    const [value, target] = [valueOf(item[0]) as Value, this.layout.references.get(item[1])];
    if (target !== undefined && fieldsOf(value)) return `#${target}`;
    const [open, close, separator] = this.bracketsOf(item) ?? [];
    if (open === undefined) return formatUpTo(value, Math.max(0, maxLength));
    let text = open;
    for (const [member, code, isTail] of this.itemsOf(item)) {
      if (text.length > maxLength) return text;
      if (text !== open) text += isTail ? " | " : `${separator ?? ""} `;
      text += this.format([member, code], maxLength - text.length);
    }
    return text + (close ?? "");
  }

  #isCell(value: unknown, code: number): value is Value[] {
    return Array.isArray(value) && value.length === 2 && !this.layout.references.has(code);
  }

  #continues(cell: Value[], code: number): boolean {
    const next = this.layout.ends[code + 1];
    return this.#isCell(cell[1], next) && !this.shared.has(next);
  }
}

/** An OCaml value. One in compressed data has the bytes of the whole. */
class MarshalPart implements Part {
  readonly #value: Value;

  constructor(
    readonly label: string,
    private readonly graph: Graph,
    private readonly item: Item,
  ) {
    this.#value = valueOf(item[0]) as Value;
  }

  get isPlaced(): boolean {
    return !this.graph.layout.marshaled.compressed;
  }

  get extents(): readonly Extent[] {
    return this.isPlaced ? [this.graph.extentOf(this.item[1])] : this.graph.field.extents;
  }

  get hasChildren(): boolean {
    const { layout } = this.graph;
    return layout.ends[this.item[1]] > this.item[1] + 1 || this.#floats.length > 0;
  }

  get syntax(): Syntax {
    const { graph, item } = this;
    const text = (maxLength: number): string => clip(graph.format(item, maxLength), maxLength);
    const brackets = graph.bracketsOf(item);
    if (!brackets) return { text };
    let tail: number | undefined;
    const after = (index: number): string => {
      tail ??= [...graph.itemsOf(item)].findIndex(([, , isTail]) => isTail);
      return index + 1 === tail ? " |" : brackets[2];
    };
    return { text, brackets: [brackets[0], brackets[1], after] };
  }

  get slot(): Slot | undefined {
    const value = this.#value;
    if (typeof value !== "object") return modelSlot(this.item[0], this.graph.rewrite);
    const key = "value" in value ? "value" : "data";
    return key in value ? modelSlot([value, key], this.graph.rewrite) : undefined;
  }

  meaning(): string {
    const text = this.syntax.text(MEANING_LENGTH);
    return this.graph.layout.references.has(this.item[1]) ? `${text} (shared)` : text;
  }

  target(): Extent | undefined {
    const code = this.graph.layout.references.get(this.item[1]);
    return code === undefined || !this.isPlaced ? undefined : this.graph.extentOf(code);
  }

  children(): Parts {
    const { graph } = this;
    const floats = this.#floats;
    const items = [...graph.itemsOf(this.item)];
    const at = (index: number): Part | undefined => {
      if (index < floats.length) return this.#floatAt(index);
      const [member, code, isTail] = items.at(index) ?? [];
      return member && new MarshalPart(isTail ? "tail" : `[${index}]`, graph, [member, code ?? 0]);
    };
    return { length: items.length + floats.length, at };
  }

  get #floats(): number[] {
    const isOwn =
      typeof this.#value === "object" && !this.graph.layout.references.has(this.item[1]);
    return isOwn && "type" in this.#value && this.#value.type === "floats"
      ? this.#value.values
      : [];
  }

  /** The floats of an array are its last bytes. */
  #floatAt(index: number): Part {
    const { isPlaced, extents } = this;
    const size = Float64Array.BYTES_PER_ELEMENT;
    const offset = extents[0].offset + extents[0].length - size * (this.#floats.length - index);
    return {
      label: `[${index}]`,
      extents: isPlaced ? [{ offset, length: size }] : extents,
      isPlaced,
      hasChildren: false,
      slot: modelSlot([this.#floats, index], this.graph.rewrite),
      meaning: () => formatUpTo({ type: "float", value: this.#floats[index] }, MEANING_LENGTH),
      children: () => [],
    };
  }
}

/** The value of a field that was read with `lazy`, and so is a header and its data. */
export function marshalPartOf(field: Field): Part {
  const graph = new Graph(field);
  return new MarshalPart("value", graph, [[graph.layout.marshaled, "value"], 0]);
}
