import { analyzeWith, formatListing, Source, SourceError } from "@vm/asm";
import type { Analysis, Diagnostic, Diagnostics, ProgramAssembly, SourceInput } from "@vm/asm";
import { EncodeError, Writer, type Bytes } from "@vm/binary";
import { checkOptions } from "@vm/machine";
import { decode } from "../decode.js";
import { encode } from "../encode.js";
import { ENVELOPE_SIZE, IMAGE_KINDS, MAX_DATA_SIZE, PREAMBLE_SIZE } from "../envelope.js";
import { ORIGINAL_SPACES } from "../header.js";
import { layOut, type Layout } from "../layout.js";
import type { CodeItem, Generation, Image, Program } from "../model.js";
import { tokenSet } from "../tokens.js";
import { Parser, type FileReader } from "./parser.js";
import { Resolver } from "./resolve.js";
import { mapSource, placedIn, type Built, type EdisonSourceMap } from "./source-map.js";
import type { Statement } from "./statement.js";
import { reportSymbols } from "./symbols.js";
import type { Variable } from "./variables.js";

/** How {@link assemble} reads a listing. */
export interface AssembleOptions {
  /** Gives the content of a file that `INSERT` names, or undefined. Default: `INSERT` is an error. */
  readFile?: FileReader;
}

/** An image, and what its listing says about it. {@link assemble} returns one. */
export interface EdisonAssembly extends ProgramAssembly<Image> {
  /** The declared variables. */
  variables: Variable[];
  /** The labels, lines and variables, for a debugger. */
  sourceMap: EdisonSourceMap;
  /** A listing of each source line with its address and bytes. */
  listing(): string;
}

/** A header counts each kind of variable in one byte. */
const MAX_VARIABLES = 255;
const MAX_BRANCH = 0x7fff;

/** Assembles a listing in EdPy's syntax. Throws a `SourceError` with all of its errors. */
export function assemble(input: SourceInput, options: AssembleOptions = {}): EdisonAssembly {
  checkOptions(options, ["readFile"]);
  const source = Source.from(input);
  const parser = new Parser(source, options.readFile);
  reportSymbols(parser);
  const generation = generationOf(parser);
  const built = (parser.isFirmware ? buildFirmware : buildProgram)(parser, generation);
  const warnings = finish(parser.reports);
  const bytes = encodeOrRefuse(built.image, parser.reports[0]);
  const sourceMap = mapSource(source, built);

  const listing = (): string => {
    const statements = placedIn(source, built).map(({ statement, address, end }) => {
      const own = bytes.subarray(PREAMBLE_SIZE + address, PREAMBLE_SIZE + end);
      return { section: "code", address, line: statement.line, bytes: own };
    });
    const labels = new Map(sourceMap.labels);
    const symbols = new Map(Array.from(labels, ([name, address]) => [name, BigInt(address)]));
    return formatListing({ source, statements, symbols, labels, warnings, images: {} });
  };
  return { bytes, model: decode(bytes), warnings, variables: built.variables, sourceMap, listing };
}

