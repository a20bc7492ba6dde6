import { EncodeError, Writer, type Bytes } from "@vm/binary";
import type { Diagnostic, Diagnostics } from "../diagnostics.js";
import type { Range, Source } from "../source.js";
import type { Expression } from "./expressions.js";
import { Place } from "./place.js";
import { SymbolTable, type Definition } from "./symbols.js";

/** The memory that a source is assembled into. */
export interface Target {
  /** Its address spaces or parts, by name. Statements go to the first until another is chosen. */
  sections: Readonly<Record<string, Section>>;
  /** Whether numbers have their least significant byte first. Default: false. */
  littleEndian?: boolean;
  /** How many bytes one address holds. Default: 1. */
  unitSize?: number;
  /** Names that every source may use. A source's own definition of one hides it. Default: none. */
  constants?: Readonly<Record<string, number>>;
}

/** A stretch of addresses. */
export interface Section {
  /** The address of its image's first byte. Default: 0. */
  origin?: number;
  /** The address of its first statement. Default: the origin. */
  start?: number;
  /** The first address that it may not use. This is what bounds the size of the image. */
  end: number;
  /** The first address at which it may only reserve space, for a file that stores none. Default: `end`. */
  storedEnd?: number;
}

/** One way to encode a statement. */
export interface Form {
  /** How many bytes {@link write} writes. */
  size: number;
  /** Whether the operands allow this form. Default: yes. */
  fits?(place: Place): boolean;
  /** Writes the bytes. It is called once, when every address is final. */
  write(writer: Writer, place: Place): void;
}

/** An assembled source. {@link Layout.finish} returns it. */
export interface Assembled {
  /** The source. */
  source: Source;
  /** Each section's bytes from its origin on. Gaps are zero. */
  images: Record<string, Bytes>;
  /** The value of each label and constant. */
  symbols: Map<string, bigint>;
  /** The address of each label. */
  labels: Map<string, number>;
  /** Each statement that has bytes, in the source's order. */
  statements: PlacedStatement[];
  /** What is allowed but probably not meant. */
  warnings: Diagnostic[];
}

/** The bytes that a statement became. */
export interface PlacedStatement {
  /** Its section. */
  section: string;
  /** Its address. */
  address: number;
  /** Its line, from 1. */
  line: number;
  /** Its column, from 1. */
  column?: number;
  /** Its bytes. */
  bytes: Uint8Array;
}

interface Item {
  section: string;
  range: Range;
  address: number;
  /** The address after it. */
  next: number;
  definition?: Definition;
  /** The forms that it may still take. It has the first. */
  forms?: readonly Form[];
  /** Gives `next`, for a statement that moves the address and writes nothing. */
  move?(place: Place): number;
  /** Whether the addresses that it moves over are part of the image. */
  isFilled?: boolean;
}

/** After this many passes the statements that can still grow all do, which bounds the work. */
const RELAXED_PASSES = 60;
const MAX_PASSES = 2 * RELAXED_PASSES;

/** Gives statements their addresses, picks the shortest form of each, and writes them. */
export class Layout {
  /** The section that statements go to. */
  section: string;
  readonly #source: Source;
  readonly #diagnostics: Diagnostics;
  readonly #target: Target;
  readonly #symbols: SymbolTable;
  readonly #items: Item[] = [];

  constructor(source: Source, diagnostics: Diagnostics, target: Target) {
    this.#source = source;
    this.#diagnostics = diagnostics;
    this.#target = target;
    this.#symbols = new SymbolTable(source, diagnostics, target.constants);
    this.section = Object.keys(target.sections)[0];
  }

  /** Whether a name has been defined so far. */
  has(name: string): boolean {
    return this.#symbols.definitions.has(name);
  }

  /** Names the current address, or with an expression that value. */
  define(name: string, range: Range, expression?: Expression): void {
    const definition = { name, range, expression, address: 0 };
    this.#symbols.define(definition);
    this.#source.symbols?.define(range, name, expression ? "constant" : "label");
    this.#add(range, { definition });
  }

  /** Adds a statement. Give its forms from the shortest on; the last takes what fits no other. */
  emit(range: Range, ...forms: Form[]): void {
    this.#add(range, { forms });
  }

  /** Adds as many addresses of zeros as `count` says. */
  reserve(range: Range, count: (place: Place) => number): void {
    this.#add(range, { move: (place) => place.address + count(place), isFilled: true });
  }

  /** Goes on at another address of the section. Statements may not come to overlap. */
  moveTo(range: Range, address: Expression): void {
    const { origin = 0, end } = this.#target.sections[this.section];
    this.#add(range, { move: (place) => place.integer(address, origin, end, "the address") });
  }

