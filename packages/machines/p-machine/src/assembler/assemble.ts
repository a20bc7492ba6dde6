import { analyzeWith, Diagnostics, Layout, Source, sourceMapOf, suggest } from "@vm/asm";
import type { Analysis, ProgramAssembly, SourceInput } from "@vm/asm";
import { EncodeError, type Bytes } from "@vm/binary";
import { checkOptions, integerOption } from "@vm/machine";
import { releasedKeys, type ReleasedAssembly } from "../deprecated.js";
import { directoryRange, ITEM_SIZES, SECTIONS } from "../directory.js";
import { encode } from "../encode.js";
import { VARIANT_KEYS, type Executable } from "../model.js";
import { MNEMONICS, PROCEDURES, type Mnemonic } from "../opcodes.js";
import { variantOf } from "../variant.js";
import { createDirectives, type Directive } from "./directives.js";
import { readInstruction } from "./instructions.js";
import { formatListing } from "./listing.js";
import { Pools } from "./pools.js";
import type { AssembleOptions, Program } from "./program.js";
import { LABEL, Scanner } from "./scanner.js";

/** What {@link assemble} returns. `createMachine` takes it as it is. */
export interface PMachineAssembly extends ProgramAssembly<Executable>, ReleasedAssembly {
  /** The directory, the pools, and each instruction's fields beside its source line. */
  listing(): string;
}

/** The cells in a stack, unless the source says otherwise. */
export const DEFAULT_STACK_SIZE = 1024;
/** A compiled program ends with these, and starts at the first of them. */
const ENTRY_SEQUENCE = ["mst", "cup", "stp"];
const MAX_INSTRUCTIONS = 2 ** 24;
/** What Wirth's P4 calls the instructions that have another name here. */
const P4_NAMES = new Map([
  ["lod", "lvi"],
  ["sto", "sti"],
  ["ret", "rtn"],
]);

/** Where a program starts, unless its source says otherwise. */
export function defaultStart({ instructions }: Executable): number {
  return Math.max(0, instructions.length - ENTRY_SEQUENCE.length);
}

/** Whether a program ends as compiled ones do, or is too short to start anywhere but at its top. */
export function hasEntrySequence(file: Executable): boolean {
  const start = defaultStart(file);
  return start === 0 || ENTRY_SEQUENCE.every((op, at) => file.instructions[start + at].op === op);
}

/** Assembles P-Code text. Throws one `SourceError` with all of its errors. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): PMachineAssembly {
  checkOptions(options, [...VARIANT_KEYS, "start", "stackSize"]);
  const source = Source.from(input);
  const diagnostics = new Diagnostics(source);
  const program = createProgram(new Scanner(source, diagnostics), options);
  const { scanner, layout, file } = program;
  const directives = createDirectives();
  while (!scanner.atEnd) {
    scanner.first = scanner.peek();
    const isRead = diagnostics.recover(() => (readStatement(program, directives), true));
    if (!isRead) scanner.skipLine();
  }

  const assembled = layout.finish();
  if (file.instructions.length === 0) {
    diagnostics.fatal({ offset: 0, length: 0 }, "there are no instructions");
  }
  completeDirectory(program);
  const bytes = encodeProgram(program);
  return {
    bytes,
    warnings: diagnostics.finish(),
    model: file,
    ...releasedKeys(file),
    sourceMap: sourceMapOf(assembled),
    listing: () => formatListing(file, assembled),
  };
}

/** A source's errors, warnings and labels. It never throws. */
export function analyze(input: SourceInput, options?: AssembleOptions): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}

function createProgram(scanner: Scanner, options: AssembleOptions): Program {
  const file: Executable = {
    ...variantOf(options),
    start: 0,
    stackSize: DEFAULT_STACK_SIZE,
    strings: [],
    sets: [],
    reals: [],
    integers: [],
    instructions: [],
  };
  const layout = new Layout(scanner.source, scanner.diagnostics, {
    sections: { instructions: { end: MAX_INSTRUCTIONS } },
    unitSize: ITEM_SIZES.instructions,
  });
  return {
    scanner,
    layout,
    file,
    pools: new Pools(file),
    options,
    ranges: [],
    settings: new Map(),
  };
}

function readStatement(program: Program, directives: Map<string, Directive>): void {
  const { scanner, layout } = program;
  const first = scanner.name("an instruction or a label");
  scanner.refuseForeign(first);
  const word = first.text.toLowerCase();
  if (LABEL.test(word)) {
    layout.define(word.toUpperCase(), first);
    const colon = scanner.accept(":");
    if (colon) scanner.diagnostics.error(colon, "a label has no colon");
    return;
  }
  const directive = directives.get(word);
  if (directive) {
    scanner.example = `${word} ${directive.example}`;
    directive.read(program);
    return refuseSurplus(scanner);
  }
  // Some compilers print P4's name for `ldi`.
  const op = word === "ind" ? "ldi" : (word as Mnemonic);
  if (MNEMONICS.later.includes(op)) {
    readInstruction(program, op);
    return refuseSurplus(scanner);
  }

  const what = word.startsWith("#") ? "directive" : "instruction";
  const known = word.startsWith("#") ? directives.keys() : MNEMONICS[program.file.edition];
  scanner.fail(first, `unknown ${what} "${first.text}"${hintFor(scanner, word, known)}`);
}

/** Another statement may follow on the same line, but none starts with a mark or a single letter. */
function refuseSurplus(scanner: Scanner): void {
  if (!scanner.isOnSameLine) return;
  const { kind, length } = scanner.peek();
  if (kind !== "name" || length === 1) scanner.expected("no more operands");
}

function hintFor(scanner: Scanner, word: string, known: Iterable<string>): string {
  if (scanner.peek().text === ":") return "; a label is L and digits, with no colon";
  if (PROCEDURES.later.some((name) => name === word)) return `; did you mean "csp ${word}"?`;
  const guess = P4_NAMES.get(word) ?? suggest(word, known);
  return guess ? `; did you mean "${guess}"?` : "";
}

function completeDirectory({ scanner, file, options, ranges, settings }: Program): void {
  const [, max] = directoryRange(file);
  const { start, stackSize } = options;
  if (stackSize !== undefined) file.stackSize = integerOption("stackSize", stackSize, 1, max);
  if (start !== undefined) {
    file.start = integerOption("start", start, 0, file.instructions.length - 1);
  } else if (!settings.has("start")) {
    file.start = defaultStart(file);
    if (!hasEntrySequence(file)) {
      const message =
        'a program starts at its third instruction from the end, which is this one; end it with "mst 0", "cup 0 LABEL" and "stp", or write "#start 0"';
      scanner.warn(ranges[file.start], message);
    }
  }
  const { layout } = file;
  layout?.push(...SECTIONS.filter((section) => !layout.includes(section)));
}

/** What can still go wrong is a file that is too long for its directory. */
function encodeProgram({ scanner, file }: Program): Bytes {
  try {
    return encode(file);
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    const size = `${file.directoryIntegers}-byte integers`;
    const message = `the program does not fit a directory of ${size}: ${error.message}`;
    return scanner.diagnostics.fatal({ offset: 0, length: 0 }, message);
  }
}
