import type { Attribute, Member } from "../model/index.js";
import { BY_KIND, DIRECTIVES, rawAttribute, type Directive, type Owner } from "./directives.js";
import type { Reading } from "./forms.js";
import type { Line } from "./line.js";
import type { Places } from "./places.js";
import type { Statement } from "./statements.js";

/** The directives that start with each word. */
export const BY_WORD = new Map<string, Directive[]>();
for (const directive of DIRECTIVES) {
  const [word] = directive.name.split(" ");
  BY_WORD.set(word, [...(BY_WORD.get(word) ?? []), directive]);
}

/** The other directives of each place. */
export const STRUCTURE: Record<Owner, string[]> = {
  class: [
    ".syntax",
    ".version",
    ".class",
    ".interface",
    ".super",
    ".implements",
    ".field",
    ".method",
    ".const",
    ".trailing",
  ],
  method: [".code"],
  code: [".limit", ".catch"],
  field: [],
  component: [],
};
const OWNER_NAMES: Record<Owner, string> = {
  class: "a class",
  field: "a field",
  method: "a method",
  code: "a method's code",
  component: "a record's component",
};
const OWNERS = Object.keys(OWNER_NAMES) as Owner[];

/** Whether a word starts a line that may stand in a place. */
export function belongsTo(owner: Owner, word: string): boolean {
  if (word === ".raw" || word === ".attribute" || STRUCTURE[owner].includes(word)) return true;
  return BY_WORD.get(word)?.[0].owners.includes(owner) ?? false;
}

/** Gathers the attributes of one class, member or piece of code from their lines. */
export class AttributeReader {
  readonly attributes: Attribute[] = [];
  /** The attribute of each kind that takes further rows. */
  readonly #latest = new Map<string, Attribute>();

  constructor(
    readonly owner: Owner,
    readonly reading: Reading,
    readonly places: Places,
  ) {}

  readAll(statements: Statement[]): Attribute[] {
    for (const each of statements) each.line.diagnostics.recover(() => this.read(each));
    return this.attributes;
  }

  read({ line, body }: Statement): void {
    if (line.accept(".raw")) {
      this.#add({ ...rawAttribute.read(line, this.reading), kind: "raw" }, line);
    } else if (line.accept(".attribute")) {
      const tables = [...BY_KIND.values()].map(([first]) => first);
      const own = tables.filter(({ list, owners }) => list && owners.includes(this.owner));
      this.#start(
        line.keyword(
          "table",
          own.map(({ kind }) => kind),
        ),
        {},
        line,
      );
    } else {
      this.#readDirective(this.#takeDirective(line), line, body);
    }
    line.end();
  }

  #readDirective({ name, kind, form, list }: Directive, line: Line, body: Statement[]): void {
    if (name === ".bootstrap") line.next("a name");
    const value = form.read(line, this.reading);
    if (list === undefined) {
      this.#start(kind, value as object, line);
      return;
    }
    if (name === ".component") {
      const inner = new AttributeReader("component", this.reading, this.places);
      (value as Member).attributes = inner.readAll(body);
    }
    const [head] = BY_KIND.get(kind) ?? [];
    let table = this.#latest.get(kind);
    if (!table && !head.list) line.fail(line.words[0], `${name} must come after ${head.name}`);
    table ??= this.#start(kind, {}, line);
    (table as unknown as Record<string, unknown[]>)[list].push(this.places.note(value, line.range));
  }

  #takeDirective(line: Line): Directive {
    const text = line.peek();
    const word = line.next("a directive");
    const directives = BY_WORD.get(text);
    if (directives?.[0].owners.includes(this.owner)) {
      if (directives.length === 1) return directives[0];
      const seconds = directives.map(({ name }) => name.slice(text.length + 1));
      return directives[seconds.indexOf(line.keyword("visibility", seconds))];
    }
    const homes = OWNERS.filter((owner) => belongsTo(owner, text)).map((each) => OWNER_NAMES[each]);
    if (homes.length > 0) {
      line.fail(
        word,
        `${text} belongs to ${homes.join(" or ")}, not to ${OWNER_NAMES[this.owner]}`,
      );
    }
    if (!text.startsWith(".")) line.expected(`a directive of ${OWNER_NAMES[this.owner]}`, word);
    const known = [".raw", ".attribute", ".end", ...Object.values(STRUCTURE).flat()];
    return line.unknown(word, "directive", [...known, ...BY_WORD.keys()]);
  }

  /** Adds an attribute whose tables are empty so far. */
  #start(kind: string, head: object, line: Line): Attribute {
    const attribute: Record<string, unknown> = { kind, ...head };
    for (const { list } of BY_KIND.get(kind) ?? []) if (list) attribute[list] = [];
    return this.#add(attribute as unknown as Attribute, line);
  }

  #add(attribute: Attribute, line: Line): Attribute {
    this.attributes.push(this.places.note(attribute, line.range));
    this.#latest.set(attribute.kind, attribute);
    return attribute;
  }
}
