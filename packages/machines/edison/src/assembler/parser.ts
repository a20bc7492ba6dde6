import { Diagnostics, Source } from "@vm/asm";
import { MAX_DATA_SIZE } from "../envelope.js";
import type { EventHandler } from "../model.js";
import { tokenSet } from "../tokens.js";
import { DeviceTable } from "./devices.js";
import { statementsOf, type Statement, type Word } from "./statement.js";
import { Space } from "./variables.js";

/** What a statement adds to the code. A token waits until all variables and labels are known. */
export type Part = { statement: Statement } & (
  | { type: "label"; label: string }
  | { type: "token"; mnemonic: string; section: number }
  | { type: "data"; space: Space; target: Word; values: number[] }
  | { type: "bytes"; bytes: Uint8Array }
);

/** A label as a statement mentions it. */
export interface Mention {
  statement: Statement;
  word: Word;
}

/** Gives the content of a file that `INSERT` names, or undefined if there is none. */
export type FileReader = (name: string) => Uint8Array | undefined;

const SECTION_TYPES = ["MAIN", "EVENT", "FIRMWARE"];
const MAX_INSERTS = 256;
const SPACE_SIZE = 256;
export const ALIASES = new Map([
  ["convl", "conv"],
  ["brz", "bre"],
  ["brnz", "brne"],
  ["subz", "sube"],
  ["subnz", "subne"],
  ["and", "andb"],
  ["or", "orb"],
  ["xor", "xorb"],
]);

/** The name under which a label is kept. A local one has its section's number. */
export function labelKey(text: string, section: number): string {
  return text.startsWith("::") ? text : `${text} ${section}`;
}

/** The mnemonic that a statement's first word stands for. */
export function mnemonicOf({ text }: Word): string {
  return ALIASES.get(text) ?? text;
}

/** Reads the statements of a listing, and of those that it inserts. */
export class Parser {
  readonly reports: Diagnostics[] = [];
  readonly devices = new DeviceTable();
  readonly bytes = new Space("bytes");
  readonly words = new Space("words");
  /** Every statement, right or wrong, with the number of its section. */
  readonly statements: { statement: Statement; section: number }[] = [];
  readonly parts: Part[] = [];
  readonly labels = new Map<string, Statement>();
  readonly events: (EventHandler & Mention)[] = [];
  /** The labels that `BEGIN MAIN` and `EVENT` name. */
  readonly entries: Mention[] = [];
  limits = { bytes: SPACE_SIZE, words: SPACE_SIZE, handlers: 16, tokenBytes: 4096 };
  version: { statement: Statement; major: number } | undefined;
  main: string | undefined;
  isFirmware = false;
  #open: { statement: Statement; type: string } | undefined;
  #section = 0;
  readonly #reading: string[] = [];

