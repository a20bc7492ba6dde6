import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { completionsAt, definitionAt, Diagnostics, helpAt, Source } from "@vm/asm";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { root } from "../scripts/workspace.js";
import { corpusPath, describeWith } from "./conformance.js";

const CURSOR = "‸";
const NONSENSE = "zzzq";

/** A source as the functions of an editor take it. */
export function analyzed({ analyze, vocabularyOf }, text, options = undefined) {
  const source = new Source(text);
  const vocabulary = vocabularyOf(source, options);
  return { source, vocabulary, ...analyze(source, options) };
}

/** What an editor finds at the `‸` of a text. A definition is given as its line. */
export function lookAt(library, marked, options = undefined) {
  const offset = marked.indexOf(CURSOR);
  const known = analyzed(library, marked.replace(CURSOR, ""), options);
  return {
    offered: completionsAt(known, offset).items.map(({ name }) => name),
    help: helpAt(known, offset),
    line: definitionAt(known, offset)?.line,
  };
}

const errorsOf = ({ diagnostics }) =>
  diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message);
const replaced = (text, { offset, length }, word) =>
  text.slice(0, offset) + word + text.slice(offset + length);
const isNumber = (word) => /^[-+%.$@]*[\d$]/.test(word) || !/\p{L}/u.test(word);

/** The words of a source outside its comments and quotes, which are blanked as a vocabulary says. */
function wordsOf({
  source,
  vocabulary: { word, comment, quoted = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/ },
}) {
  const hidden = new RegExp(`${comment.source}|${quoted.source}`, "g");
  const code = source.text.replace(hidden, (found) => found.replace(/[^\n]/g, " "));
  const words = code.matchAll(new RegExp(word.source, word.unicode ? "giu" : "gi"));
  return Array.from(words, ({ 0: text, index }) => ({ text, offset: index, length: text.length }));
}

function filesIn(folder, pattern) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => pattern.test(name))
    .map((name) => [name, readFileSync(join(folder, name))]);
}

/**
 * Holds a vocabulary and its assembler to each other.
 *
 * - `wrap(line, term)` makes a program around a statement, whose usage `samples` fill in.
 * - `programs` are further right ones, for the words that no usage has a place for.
 * - `accepted` has words that the assembler takes but never lists when it meets a wrong one.
 * - `examples` and `corpus` are a folder and a pattern each, for real sources. `free` matches the
 *   words of those that are neither names nor the language's.
 */
