import { DecodeError, equalBytes } from "@vm/binary";
import {
  findSystem,
  identify,
  identifyArchive,
  isSource,
  openBinary,
  parseBytes,
  replaceInArchive,
  summarizeArchive,
  unpack,
} from "@vm/catalog";
import type { NamedBytes, OpenBinary, OutlineNode, Piece, Summary, System } from "@vm/catalog";
import { messageOf } from "../parts/format.js";
import { applyPatch, diff, type Patch } from "./inspect/patch.js";
import { Search, type Progress, type Query } from "./inspect/search.js";
import { listingOf, select, type Pointer, type Selection } from "./inspect/selection.js";

/** What an archive holds. */
export interface Contents {
  headline: string;
  entries: { path: string; remark: string; isKnown: boolean }[];
  /** Why it could not be read. It is then shown as plain bytes. */
  problem?: string;
}

/** What a file, or one entry of it, has turned out to be. */
export interface Finding {
  /** Names this opening, so that an edit that comes late cannot land in another file. */
  ticket: number;
  system?: string;
  summary?: Summary;
  /** The bytes to show, unless they are the whole file's. */
  content?: Uint8Array;
  notes: string[];
  /** What is wrong with it, each with its place if it has one. */
  problems: { message: string; offset?: number }[];
  /** Where reading stopped. */
  bad?: number;
  /** Absent for a file that has no listing. */
  listing?: { rowCount: number; linkCount: number; problem?: string };
}

/** A new value for a node, or new bytes at an offset. */
export type Change = ({ id: string } | { offset: number }) & { text: string };

/** The whole file after an edit, and the way back. */
export interface Edited {
  bytes: Uint8Array;
  patch: Patch;
  finding: Finding;
}

/** What is open: a file, or an entry of it. */
interface Opened {
  ticket: number;
  entry: string | undefined;
  system: System | undefined;
  binary: OpenBinary;
  /** What is to be said of it apart from its content. */
  remarks: Pick<Finding, "notes" | "problems">;
}

const UNKNOWN = "This file is of no system that is known here. If you know which it is, choose it.";

export class Inspector {
  #file: NamedBytes = { name: "", bytes: new Uint8Array() };
  #opened: Opened | undefined;
  #tickets = 0;
  readonly #searches = new Map<string, Search>();

  /** Takes the file that the other calls are about. Gives its contents if it is an archive. */
  async load(file: File): Promise<Contents | undefined> {
    this.#show(undefined);
    this.#file = { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    return this.contents();
  }