/** A listing's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput, options?: AssembleOptions): Analysis {
  return analyzeWith(input, (source) => assemble(source, options));
}

function generationOf({ version, isFirmware, reports }: Parser): Generation {
  const type = isFirmware ? "firmware" : "program";
  const kinds = IMAGE_KINDS.filter((kind) => kind.type === type);
  const kind = kinds.find((each) => each.version === version?.major);
  if (kind) return kind.generation;
  const [edpy, original] = kinds.map((each) => `"VERSION ${each.version}, 0"`);
  const message = `a ${type} image needs ${edpy}, or ${original} for the original generation`;
  if (version) version.statement.diagnostics.error(version.statement.operands[0], message);
  else reports[0].error({ offset: 0, length: 0 }, message);
  return "edpy";
}

function buildFirmware({ parts }: Parser, generation: Generation): Built {
  const writer = new Writer();
  const addresses = [ENVELOPE_SIZE - PREAMBLE_SIZE];
  for (const part of parts) {
    if (part.type === "bytes") writer.bytes(part.bytes);
    addresses.push(addresses[0] + writer.length);
  }
  const origins = parts.map(({ statement }) => statement);
  checkSize(origins, addresses, addresses[0] + MAX_DATA_SIZE);
  const image: Image = { type: "firmware", generation, data: writer.finish() };
  return { image, variables: [], origins, layout: { addresses, labels: new Map() } };
}

function buildProgram(parser: Parser, generation: Generation): Built {
  const { limits, reports, main = "" } = parser;
  if (!main) reports[0].error({ offset: 0, length: 0 }, "there is no BEGIN MAIN");
  const isOriginal = generation === "original";
  const capacities = isOriginal
    ? { bytes: ORIGINAL_SPACES.byteCount, words: ORIGINAL_SPACES.wordCount }
    : { bytes: MAX_VARIABLES, words: MAX_VARIABLES };
  const [bytes, words] = [parser.bytes, parser.words].map((space) =>
    space.place(Math.min(limits[space.name], capacities[space.name])),
  );
  const sizes = isOriginal ? ORIGINAL_SPACES : { byteCount: endOf(bytes), wordCount: endOf(words) };
  const counts = { bytes: sizes.byteCount, words: sizes.wordCount };
  const resolver = new Resolver(parser, tokenSet(generation), counts);

  const code: CodeItem[] = [];
  const origins: Statement[] = [];
  for (const part of parser.parts) {
    for (const item of part.statement.diagnostics.recover(() => resolver.itemsOf(part)) ?? []) {
      code.push(item);
      origins.push(part.statement);
    }
  }
  for (const { statement, word } of parser.entries) {
    statement.diagnostics.recover(() => resolver.label(statement, word, 0));
  }
  const events = parser.events.map(({ handler, register, mask, value }) => {
    return { handler, register, mask, value };
  });
  const image: Program = { type: "program", generation, ...sizes, main, events, code };
  const layout = layOut(new Writer(), image);
  checkSize(origins, layout.addresses, MAX_DATA_SIZE);
  checkBranches(code, origins, layout);
  warnOfLimits(parser, origins, layout.addresses);
  return { image, variables: [...bytes, ...words], origins, layout };
}

function endOf(variables: Variable[]): number {
  return variables.reduce((end, { address, length }) => Math.max(end, address + length), 0);
}

/** The statement that first passes an address. */
function passing(origins: Statement[], addresses: number[], limit: number): Statement | undefined {
  return origins.find((_, index) => addresses[index + 1] > limit);
}

function checkSize(origins: Statement[], addresses: number[], limit: number): void {
  const last = passing(origins, addresses, limit);
  last?.diagnostics.error(last.head, `this does not fit: an image holds ${MAX_DATA_SIZE} bytes`);
}

function checkBranches(
  code: CodeItem[],
  origins: Statement[],
  { addresses, labels }: Layout,
): void {
  for (const [index, item] of code.entries()) {
    const target = "op" in item ? item.operands.at(0) : undefined;
    if (target?.type !== "label") continue;
    const offset = (labels.get(target.name) ?? 0) - addresses[index + 1];
    if (offset >= -MAX_BRANCH - 1 && offset <= MAX_BRANCH) continue;
    const { diagnostics, operands } = origins[index];
    diagnostics.error(
      operands[0],
      `the label is ${Math.abs(offset)} bytes away, out of a branch's reach`,
    );
  }
}

/** EdPy declares these limits and does not enforce them. */
function warnOfLimits({ limits, events }: Parser, origins: Statement[], addresses: number[]): void {
  const extra = events.at(limits.handlers);
  extra?.statement.diagnostics.warning(extra.word, `a robot takes ${limits.handlers} handlers`);
  const last = passing(origins, addresses, addresses[0] + limits.tokenBytes);
  last?.diagnostics.warning(last.head, `a robot takes ${limits.tokenBytes} bytes of tokens`);
}

/** Throws the errors of all files, or returns their warnings. */
function finish(reports: Diagnostics[]): Diagnostic[] {
  const all = reports.flatMap((report) => {
    try {
      return report.finish();
    } catch (error) {
      if (error instanceof SourceError) return error.diagnostics;
      throw error;
    }
  });
  if (all.some(({ severity }) => severity === "error")) throw new SourceError(all);
  return all;
}

function encodeOrRefuse(image: Image, diagnostics: Diagnostics): Bytes {
  try {
    return encode(image);
  } catch (error) {
    if (error instanceof EncodeError) diagnostics.fatal(undefined, error.reason);
    throw error;
  }
}
