import { countOf, isText } from "@vm/asm";
import { DecodeError, decodeUtf8, equalBytes, firstDifference, toBytes } from "@vm/binary";
import type { PartLine } from "@vm/binary";
import type { Adapter, NamedBytes, ReadLimits, ReadOptions } from "../adapter.js";
import { identifyArchive } from "../archive/kind.js";
import { unpack, type ArchivedFile } from "../archive/unpack.js";
import { InputError, withInput } from "../errors.js";
import { identify, isSource } from "../identify.js";
import type { System } from "../systems.js";
import { matchByName } from "./match.js";
import { diffLines, diffParts, type PartDifference } from "./parts.js";

/** The options of {@link diff}. */
export interface DiffOptions extends ReadLimits {
  /** The system of two files that are not archives. Default: the one that both are recognised as. */
  system?: System;
  /**
   * Whether to `note` that debugging data differs, `show` how, or `ignore` it. Default: `ignore` for
   * BEAM and OCaml files, and otherwise `note`.
   */
  debugging?: "note" | "show" | "ignore";
}

/** How two files differ, or two entries that archives have at one path. */
export interface FileDifference {
  /** The entry's path. Empty if the files are not archives. */
  path: string;
  /** Whether both archives have it, only the first, or only the second. */
  change: "changed" | "removed" | "added";
  /** The parts that differ. */
  parts: PartDifference[];
  /** A sentence for each difference that no part shows. */
  notes: string[];
}

type Findings = Pick<FileDifference, "parts" | "notes">;
type Both<Item> = [Item, Item];

/**
 * What differs between two files, or between the files in two archives, one file at a time. It
 * yields nothing if they are alike. A file whose system has no parts is compared by its listing, as
 * text, or as bytes.
 */
export async function* diff(
  before: NamedBytes,
  after: NamedBytes,
  options: DiffOptions = {},
): AsyncGenerator<FileDifference> {
  const files = [before, after].map(({ name, bytes }) => ({
    name,
    bytes: toBytes(bytes),
    path: "",
  }));
  if (equalBytes(files[0].bytes, files[1].bytes)) return;
  const areArchives = files.every((file) => identifyArchive(file));
  const { maxInflatedSize } = options;
  const [old, fresh] = files.map((file): ArchivedFile[] =>
    areArchives
      ? withInput(file, () => [...unpack(file, { maxInflatedSize, prefixes: true })])
      : [file],
  );
  const settings = areArchives ? { ...options, system: undefined } : options;
  for (const { name: path, ...match } of matchByName(old, fresh, (file) => file.path)) {
    if (!match.before || !match.after) {
      yield { path, change: match.before ? "removed" : "added", parts: [], notes: [] };
      continue;
    }
    const { parts, notes } = await diffEntries([match.before, match.after], settings);
    if (parts.length + notes.length > 0) yield { path, change: "changed", parts, notes };
  }
}

/** Entries that cannot be inflated are alike only if they are stored as the same bytes. */
async function diffEntries(files: Both<ArchivedFile>, options: DiffOptions): Promise<Findings> {
  const notes = files.flatMap(({ name, damage, passedOver }) => {
    const problem = damage ?? passedOver;
    return problem ? [`${name}: ${problem.message}`] : [];
  });
  const [first, second] = files;
  const isAlike = equalBytes(first.bytes, second.bytes);
  if (files.some((file) => file.isRaw ?? file.passedOver)) {
    const isSameStream = first.isRaw && second.isRaw && isAlike && first.bytes.length > 0;
    return { parts: [], notes: isSameStream ? [] : ["it could not be compared", ...notes] };
  }
  const found = isAlike ? { parts: [], notes: [] } : await diffContents(files, options);
  // Damage that both have is no difference.
  return notes.length === 1 ? { ...found, notes: [...found.notes, ...notes] } : found;
}

async function diffContents(files: Both<NamedBytes>, options: DiffOptions): Promise<Findings> {
  const [system, other] = files.map(({ bytes, name }) => options.system ?? identify(bytes, name));
  const isBinary = system && !files.some(({ bytes, name }) => isSource(system, bytes, name));
  const notes: string[] = [];
  if (isBinary && system === other) {
    const found = diffDecoded(await system.load(), files, options, notes);
    if (found) return found;
  }
  const [old, fresh] = files.map(({ bytes }) => (isText(bytes) ? decodeUtf8(bytes) : undefined));
  if (old !== undefined && fresh !== undefined) {
    const newline = [old, fresh].some((text) => /(?<!\r)\n/.test(text)) ? "\n" : "\r\n";
    return { parts: diffLines("text", linesOf(old, newline), linesOf(fresh, newline)), notes };
  }
  const [first, second] = files.map(({ bytes }) => bytes);
  const offset = firstDifference(first, second)?.toString(16);
  const sizes = `${countOf(first.length, "byte")} and ${countOf(second.length, "byte")}`;
  return { parts: [], notes: [...notes, `${sizes}, which first differ at offset 0x${offset}`] };
}

/** Undefined if the system cannot tell how the files differ. Why it cannot goes into `notes`. */
function diffDecoded(
  adapter: Adapter,
  files: Both<NamedBytes>,
  options: DiffOptions,
  notes: string[],
): Findings | undefined {
  const { maxDepth, maxItems, maxInflatedSize } = options;
  const debugging = options.debugging ?? adapter.debuggingInDiff ?? "note";
  const limits = (): ReadOptions => ({ maxDepth, maxItems, maxInflatedSize, warnings: [] });
  const [old, fresh] = files.map((file) =>
    attempt(file, notes, () => adapter.listParts?.(file.bytes, limits())),
  );
  if (old && fresh) {
    const parts = diffParts(old, fresh, debugging === "show");
    if (parts.length > 0 || debugging !== "note") return { parts, notes };
    const isAlike = diffParts(old, fresh, true).length === 0;
    return { parts, notes: isAlike ? [] : ["only the debugging data differs"] };
  }
  if (adapter.listParts) return undefined;
  const [first, second] = files.map((file) =>
    attempt(file, notes, () => adapter.disassemble?.(file.bytes, limits(), {})),
  );
  if (first === undefined || second === undefined) return undefined;
  // A listing need not show all of a file, so equal ones prove nothing.
  if (first !== second)
    return { parts: diffLines("listing", linesOf(first), linesOf(second)), notes };
  notes.push("the listings are the same");
  return undefined;
}

function attempt<Result>(
  file: NamedBytes,
  notes: string[],
  read: () => Result,
): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof DecodeError || error instanceof InputError)) throw error;
    notes.push(`${file.name}: ${error.message}`);
    return undefined;
  }
}

/** The last line is what follows the last line feed, so a missing one shows. */
function linesOf(text: string, newline = "\n"): PartLine[] {
  return text.split(newline).map((line, index) => ({ text: line, at: index + 1 }));
}