  contents(): Contents | undefined {
    if (!identifyArchive(this.#file)) return undefined;
    try {
      const { headline, tables } = summarizeArchive(this.#file);
      const entries = tables[0].rows.map(([path, size, subject, damage]) => ({
        path,
        remark: [size, damage && "damaged"].filter(Boolean).join(", "),
        isKnown: findSystem(subject) !== undefined,
      }));
      return { headline, entries };
    } catch (error) {
      return { headline: "archive", entries: [], problem: messageOf(error) };
    }
  }

  /** Opens the file or an entry of it, as the chosen system or else as what it seems to be. */
  async open(entry: string | undefined, chosen: string | undefined): Promise<Finding> {
    this.#show(undefined);
    const [archived] = entry === undefined ? [] : unpack(this.#file, { entry });
    const { name, bytes } = entry === undefined ? this.#file : archived;
    const remarks: Opened["remarks"] = { notes: [], problems: [] };
    const damage = entry === undefined ? undefined : (archived.damage ?? archived.passedOver);
    if (damage) remarks.problems.push({ message: damage.message });

    const seeming = findSystem(chosen ?? "") ?? identify(bytes, name);
    const isText = seeming && !chosen && isSource(seeming, bytes, name);
    const system = isText || !seeming?.capabilities.includes("pack") ? undefined : seeming;
    if (isText)
      remarks.notes.push(
        `This looks like source text of ${seeming.name}, so it is shown as plain bytes.`,
      );
    else if (!system) remarks.notes.push(UNKNOWN);
    const binary = await openBinary(bytes, system);
    return this.#describe(this.#show({ ticket: ++this.#tickets, entry, system, binary, remarks }));
  }

  /** The open file or entry, as it is to be saved. */
  bytes(): Uint8Array {
    return this.#current.binary.bytes;
  }

  /** The children of each node that has any. */
  lists(ids: string[]): Selection["lists"] {
    const { outline } = this.#current.binary;
    const all = ids.map((id): [string, OutlineNode[]] => [id, outline.children(id)]);
    return all.filter(([, children]) => children.length > 0);
  }

  select(pointer: Pointer): Selection {
    return select(this.#current.binary.outline, pointer);
  }

  /** Some rows of the listing. */
  rows(first: number, count: number): Piece[][] {
    const listing = listingOf(this.#current.binary.outline);
    const length = Math.min(count, (listing?.rowCount ?? 0) - first);
    return Array.from({ length }, (_, at) => listing?.row(first + at) ?? []);
  }

  /** Starts a search or goes on with it. */
  search(query: Query, index: number): Progress {
    const kept = this.#searches.get(query.among);
    const search =
      kept?.query.text === query.text ? kept : new Search(this.#current.binary.outline, query);
    this.#searches.set(query.among, search);
    return search.advance(index);
  }

  /** Undefined if nothing has changed. If it throws, nothing has changed either. */
  edit(ticket: number, change: Change): Edited | undefined {
    const opened = this.#current;
    if (ticket !== opened.ticket) throw new Error("another file has been opened since");
    const binary =
      "id" in change
        ? opened.binary.withValue(change.id, change.text)
        : opened.binary.withBytes(change.offset, bytesOf(change.text));
    if (equalBytes(opened.binary.outline.bytes, binary.outline.bytes)) return undefined;
    const { entry } = opened;
    const bytes =
      entry === undefined ? binary.bytes : replaceInArchive(this.#file, entry, binary.bytes);
    const patch = diff(this.#file.bytes, bytes);
    this.#file = { ...this.#file, bytes };
    return { bytes, patch, finding: this.#describe(this.#show({ ...opened, binary })) };
  }

  /** The file with an edit undone or made again. It is the file from then on, and is to be opened again. */
  patch(patch: Patch, isBackward: boolean): Uint8Array {
    this.#file = { ...this.#file, bytes: applyPatch(this.#file.bytes, patch, isBackward) };
    return this.#file.bytes;
  }

  get #current(): Opened {
    if (!this.#opened) throw new Error("no file is open");
    return this.#opened;
  }

  #show<Shown extends Opened | undefined>(opened: Shown): Shown {
    this.#searches.clear();
    this.#opened = opened;
    return opened;
  }

  #describe({ ticket, system, binary: { outline }, remarks }: Opened): Finding {
    const { bytes, summary, problem, warnings, listing, note } = outline;
    const errors = system && problem ? [problem, ...warnings] : warnings;
    const offsetOf = (error: unknown): number | undefined =>
      error instanceof DecodeError ? error.offset : undefined;
    return {
      ticket,
      system: system?.id,
      summary,
      content: bytes === this.#file.bytes ? undefined : bytes,
      notes: note ? [note, ...remarks.notes] : remarks.notes,
      problems: [
        ...remarks.problems,
        ...errors.map((error) => ({ message: error.message, offset: offsetOf(error) })),
      ],
      bad: offsetOf(problem),
      listing:
        listing instanceof Error
          ? { rowCount: 0, linkCount: 0, problem: listing.message }
          : listing && { rowCount: listing.rowCount, linkCount: listing.linkCount },
    };
  }
}

function bytesOf(text: string): Uint8Array {
  const bytes = parseBytes(text.trim());
  if (bytes) return bytes;
  throw new Error("expected pairs of hexadecimal digits, such as 0a ff");
}