  /** Throws a `SourceError` with every error of the source, those noted earlier included. */
  finish(): Assembled {
    this.#settle();
    this.#symbols.forgetValues();
    const symbols = new Map<string, bigint>();
    const labels = new Map<string, number>();
    for (const [name, definition] of this.#symbols.definitions) {
      symbols.set(name, this.#symbols.valueOf(definition, this.#diagnostics) ?? 0n);
      if (!definition.expression) labels.set(name, definition.address);
    }
    const statements = this.#items.flatMap((item) => this.#write(item) ?? []);
    const names = Object.keys(this.#target.sections);
    const sizes = names.map((name) => this.#measure(name));
    const warnings = this.#diagnostics.finish();

    const images = Object.fromEntries(names.map((name, at) => [name, new Uint8Array(sizes[at])]));
    for (const { section, address, bytes } of statements) {
      images[section].set(bytes, this.#offsetOf(section, address));
    }
    return { source: this.#source, images, symbols, labels, statements, warnings };
  }

  #add(range: Range, parts: Partial<Item>): void {
    this.#items.push({ section: this.section, range, address: 0, next: NaN, ...parts });
  }

  /** A statement only ever moves on to a later form, so only sizes that feed back can go on changing. */
  #settle(): void {
    for (let pass = 1; ; pass++) {
      const moved = this.#assignAddresses();
      if (pass >= MAX_PASSES && moved) {
        this.#diagnostics.fatal(moved.range, "the address never settles: a size depends on itself");
      }
      // Forms are judged only on addresses that are all current.
      if (!moved && !this.#relax(pass > RELAXED_PASSES)) return;
    }
  }

  /** Returns the first item whose end has changed since the last pass. */
  #assignAddresses(): Item | undefined {
    const { sections, unitSize = 1 } = this.#target;
    const cursors = new Map<string, number>();
    let moved: Item | undefined;
    this.#symbols.forgetValues();
    for (const item of this.#items) {
      const { section, definition, forms } = item;
      const address =
        cursors.get(section) ?? sections[section].start ?? sections[section].origin ?? 0;
      item.address = address;
      if (definition) {
        definition.address = address;
        // Constants are worked out in order, so that a long chain of them needs no recursion.
        this.#symbols.valueOf(definition);
      }
      const next = forms
        ? address + Math.ceil(forms[0].size / unitSize)
        : (this.#at(item, false, (place) => item.move?.(place)) ?? address);
      if (next !== item.next) moved ??= item;
      cursors.set(section, (item.next = next));
    }
    return moved;
  }

  #relax(isHurried: boolean): boolean {
    let hasGrown = false;
    for (const item of this.#items) {
      const { forms } = item;
      if (!forms || forms.length === 1) continue;
      const fits = (form: Form): boolean => this.#at(item, false, (at) => form.fits?.(at)) ?? true;
      const found = isHurried ? forms.findLastIndex(fits) : forms.findIndex(fits);
      if (found === 0) continue;
      item.forms = forms.slice(found);
      hasGrown = true;
    }
    return hasGrown;
  }

  #write(item: Item): PlacedStatement | undefined {
    const { section, address, range, forms } = item;
    return this.#at(item, true, (place) => {
      item.move?.(place);
      if (!forms) return undefined;
      const [form] = forms;
      const writer = new Writer(this.#target);
      try {
        form.write(writer, place);
      } catch (error) {
        if (!(error instanceof EncodeError)) throw error;
        place.fail(range, error.message);
      }
      if (writer.length !== form.size) {
        throw new TypeError(`a form of ${form.size} bytes has written ${writer.length}`);
      }
      const position = this.#source.position(range.offset);
      return form.size > 0 ? { section, address, ...position, bytes: writer.finish() } : undefined;
    });
  }

  /** The size of a section's image. Notes what overlaps or does not fit. */
  #measure(section: string): number {
    const { origin = 0, end, storedEnd = end } = this.#target.sections[section];
    const items = this.#items
      .filter((item) => item.section === section && (item.forms ?? item.isFilled))
      .filter(({ address, next }) => next > address)
      .sort((a, b) => a.address - b.address);
    let last: Item | undefined;
    for (const item of items) {
      const limit = item.forms ? storedEnd : end;
      if (item.next > limit) {
        const reason = `this does not fit: the last address is 0x${(limit - 1).toString(16)}`;
        this.#diagnostics.error(item.range, reason);
        return 0;
      }
      if (last && item.address < last.next) {
        const { line } = this.#source.position(last.range.offset);
        this.#diagnostics.error(item.range, `this overlaps line ${line}`);
      }
      if (!last || item.next > last.next) last = item;
    }
    return this.#offsetOf(section, last?.next ?? origin);
  }

  #offsetOf(section: string, address: number): number {
    const { sections, unitSize = 1 } = this.#target;
    return (address - (sections[section].origin ?? 0)) * unitSize;
  }

  #at<Result>(item: Item, isFinal: boolean, work: (place: Place) => Result): Result | undefined {
    const place = new Place(item.address, this.#symbols, this.#diagnostics, isFinal);
    return this.#diagnostics.recover(() => work(place));
  }
}
