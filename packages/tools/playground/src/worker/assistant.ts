import { completionsAt, definitionAt, helpAt, Source } from "@vm/asm";
import type { AnalyzedSource, Completions, Help, Range } from "@vm/asm";
import { findSystem } from "@vm/catalog";
import { loadAnalyzer } from "@vm/catalog/editing";
import { optionsOf, typedOptions, type OptionTexts } from "../parts/options.js";

/** The source that an editor shows, apart from its text. */
export interface Subject {
  system: string;
  name: string;
  options: OptionTexts;
}

/** Answers an editor's questions about a place in its text. */
export class Assistant {
  /** Questions come in runs about one text, such as when the pointer moves over it. */
  #last: { key: string; text: string; analyzed: AnalyzedSource } | undefined;

  async complete(subject: Subject, text: string, offset: number): Promise<Completions> {
    return completionsAt(await this.#analyze(subject, text), offset);
  }

  async explain(subject: Subject, text: string, offset: number): Promise<Help | undefined> {
    return helpAt(await this.#analyze(subject, text), offset);
  }

  async locate(subject: Subject, text: string, offset: number): Promise<Range | undefined> {
    return definitionAt(await this.#analyze(subject, text), offset);
  }

  async #analyze(subject: Subject, text: string): Promise<AnalyzedSource> {
    const key = JSON.stringify(subject);
    if (this.#last?.key === key && this.#last.text === text) return this.#last.analyzed;
    const system = findSystem(subject.system);
    const analyze = system && (await loadAnalyzer(system));
    if (!analyze) throw new Error(`There is no help for ${subject.system}.`);
    // A source drops a byte-order mark, which would move every offset.
    const source = new Source(text.replace(/^\ufeff/, " "), subject.name);
    const options = optionsOf(typedOptions(system, "asm"), subject.options);
    this.#last = { key, text, analyzed: analyze(source, options) };
    return this.#last.analyzed;
  }
}