export function describeVocabulary(library, subject) {
  const { wrap, samples = {}, accepted = [], options } = subject;
  const open = (text) => analyzed(library, text, options);
  const { terms } = open(wrap("", {})).vocabulary;
  const sample = (word) => (Object.hasOwn(samples, word) ? samples[word] : word);
  const fillIn = (part) => part.replace(/,? ?…|\|[^\s,]+/g, "").replace(/[A-Za-z]\w*/g, sample);
  const fill = (usage, { name }) => {
    const at = usage.indexOf(name);
    return fillIn(usage.slice(0, at)) + name + fillIn(usage.slice(at + name.length));
  };
  const statements = terms.filter(({ kind }) => kind === "instruction" || kind === "directive");
  const programs = [
    ...statements.flatMap((term) => term.usage.map((usage) => wrap(fill(usage, term), term))),
    ...(subject.programs ?? []),
  ].filter((text) => text !== undefined);

  describe(subject.title ?? "the vocabulary", () => {
    it("gives each word a usage, and a meaning of whole sentences on one line", () => {
      expect(terms.length).toBeGreaterThan(20);
      for (const { name, usage, meaning } of terms) {
        expect(meaning, name).toMatch(/^[^\n]{6,190}[.)]$/);
        expect(meaning, name).not.toMatch(/undefined|\?/);
        expect(usage.length > 0 && usage.every((each) => each.includes(name)), name).toBe(true);
      }
    });

    it("shows only usages that assemble", () => {
      const refused = programs.flatMap((text) => errorsOf(open(text)).map((why) => [why, text]));
      expect(refused).toEqual([]);
    });

    it("offers each word at a place where the assembler takes it", () => {
      const unproven = new Set(terms.map(({ name }) => name));
      for (const isAsWritten of [true, false]) {
        for (const text of programs) {
          const known = open(text);
          for (const word of wordsOf(known)) {
            if (isAsWritten && !unproven.has(word.text)) continue;
            for (const { name } of completionsAt(known, word.offset).items) {
              if (!unproven.has(name) || isAsWritten !== (name === word.text)) continue;
              if (errorsOf(open(replaced(text, word, name))).length === 0) unproven.delete(name);
            }
          }
        }
      }
      expect([...unproven]).toEqual([]);
    });

    it("has help for each word that the assembler takes", () => {
      // An assembler that meets a wrong word lists the right ones, to suggest the nearest.
      let listed = [];
      const spy = vi.spyOn(Diagnostics.prototype, "suggest");
      spy.mockImplementation((word, known) => {
        if (word.includes(NONSENSE)) listed.push(...known);
      });
      onTestFinished(() => spy.mockRestore());
      const tried = new Set();
      const lacking = new Map();
      const isExplained = (text, word, other) =>
        helpAt(open(replaced(text, word, other)), word.offset + other.length - 1) !== undefined;
      const reached = new Set();
      for (const text of programs) {
        const known = open(text);
        for (const word of wordsOf(known)) {
          if (accepted.includes(word.text) && helpAt(known, word.offset)) reached.add(word.text);
          listed = [...accepted];
          const [sigil] = /^[.#]?/.exec(word.text);
          const isFree =
            errorsOf(library.analyze(replaced(text, word, sigil + NONSENSE), options)).length === 0;
          const key = `${listed.join()} ${completionsAt(known, word.offset).items.length}`;
          if (isFree || tried.has(key)) continue;
          tried.add(key);
          const isStatement = statements.some(({ name }) => name === word.text);
          for (const [at, other] of [...listed].entries()) {
            const isListed = isStatement && at >= accepted.length;
            if (!isListed && errorsOf(open(replaced(text, word, other))).length > 0) continue;
            if (isExplained(text, word, other)) reached.add(other);
            else if (!isNumber(other))
              lacking.set(other, known.source.line(known.source.position(word.offset).line));
          }
        }
      }
      expect(reached.size).toBeGreaterThan(15);
      expect([...lacking, ...accepted.filter((word) => !reached.has(word))]).toEqual([]);
    });

    function checkSources(files) {
      const sources = files.map(([name, bytes]) => [name, open(bytes)]);
      const right = sources.filter(([, known]) => errorsOf(known).length === 0);
      const problems = new Map();
      let count = 0;
      for (const [name, known] of right) {
        const words = wordsOf(known).filter(({ text }) => !isNumber(text));
        // A long source is sampled, since each word costs a pass over the text before it.
        const stride = Math.ceil(words.length / 150);
        for (const word of words.filter((_, at) => at % stride === 0)) {
          const problem = checkWord(known, word);
          const { line } = known.source.position(word.offset);
          if (problem && !subject.free?.(word.text, known.source.line(line)))
            problems.set(`${word.text} ${problem}`, `${name}:${line}`);
          count++;
        }
      }
      expect([...problems]).toEqual([]);
      expect(count).toBeGreaterThan(20);
    }

    it("explains each word of the examples, and offers it where it stands", () => {
      const [folder, pattern] = subject.examples;
      checkSources(filesIn(join(root, "packages/machines", folder, "examples"), pattern));
    });

    if (!subject.corpus) return;
    describeWith(["VM_CORPUS"], "in real sources", () => {
      it("explains each word, and offers it where it stands", () => {
        const [folder, pattern, toSource = (bytes) => bytes] = subject.corpus;
        const files = filesIn(corpusPath(folder), pattern);
        checkSources(files.map(([name, bytes]) => [name, toSource(bytes)]));
      });
    });
  });
}

function checkWord(known, { text, offset, length }) {
  const help = helpAt(known, offset + length - 1);
  if (!help) return "has no help";
  const isDefinition = known.symbols.some(({ definitions }) =>
    definitions.some((place) => place.offset >= offset && place.offset < offset + length),
  );
  const offered = completionsAt(known, offset).items.map(({ name }) => name.toLowerCase());
  const isOffered = [text, help.name].some((name) => offered.includes(name.toLowerCase()));
  return isDefinition || isOffered ? undefined : "is not offered";
}
