import type { Position, Range, Source } from "./source.js";
import { Suggester } from "./suggest.js";
import type { SymbolIndex } from "./symbol-index.js";
import { escapeControls } from "./text.js";

/** One problem in a text. */
export interface Diagnostic {
  /** A warning does not stop the work. */
  severity: "error" | "warning";
  /** What is wrong. */
  message: string;
  /** Absent if the problem is in something that was not read from text. */
  location?: DiagnosticLocation;
}

/** Where a {@link Diagnostic} points. */
export interface DiagnosticLocation extends Position, Range {
  /** The source's name. */
  file: string;
  /** The whole line. */
  lineText: string;
}

/** What every assembler returns. */
export interface Assembly {
  /** The file. */
  bytes: Uint8Array;
  /** What is allowed but probably not meant. */
  warnings: Diagnostic[];
  /** Each line with its address and bytes, where the assembler can say. */
  listing?(): string;
}

/** After this many errors the text is probably not of the language at all, and reading stops. */
export const MAX_ERRORS = 1000;
/** About how many pairs of characters are compared for all the suggestions of one text. */
const SUGGESTION_WORK = 50_000_000;
/** How much of a long line is shown on each side of the caret. */
const CONTEXT = 60;
const ABANDONED = /* @__PURE__ */ new Error("a statement was abandoned outside `recover`");

/** The one error that a reader of text throws for bad input. Its message shows every problem. */
export class SourceError extends Error {
  override readonly name = "SourceError";

  constructor(
    /** The errors and warnings, in the order of the text. */
    readonly diagnostics: Diagnostic[],
  ) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
  }
}

/** Collects the problems of one text, so that a user sees them all at once. */
export class Diagnostics {
  readonly #source: Source | undefined;
  readonly #all: Diagnostic[] = [];
  readonly #suggester = new Suggester(SUGGESTION_WORK);
  #errorCount = 0;

  constructor(source?: Source) {
    this.#source = source;
  }

  /** Where to note the text's definitions and uses of names, if anyone has asked for them. */
  get symbols(): SymbolIndex | undefined {
    return this.#source?.symbols;
  }

  /** Notes an error, and lets the work go on. */
  error(range: Range | undefined, message: string): void {
    this.#add("error", range, message);
    if (++this.#errorCount < MAX_ERRORS) return;
    const last: Diagnostic = { severity: "error", message: `stopped after ${MAX_ERRORS} errors` };
    throw new SourceError([...this.#sorted(), last]);
  }

  /**
   * The known word that an unknown one is probably a mistyping of. The work for one text is bounded,
   * so among thousands of names only the first hundreds of errors get a suggestion.
   */
  suggest(word: string, known: Iterable<string>): string | undefined {
    return this.#suggester.suggest(word, known);
  }

  /** Notes an error such as `unknown label "lop"; did you mean "loop"?`. */
  unknown(range: Range | undefined, what: string, word: string, known: Iterable<string>): void {
    const guess = this.suggest(word, known);
    this.error(range, `unknown ${what} "${word}"${guess ? `; did you mean "${guess}"?` : ""}`);
  }

  /** Notes a warning. */
  warning(range: Range | undefined, message: string): void {
    this.#add("warning", range, message);
  }

  /** Notes an error after which nothing more can be read, and throws. */
  fatal(range: Range | undefined, message: string): never {
    this.error(range, message);
    throw new SourceError(this.#sorted());
  }

  /** Gives up the statement that is being read, once its error is noted. */
  abandon(): never {
    throw ABANDONED;
  }

  /** Does some work. Undefined if the work was given up by {@link abandon}. */
  recover<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error === ABANDONED) return undefined;
      throw error;
    }
  }

  /** Throws a {@link SourceError} if there was any error. Otherwise returns the warnings. */
  finish(): Diagnostic[] {
    if (this.#errorCount > 0) throw new SourceError(this.#sorted());
    return this.#sorted();
  }

  #add(severity: Diagnostic["severity"], range: Range | undefined, message: string): void {
    const source = this.#source;
    if (!source || !range) {
      this.#all.push({ severity, message });
      return;
    }
    const { offset, length } = range;
    const position = source.position(offset);
    const lineText = source.line(position.line);
    const location = { file: source.name, ...position, offset, length, lineText };
    this.#all.push({ severity, message, location });
  }

  #sorted(): Diagnostic[] {
    return this.#all.toSorted((a, b) => (a.location?.offset ?? 0) - (b.location?.offset ?? 0));
  }
}

/** `file:line:column: error: message`, then the line with a caret under the place. */
export function formatDiagnostic({ severity, message, location }: Diagnostic): string {
  if (!location) return escapeControls(`${severity}: ${message}`);
  const { file, line, column, length, lineText } = location;
  const start = column - 1;
  const end = start + Math.min(length, CONTEXT);
  const before =
    start > CONTEXT ? `…${lineText.slice(start - CONTEXT, start)}` : lineText.slice(0, start);
  const after = lineText.slice(end, end + CONTEXT) + (lineText.length > end + CONTEXT ? "…" : "");
  const [head, marked, tail] = [before, lineText.slice(start, end), after].map(escapeControls);
  return [
    escapeControls(`${file}:${line}:${column}: ${severity}: ${message}`),
    `  ${head}${marked}${tail}`,
    // Tabs are kept, so the caret lines up at any tab width.
    `  ${head.replace(/[^\t]/gu, " ")}${"^".padEnd(Array.from(marked).length, "~")}`,
  ].join("\n");
}
