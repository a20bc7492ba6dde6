import type { Attribute } from "../model/index.js";
import { findAttribute } from "../queries.js";
import { bootstrapMethod, type BootstrapMethod } from "./constants.js";
import type { Printing, Reading } from "./forms.js";
import type { Line } from "./line.js";
import { readIndex } from "./pool.js";
import type { Statement } from "./statements.js";

const AS_KEY: Printing = { spend: String, label: String, isInline: false, bootstrapCount: 0 };

/** Gives numbers to the bootstrap methods of a source: first the named ones, and then the others. */
export class Bootstraps {
  readonly #named = new Map<string, number>();
  readonly #unnamed = new Map<string, { index: number; method: BootstrapMethod }>();

  constructor(statements: Statement[]) {
    for (const { line } of statements) {
      const word = line.words.at(1);
      if (line.peek() !== ".bootstrap" || !word) continue;
      if (this.#named.has(word.text)) {
        line.diagnostics.error(word, `the bootstrap method "${word.text}" is defined twice`);
      }
      line.diagnostics.symbols?.define(word, word.text, "constant");
      this.#named.set(word.text, this.#named.size);
    }
  }

  /** Takes a name, a number, or a whole method between braces. */
  read(line: Line, reading: Reading): number {
    if (line.peek().startsWith("#")) return readIndex(line);
    if (!line.accept("{")) {
      const word = line.next("a bootstrap method");
      line.diagnostics.symbols?.use(word, word.text, undefined, "constant");
      return (
        this.#named.get(word.text) ?? line.unknown(word, "bootstrap method", this.#named.keys())
      );
    }
    const method = bootstrapMethod.read(line, reading);
    line.expect("}");
    const key = bootstrapMethod.print(method, AS_KEY);
    const entry = this.#unnamed.get(key) ?? {
      index: this.#named.size + this.#unnamed.size,
      method,
    };
    this.#unnamed.set(key, entry);
    return entry.index;
  }

  /** Adds those that have no name to the attributes of the class. */
  addTo(attributes: Attribute[]): void {
    if (this.#unnamed.size === 0) return;
    const methods = Array.from(this.#unnamed.values(), ({ method }) => method);
    const table = findAttribute({ attributes }, "BootstrapMethods");
    if (table) table.methods = table.methods.concat(methods);
    else attributes.push({ kind: "BootstrapMethods", methods });
  }
}
