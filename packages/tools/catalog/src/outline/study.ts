import { DecodeError, firstDifference, type Place, type Span } from "@vm/binary";
import type { Adapter, Summary } from "../adapter.js";
import { InputError } from "../errors.js";
import { Field } from "./field.js";
import type { Guide, Reading } from "./guide.js";
import { Listing } from "./listing.js";
import { NumberList } from "./number-list.js";
import { endOf, type Part } from "./part.js";
import { whileChanged, type Rewrite } from "./slots.js";
import { ROOT, SpanTable } from "./span-table.js";
import { listValues } from "./value-listing.js";

/** What the parts of one file share: its bytes, its model, its spans and its listing. */
export class Study {
  readonly table = new SpanTable();
  readonly root: Field;
  readonly reading: Reading = {};
  readonly summary: Summary | undefined;
  readonly warnings: DecodeError[] = [];
  readonly problem: DecodeError | InputError | undefined;
  #listing: Listing | Error | undefined | null = null;
  /** For each node, the link of the listing that shows just it, plus one. */
  #links = new Uint32Array();
  readonly #functions = new Map<number, string>();
  readonly #roles = new Map<string, Part["role"]>();
  readonly #model: unknown;

  constructor(
    readonly bytes: Uint8Array,
    private readonly adapter: Adapter,
    guide: Guide,
  ) {
    const { format } = adapter;
    const spans: Span[] = [];
    try {
      if (!format) throw new InputError("the system has no binary format");
      const options = { spans, warnings: this.warnings };
      this.#model = guide.decode ? guide.decode(bytes, options) : format.decode(bytes, options);
      this.summary = format.summarize(this.#model);
      this.reading = guide.read?.(this.#model, bytes) ?? {};
    } catch (error) {
      this.problem = refusalOf(error);
    }
    this.table.add(spans.splice(0));
    this.table.add(this.reading.moreSpans?.(this.table) ?? []);
    this.table.addGaps(bytes.length, this.problem ? "not read" : "unused");
    this.root = new Field(this, undefined, "", ROOT, [[this.#model], 0]);
    for (const shape of [...(guide.functions ?? []), ...(guide.scopes ?? [])]) {
      for (const { index } of `${shape}.`.matchAll(/[.[]/g))
        this.#roles.set(shape.slice(0, index), "scope");
    }
    for (const shape of guide.functions ?? []) this.#roles.set(shape, "function");
  }

  /** The file as text, or why it cannot be listed. Undefined if it has no such form. */
  get listing(): Listing | Error | undefined {
    try {
      if (this.#listing === null) this.#listing = this.#list();
    } catch (error) {
      this.#listing = refusalOf(error);
    }
    return this.#listing;
  }

  readonly rewrite: Rewrite = (member, value) => {
    const encode = (): Uint8Array => this.adapter.format?.encode(this.#model) ?? this.bytes;
    const offset = firstDifference(encode(), this.bytes);
    if (offset === undefined) return whileChanged(member, value, encode);
    const place = `offset 0x${offset.toString(16)}`;
    throw new InputError(`writing the file again would also change it at ${place}`);
  };

  roleOf(shape: string): Part["role"] {
    return this.#roles.get(shape);
  }

  /** What the listing says of a node, on one line. */
  textOf(node: number): string | undefined {
    const listing = this.#codeListing();
    const id = (this.#links.at(node) ?? 0) - 1;
    return id < 0 ? undefined : listing?.textOf(id).replace(/\n\s*|\t| {2,}(?=[^"']*$)/g, " ");
  }

  /** The name of the function that begins at a node. */
  functionAt(node: number): string | undefined {
    return this.#codeListing() && this.#functions.get(node);
  }

  /** A listing of values is made from the tree, and so has nothing to tell it. */
  #codeListing(): Listing | undefined {
    const listing = typeof this.reading.list === "object" ? undefined : this.listing;
    return listing instanceof Listing ? listing : undefined;
  }

  #list(): Listing | undefined {
    const { list } = this.reading;
    if (this.problem ?? list === "none") return undefined;
    if (typeof list === "object") return listValues(list.values(this.root), list.ending);
    const links = new NumberList();
    this.#links = new Uint32Array(this.table.steps.length);
    const places = { push: (place: Place): void => this.#link(place, links) };
    const text =
      typeof list === "function"
        ? list(places)
        : this.adapter.disassemble?.(this.bytes, { warnings: [], places }, {});
    return text === undefined ? text : new Listing(text, links);
  }

  #link({ start, end, path, through, part, opens }: Place, links: NumberList): void {
    const { table } = this;
    const node = table.find(path);
    if (node === undefined) return;
    const span = table.spanOf(node);
    const last = through === undefined ? node : (table.find(through) ?? node);
    const length = part?.length ?? endOf(table.spanOf(last)) - span.offset;
    const count = links.push(start, end, span.offset + (part?.offset ?? 0), length) / 4;
    if (length === span.length) this.#links[node] = count;
    if (opens !== undefined) this.#functions.set(node, opens);
  }
}

/** Any other error is a fault of ours, and is not the file's to answer for. */
function refusalOf(error: unknown): DecodeError | InputError {
  if (error instanceof DecodeError || error instanceof InputError) return error;
  throw error;
}
