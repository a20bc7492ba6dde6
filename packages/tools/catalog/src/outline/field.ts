import { countOf } from "@vm/asm";
import type { PathStep } from "@vm/binary";
import type { Extent, Part, Parts, Slot } from "./part.js";
import { functionOf, Run, sliceOf } from "./run.js";
import { clip, describeScalar, formatHex, isScalar } from "./scalar.js";
import { byteSlot, modelSlot, valueOf, type Member } from "./slots.js";
import type { Study } from "./study.js";

/** The names of numbers that are easier to read in hexadecimal. */
const READS_AS_HEX = /magic|flags|crc|checksum|addr|entry$|offset$|off$|mask/i;
const MOST_PREVIEWED = 8;

/** A part that is a span of the file, a member of its model, or both. */
export class Field implements Part {
  /** Its path without indexes, such as `methods[].name`. */
  readonly shape: string;
  /** What the model holds here. */
  readonly value: unknown;

  constructor(
    readonly study: Study,
    readonly parent: Field | undefined,
    readonly step: PathStep,
    /** Its node in the study's table, if it has bytes of its own. */
    readonly node: number | undefined,
    readonly member: Member | undefined,
  ) {
    const outer = parent?.shape ?? "";
    this.shape = typeof step === "number" ? `${outer}[]` : outer ? `${outer}.${step}` : step;
    this.value = member && valueOf(member);
  }

  get label(): string {
    return typeof this.step === "number" ? `[${this.step}]` : this.step;
  }

  /** Its path, as a span would have it. */
  get path(): string {
    const outer = this.parent?.path ?? "";
    return typeof this.step === "number" || !outer ? outer + this.label : `${outer}.${this.step}`;
  }

  get isPlaced(): boolean {
    return this.node !== undefined;
  }

  get extents(): readonly Extent[] {
    if (this.node === undefined) return this.parent?.extents ?? [];
    return this.study.table.extentsOf(this.node);
  }

  get role(): Part["role"] {
    return this.study.roleOf(this.shape) ?? (Array.isArray(this.value) ? "run" : undefined);
  }

  get hasChildren(): boolean {
    if (this.#nodes.length > 0) return true;
    return Array.isArray(this.value) ? this.value.length > 0 : this.#keys().length > 0;
  }

  get slot(): Slot | undefined {
    const { study, member, node } = this;
    if (member && isScalar(this.value)) return modelSlot(member, study.rewrite);
    if (node === undefined || this.hasChildren || isStructure(this.value)) return undefined;
    return byteSlot(study.bytes, study.table.spanOf(node), study.table.encodingOf(node));
  }

  meaning(): string {
    const told = this.study.reading.describe?.(this);
    if (told !== undefined) return clip(told);
    if (this.value === null) return "none";
    const value = this.slot?.value;
    const isHex = Number.isInteger(value) && Number(value) >= 0 && READS_AS_HEX.test(this.label);
    if (value !== undefined) return isHex ? formatHex(Number(value)) : describeScalar(value);
    const listed = this.node === undefined ? undefined : this.study.textOf(this.node);
    if (listed !== undefined) return clip(listed);
    if (isStructure(this.value)) return clip(this.#preview(this.value));
    const items = this.#nodes.filter((node) => typeof this.study.table.steps[node] === "number");
    if (items.length > 0) return countOf(items.length, "item");
    const named = this.#nodes.slice(0, MOST_PREVIEWED).map((_, index) => this.#placedChild(index));
    const leaves = named.filter(({ hasChildren }) => !hasChildren);
    const more = leaves.length < this.#nodes.length && leaves.length > 0 ? ", …" : "";
    return clip(leaves.map((leaf) => `${leaf.label} ${leaf.meaning()}`).join(", ") + more);
  }

  target(): Extent | undefined {
    const path = this.study.reading.target?.(this);
    const node = path === undefined ? path : this.study.table.find(path);
    return node === undefined ? node : this.study.table.spanOf(node);
  }

  /** Its spans, and then the members of its value that have none. */
  children(): Parts {
    const { length: placed } = this.#nodes;
    const isList = Array.isArray(this.value) && placed === 0;
    const keys = isList ? undefined : this.#keys();
    const length = placed + (keys ?? (this.value as unknown[])).length;
    const at = (index: number): Part | undefined => {
      if (index >= length) return undefined;
      if (index < placed) return this.#placedChild(index);
      const key = keys ? keys[index - placed] : index;
      return new Field(this.study, this, key, undefined, [this.value as object, key]);
    };
    const usual = { length, at };
    return this.study.reading.children?.(this, usual) ?? this.#byFunction(usual);
  }

  get #nodes(): readonly number[] {
    return this.node === undefined ? [] : this.study.table.childrenOf(this.node);
  }

  #placedChild(index: number): Field {
    const node = this.#nodes[index];
    return new Field(this.study, this, this.study.table.steps[node], node, this.#memberAt(index));
  }

  #memberAt(index: number): Member | undefined {
    const { table, reading } = this.study;
    const step = table.steps[this.#nodes[index]];
    const told = reading.memberOf?.(this, step, table.repeatOf(this.#nodes[index]));
    if (told !== undefined) return told ?? undefined;
    const { value } = this;
    const fits = isStructure(value) && Array.isArray(value) === (typeof step === "number");
    return fits && Object.hasOwn(value, step) ? [value, step] : undefined;
  }

  /** The members of its value that no span stands for. */
  #keys(): string[] {
    const { value, study } = this;
    if (!isStructure(value) || Array.isArray(value)) return [];
    const spanned = this.#nodes.map((_, index) => this.#memberAt(index) ?? []);
    return Object.keys(value).filter((key) => {
      if (study.reading.hides?.(this, key)) return false;
      const member = valueOf([value, key]);
      const isSpanned = ([holder, own]: Member | never[]): boolean =>
        holder === member || (holder === value && own === key);
      const isEmpty = member === undefined || (Array.isArray(member) && member.length === 0);
      return !isEmpty && !spanned.some(isSpanned);
    });
  }

  #preview(value: object): string {
    if (Array.isArray(value)) {
      const isShort = value.length > 0 && value.length <= MOST_PREVIEWED && value.every(isScalar);
      return isShort ? value.map(describeScalar).join(", ") : countOf(value.length, "item");
    }
    const keys = Object.keys(value).filter(
      (key) => key === "kind" || !this.study.reading.hides?.(this, key),
    );
    const texts = keys.flatMap((key) => {
      const member = valueOf([value, key]);
      if (!isScalar(member)) return [];
      const isTag = typeof member === "string" && /^(kind|type|op)$/.test(key);
      return isTag ? member : `${key} ${describeScalar(member)}`;
    });
    return texts.join(", ");
  }

  /** Groups a list of instructions where the listing says that functions begin. */
  #byFunction(items: Parts): Parts {
    if (this.role !== "scope") return items;
    const names = this.#nodes.flatMap((node, start) => {
      const name = this.study.functionAt(node);
      return name === undefined ? [] : { name, start };
    });
    if (names.length === 0) return items;
    const functions = names.map(({ name, start }, at) =>
      functionOf(name, items, start, names.at(at + 1)?.start ?? items.length),
    );
    const [{ start }] = names;
    if (start === 0) return functions;
    return [
      new Run("start", "run", sliceOf(items, 0, start), countOf(start, "item")),
      ...functions,
    ];
  }
}

function isStructure(value: unknown): value is object {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}
