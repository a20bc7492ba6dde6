import type { Bytes } from "@vm/binary";
import type { Assembly } from "./diagnostics.js";
import type { Source } from "./source.js";

/** What a debugger needs of a source. An assembler gives every part of it. */
export interface SourceMap {
  /** The source's name. */
  file?: string;
  /** The address of each label. */
  labels: ReadonlyMap<string, number>;
  /** The line of the statement at each address. */
  lines: ReadonlyMap<number, number>;
  /** The column of the statement at each address. */
  columns?: ReadonlyMap<number, number>;
}

/** What every machine's `assemble` returns, and its `createMachine` takes. */
export interface ProgramAssembly<Model> extends Assembly {
  /** The file. */
  bytes: Bytes;
  /** The program as `decode` would give it. */
  model: Model;
  /** Where each instruction is in the source. */
  sourceMap: SourceMap;
}

/** Gathers a {@link SourceMap}, for an assembler that lays out its own code. */
export class SourceMapBuilder {
  readonly #source: Source;
  readonly #labels = new Map<string, number>();
  readonly #lines = new Map<number, number>();
  readonly #columns = new Map<number, number>();

  constructor(source: Source) {
    this.#source = source;
  }

  /** Names an address. */
  label(name: string, address: number): void {
    this.#labels.set(name, address);
  }

  /** Notes that the statement at an address starts at an offset in the text. */
  statement(address: number, offset: number): void {
    const { line, column } = this.#source.position(offset);
    this.#lines.set(address, line);
    this.#columns.set(address, column);
  }

  /** The map. */
  finish(): SourceMap {
    const file = this.#source.name;
    return { file, labels: this.#labels, lines: this.#lines, columns: this.#columns };
  }
}
