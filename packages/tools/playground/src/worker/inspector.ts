import { DecodeError, type Span } from "@vm/binary";
import {
  findSystem,
  identify,
  identifyArchive,
  isSource,
  unpack,
  type Adapter,
  type NamedBytes,
  type Summary,
} from "@vm/catalog";
import { messageOf } from "../parts/format.js";
import { FieldTree, type Field } from "./fields.js";

/** What a file has turned out to be. */
export interface Finding {
  system?: string;
  isSource?: boolean;
  summary?: Summary;
  /** What is wrong with each damaged part, which is shown raw. */
  warnings?: string[];
  /** Why it could not be read to its end. */
  problem?: { message: string; offset?: number };
  fields: Field[];
}

export class Inspector {
  #tree: FieldTree | undefined;
  #adapter: Adapter | undefined;
  #bytes: Uint8Array = new Uint8Array();

  /** The names in an archive. None for any other file. */
  entries(file: NamedBytes): string[] {
    return identifyArchive(file) ? Array.from(unpack(file), ({ path }) => path) : [];
  }

  /** A file of an archive, and what is wrong with the way it is stored. */
  extract(archive: NamedBytes, entry: string): NamedBytes & { damage?: string } {
    const [{ bytes, damage }] = unpack(archive, { entry });
    return { name: entry, bytes, damage: damage?.message };
  }

  async open({ name, bytes }: NamedBytes, chosen: string): Promise<Finding> {
    const system = findSystem(chosen) ?? identify(bytes, name);
    this.#adapter = await system?.load();
    this.#bytes = bytes;
    this.#tree = undefined;
    const format = this.#adapter?.format;
    if (!system || !format)
      return {
        fields: [],
        problem: {
          message:
            "This file is of no system that is known here. If you know which it is, choose it.",
        },
      };
    const found = { system: system.id, isSource: isSource(system, bytes, name) };
    const spans: Span[] = [];
    let model: unknown;
    let result: Partial<Finding>;
    try {
      const warnings: DecodeError[] = [];
      model = format.decode(bytes, { spans, warnings });
      result = { summary: format.summarize(model), warnings: warnings.map(messageOf) };
    } catch (error) {
      result = {
        problem: {
          message: messageOf(error),
          offset: error instanceof DecodeError ? error.offset : undefined,
        },
      };
    }
    this.#tree = new FieldTree(bytes, spans, model);
    return { ...found, ...result, fields: this.#tree.children("") };
  }

  children(path: string): Field[] {
    return this.#tree?.children(path) ?? [];
  }

  pathsTo(offset: number): string[] {
    return this.#tree?.pathsTo(offset) ?? [];
  }

  disassemble(): string {
    return this.#adapter?.disassemble?.(this.#bytes, { warnings: [] }, {}) ?? "";
  }
}
