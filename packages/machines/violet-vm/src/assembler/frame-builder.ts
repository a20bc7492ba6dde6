import { SourceMapBuilder, type Diagnostics, type PlacedStatement, type Source } from "@vm/asm";
import { Writer } from "@vm/binary";
import { sizeOf, writeItem } from "../code.js";
import { ADDRESS_SPACE, ORIGIN, type Frame, type ProgramItem } from "../model.js";
import type { VioletSourceMap } from "./assemble.js";
import type { Word } from "./lines.js";
import type { Operand } from "./names.js";

/** Bytes that are gathered line by line. */
export type Block = Writer;

interface Label {
  word: Word;
  address: number;
  /** How many bytes of `binary` before it were not counted. */
  drift: number;
}

/** A place in a list of numbers that is to hold an address. */
interface Link {
  word: Word;
  values: number[];
  index: number;
}

/** One frame of a source: its program, labels and music. */
export class FrameBuilder {
  readonly music: Block[] = [];
  readonly spare: Block = new Writer();
  /** How much of the RAM and of the sources has been given a name. */
  readonly allotted = { ram: 0, sources: 0 };
  readonly #items: { item: ProgramItem; address: number; at: Word }[] = [];
  readonly #variables = new Map<string, number>();
  readonly #labels = new Map<string, Label>();
  readonly #links: Link[] = [];
  #address = ORIGIN;
  #drift = 0;

  constructor(
    private readonly source: Source,
    private readonly diagnostics: Diagnostics,
    readonly id: number,
    readonly transition: number,
    /** Each frame has labels of its own, so those of all but the first have a scope. */
    private readonly scope: string | undefined,
  ) {}

  label(word: Word): void {
    this.source.symbols?.define(word, word.text, "label", this.scope);
    const earlier = this.#labels.get(word.text);
    if (earlier) {
      const { line } = this.source.position(earlier.word.offset);
      this.diagnostics.error(word, `"${word.text}" is already defined on line ${line}`);
    } else {
      this.#labels.set(word.text, { word, address: this.#address, drift: this.#drift });
    }
  }

  /** Has the address that a word names put in a list, once all labels are known. */
  link(word: Operand, values: number[], index: number): void {
    // A name that stands for a label is a use of that name.
    if (word.name === undefined) this.source.symbols?.use(word, word.text, this.scope);
    this.#links.push({ word, values, index });
  }

  /** Names bytes of the RAM for a debugger. */
  nameRam(name: string, address: number, count: number): void {
    for (let index = 0; index < count; index++) {
      this.#variables.set(count === 1 ? name : `${name}.${index}`, address + index);
    }
  }

  add(item: ProgramItem, at: Word): void {
    const address = this.#address;
    this.#items.push({ item, address, at });
    this.#address += sizeOf(item);
    if (address <= ADDRESS_SPACE && this.#address > ADDRESS_SPACE) {
      this.diagnostics.error(at, "this does not fit: the last address is $ffff");
    }
  }

  /** Adds bytes that later labels take no account of, as Violet's `binary` does. */
  addUncounted(data: Uint8Array, at: Word): void {
    this.add({ data }, at);
    this.#drift += data.length;
  }

  finish(): Frame {
    for (const { word, values, index } of this.#links) values[index] = this.#resolve(word);
    return {
      type: "frame",
      id: this.id,
      transition: this.transition,
      program: this.#items.map(({ item }) => item),
      music: this.music.map((block) => block.finish()),
      spare: this.spare.finish(),
    };
  }

  sourceMap(): VioletSourceMap {
    const map = new SourceMapBuilder(this.source);
    for (const [name, { address }] of this.#labels) map.label(name, address);
    for (const { address, at } of this.#items) map.statement(address, at.offset);
    return { ...map.finish(), variables: this.#variables };
  }

  statements(): PlacedStatement[] {
    return this.#items.map(({ item, address, at }) => {
      const bytes = Writer.encode((writer) => writeItem(writer, item));
      return { section: "program", address, ...this.source.position(at.offset), bytes };
    });
  }

  #resolve(word: Word): number {
    const label = this.#labels.get(word.text);
    if (!label) {
      if (/^@\$[\da-f]{1,4}$/i.test(word.text)) return parseInt(word.text.slice(2), 16);
      this.diagnostics.unknown(word, "label", word.text, this.#labels.keys());
      return 0;
    }
    const { address, drift } = label;
    if (drift > 0) {
      const reason = `"binary" does not move later labels, so this leads ${drift} bytes before`;
      this.diagnostics.warning(word, `${reason} "${word.text}"; put "binary" last`);
    }
    if (address === ADDRESS_SPACE) this.diagnostics.error(word, `"${word.text}" is past $ffff`);
    return address - drift;
  }
}