  readonly #directives = new Map<string, (statement: Statement) => void>([
    ["VERSION", (statement) => this.#readVersion(statement)],
    ["DEVICE", (statement) => this.devices.declare(statement)],
    ["LIMITS", (statement) => this.#readLimits(statement)],
    ["RESERVB", (statement) => reserve(statement, this.bytes)],
    ["RESERVW", (statement) => reserve(statement, this.words)],
    ["BEGIN", (statement) => this.#begin(statement)],
    ["END", (statement) => this.#end(statement)],
    ["EVENT", (statement) => this.#readEvent(statement)],
    ["DATB", (statement) => this.#declare(statement, this.bytes)],
    ["DATW", (statement) => this.#declare(statement, this.words)],
    ["datb", (statement) => this.#copy(statement, this.bytes)],
    ["datw", (statement) => this.#copy(statement, this.words)],
    ["BINB", (statement) => this.#readBytes(statement)],
    ["INSERT", (statement) => this.#insert(statement)],
    ["FINISH", (statement) => statement.expect("")],
  ]);

  constructor(
    source: Source,
    private readonly readFile?: FileReader,
  ) {
    this.#read(source);
    const open = this.#open;
    open?.statement.diagnostics.error(open.statement.head, `this has no END ${open.type}`);
  }

  #read(source: Source): void {
    const diagnostics = new Diagnostics(source);
    this.reports.push(diagnostics);
    this.#reading.push(source.name);
    for (const statement of statementsOf(source, diagnostics)) {
      this.statements.push({ statement, section: this.#section });
      diagnostics.recover(() => this.#readStatement(statement));
    }
    this.#reading.pop();
  }

  #readStatement(statement: Statement): void {
    const { head } = statement;
    const directive = this.#directives.get(head.text);
    if (directive) return directive(statement);
    if (head.text.startsWith(":")) {
      this.#addLabel(statement, labelKey(head.text, this.#section));
      statement.expect("");
      return;
    }
    const mnemonic = mnemonicOf(head);
    const { byMnemonic } = tokenSet("edpy");
    if (!byMnemonic.has(mnemonic)) {
      const known = [...byMnemonic.keys(), ...ALIASES.keys(), ...this.#directives.keys()];
      statement.unknown(head, "instruction", head.text, known);
    }
    this.#add({ type: "token", statement, mnemonic, section: this.#section });
  }

  #add(part: Part): void {
    const { statement, type } = part;
    if (!this.#open) statement.fail(statement.head, "this must be between BEGIN and END");
    if (this.isFirmware && type !== "bytes") {
      statement.fail(statement.head, "firmware holds only BINB and INSERT BINARY");
    }
    this.parts.push(part);
  }

  #addLabel(statement: Statement, label: string): void {
    const earlier = this.labels.get(label)?.placeFor(statement);
    if (earlier) statement.fail(statement.head, `this label is defined in ${earlier} too`);
    this.#add({ type: "label", statement, label });
    this.labels.set(label, statement);
  }

  #readVersion(statement: Statement): void {
    const [major, minor] = statement.expect("MAJOR MINOR");
    this.version = { statement, major: statement.number(major) };
    if (statement.number(minor) !== 0)
      statement.fail(minor, "the robot knows only minor version 0");
  }

  #readLimits(statement: Statement): void {
    const [bytes, words, , handlers, tokenBytes] = statement.expect(
      "BYTES WORDS LCD HANDLERS SIZE",
    );
    this.limits = {
      bytes: statement.integer(bytes, 0, SPACE_SIZE, "the limit"),
      words: statement.integer(words, 0, SPACE_SIZE, "the limit"),
      handlers: statement.integer(handlers, 0, MAX_DATA_SIZE, "the limit"),
      tokenBytes: statement.integer(tokenBytes, 0, MAX_DATA_SIZE, "the limit"),
    };
  }

  #begin(statement: Statement): void {
    const [word] = statement.expect("MAIN|EVENT|FIRMWARE […]");
    const { text: type } = word;
    const outer = this.#open;
    // The section opens in any case, so that its statements add no errors of their own.
    this.#open = { statement, type };
    const label = labelKey(":", ++this.#section);
    if (outer) statement.diagnostics.error(statement.head, `END ${outer.type} must come first`);
    if (!SECTION_TYPES.includes(type)) statement.unknown(word, "section", type, SECTION_TYPES);
    if (this.isFirmware || (type === "FIRMWARE" && this.#section > 1)) {
      statement.fail(word, "firmware must be the only section");
    }
    if (type === "FIRMWARE") {
      this.isFirmware = true;
      statement.expect(type);
      return;
    }
    this.#addLabel(statement, label);
    if (type === "EVENT") {
      return this.#addEvent(statement, label, statement.expect("EVENT %REGISTER MASK VALUE"));
    }
    if (this.main !== undefined) statement.fail(word, "there is a main section already");
    this.main = label;
    const entry = statement.expect("MAIN [::LABEL]").at(1);
    if (entry) this.main = this.#mention(statement, entry);
  }

  #end(statement: Statement): void {
    const open = this.#open?.type;
    this.#open = undefined;
    const [word] = statement.expect(open ?? "MAIN|EVENT|FIRMWARE");
    if (word.text === open) return;
    statement.fail(word, open ? `expected END ${open}` : "no section is open");
  }

  #readEvent(statement: Statement): void {
    const words = statement.expect("::LABEL %REGISTER MASK VALUE");
    this.#addEvent(statement, this.#mention(statement, words[0]), words);
  }

  #mention(statement: Statement, word: Word): string {
    this.entries.push({ statement, word });
    return word.text;
  }

  #addEvent(statement: Statement, handler: string, [word, register, mask, value]: Word[]): void {
    this.events.push({
      statement,
      word,
      handler,
      register: this.devices.address(statement, register),
      mask: statement.integer(mask, 0, 0xff, "the mask"),
      value: statement.integer(value, 0, 0xff, "the value"),
    });
  }

  #declare(statement: Statement, space: Space): void {
    const [name, start] = statement.expect("NAME ADDRESS [LENGTH] [VALUE…]");
    const { length, values } = readValues(statement, space);
    if (name.text === "*") {
      statement.integer(start, 0, SPACE_SIZE - 1, "the address");
      this.#add({ type: "data", statement, space, target: start, values: padded(values, length) });
      return;
    }
    if (!/^[a-z_]/i.test(name.text)) statement.fail(name, "a name starts with a letter or _");
    const address =
      start.text === "*" ? undefined : statement.integer(start, 0, SPACE_SIZE - 1, "the address");
    space.declare({ statement, name: name.text, address, length });
    const target = { ...name, text: `@${name.text}` };
    if (values.length > 0) this.#add({ type: "data", statement, space, target, values });
  }

  #copy(statement: Statement, space: Space): void {
    const [target] = statement.expect("VARIABLE LENGTH VALUE…");
    const { length, values } = readValues(statement, space, 1);
    this.#add({ type: "data", statement, space, target, values: padded(values, length) });
  }

  #readBytes(statement: Statement): void {
    const bytes = Uint8Array.from(statement.values(statement.operands, 0, 0xff));
    this.#add({ type: "bytes", statement, bytes });
  }

  #insert(statement: Statement): void {
    const [typeWord, nameWord] = statement.expect("TOKENS|BINARY FILE");
    const type = typeWord.text.toUpperCase();
    if (type !== "TOKENS" && type !== "BINARY")
      statement.fail(typeWord, "expected TOKENS or BINARY");
    const name = statement.string(nameWord) ?? nameWord.text;
    if (!this.readFile)
      statement.fail(nameWord, "no folder was given for files to be inserted from");
    const bytes = this.readFile(name) ?? statement.fail(nameWord, `there is no file "${name}"`);
    if (type === "BINARY") return this.#add({ type: "bytes", statement, bytes });
    if (this.#reading.includes(name)) statement.fail(nameWord, `"${name}" inserts itself`);
    if (this.reports.length > MAX_INSERTS) {
      statement.fail(nameWord, `at most ${MAX_INSERTS} listings may be inserted`);
    }
    this.#read(new Source(bytes, name));
  }
}

function reserve(statement: Statement, space: Space): void {
  const [address, length] = statement.expect("ADDRESS LENGTH");
  space.declare({
    statement,
    address: statement.integer(address, 0, SPACE_SIZE - 1, "the address"),
    length: statement.integer(length, 1, SPACE_SIZE, "the length"),
  });
}

/** Reads a length, which is 1 if absent and the number of values if `*`, and the values after it. */
function readValues(
  statement: Statement,
  space: Space,
  position = 2,
): { length: number; values: number[] } {
  const word = statement.operands.at(position);
  if (!word) return { length: 1, values: [] };
  const [min, max] = space.name === "bytes" ? [0, 0xff] : [-0x8000, 0xffff];
  const values = statement.values(statement.operands.slice(position + 1), min, max);
  const stated = word.text === "*" ? 0 : statement.number(word);
  const length = statement.within(word, stated || values.length, 1, SPACE_SIZE, "the length");
  if (values.length > length) {
    statement.fail(word, `the length is ${length}, but there are ${values.length} values`);
  }
  return { length, values };
}

function padded(values: number[], length: number): number[] {
  return Array.from({ length }, (_, index) => values.at(index) ?? 0);
}
