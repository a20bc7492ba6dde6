import { countOf } from "@vm/asm";
import { signExtend } from "@vm/binary";
import type { CodeItem, Operand, Token } from "../model.js";
import { Action, Kind, MAX_COPY, takesType } from "../tokens.js";
import type { Form, Slot, TokenSet } from "../tokens.js";
import { labelKey, type Parser, type Part } from "./parser.js";
import type { Statement, Word } from "./statement.js";
import type { Space, Variable } from "./variables.js";

const SIGILS = new Map<string, Operand["type"]>([
  ["$", "constant"],
  ["%", "register"],
  ["@", "variable"],
  [":", "label"],
]);
const KIND_NAMES: Record<Kind, string> = {
  [Kind.Constant]: "a $constant",
  [Kind.Accumulator]: "%_cpu:acc",
  [Kind.Register]: "a %register",
  [Kind.ByteVariable]: "a @variable",
  [Kind.WordVariable]: "a @variable",
  [Kind.Branch]: "a :label or an $offset",
};
const UNARY_ACTIONS = [Action.Not, Action.Increment, Action.Decrement];

/** Turns the parts of a listing into code, once its variables have their places. */
export class Resolver {
  constructor(
    private readonly parser: Parser,
    private readonly set: TokenSet,
    /** How many variables the program will have when it runs. */
    private readonly counts: Record<Variable["space"], number>,
  ) {}

  itemsOf(part: Part): CodeItem[] {
    switch (part.type) {
      case "label":
        return [{ label: part.label }];
      case "bytes":
        return [{ bytes: part.bytes }];
      case "data":
        return this.#copies(part.statement, part.space, part.target, part.values);
      case "token":
        return [this.#token(part.statement, part.mnemonic, part.section)];
    }
  }

  /** The key of a label that exists. */
  label(statement: Statement, word: Word, section: number): string {
    const key = labelKey(word.text, section);
    const { labels } = this.parser;
    if (labels.has(key)) return key;
    const inReach = [...labels.keys()]
      .map((known) => known.split(" ")[0])
      .filter((text) => text !== ":" && labels.has(labelKey(text, section)));
    return statement.unknown(word, "label", word.text, inReach);
  }

  #copies(statement: Statement, space: Space, target: Word, values: number[]): Token[] {
    const start = this.#variable(statement, target, space);
    return Array.from({ length: Math.ceil(values.length / MAX_COPY) }, (_, index) => {
      const first = index * MAX_COPY;
      const address = statement.within(target, start + first, 0, 0xff, "the address of every part");
      const constants = values
        .slice(first, first + MAX_COPY)
        .map((value): Operand => ({ type: "constant", value: signExtend(value, 16) }));
      const op = space.name === "bytes" ? "datb" : "datw";
      return { op, operands: [{ type: "variable", value: address }, ...constants] };
    });
  }

  #token(statement: Statement, op: string, section: number): Token {
    const { head } = statement;
    let forms = (this.set.byMnemonic.get(op) ?? []).filter(
      ({ action }) => action !== Action.Mismatch,
    );
    const isImplied = statement.operands.length === 0 && UNARY_ACTIONS.includes(forms[0].action);
    const words = isImplied ? [{ ...head, text: "%_cpu:acc" }] : statement.operands;
    const count = forms[0].slots.length;
    if (words.length !== count) {
      const message = `${head.text} takes ${countOf(count, "operand")}, but has ${words.length}`;
      statement.fail(words.at(count) ?? head, message);
    }
    const operands = words.map((word, position) => {
      const slots = forms.map((form) => form.slots[position]);
      const operand = this.#operand(statement, word, slots, section);
      forms = narrow(statement, word, operand, forms, position);
      return operand;
    });
    return words.at(0)?.text.startsWith("::") ? { op, operands, far: true } : { op, operands };
  }

  #operand(statement: Statement, word: Word, slots: Slot[], section: number): Operand {
    const type = SIGILS.get(word.text[0]) ?? bareType(slots);
    const slot = slots.find((each) => takesType(each, type)) ?? refuse(statement, word, slots);
    switch (type) {
      case "constant":
        return { type, value: statement.number(word) };
      case "register":
        return { type, value: this.parser.devices.address(statement, word) };
      case "label":
        return { type, name: this.label(statement, word, section) };
      case "variable": {
        const space = slot.kind === Kind.ByteVariable ? this.parser.bytes : this.parser.words;
        return { type, value: this.#variable(statement, word, space) };
      }
    }
  }

  #variable(statement: Statement, word: Word, space: Space): number {
    const { text } = word;
    if (text.startsWith("@")) {
      const other = space === this.parser.bytes ? this.parser.words : this.parser.bytes;
      if (!space.has(text.slice(1)) && other.has(text.slice(1))) {
        statement.fail(word, `${text} is one of the ${other.name}, but this needs ${space.name}`);
      }
      return space.addressOf(statement, word);
    }
    if (space.has(text)) statement.fail(word, `a variable is written @${text}`);
    const address = statement.integer(word, 0, 0xff, "the address");
    const count = this.counts[space.name];
    if (address >= count) {
      const reason = `the program has ${count} ${space.name}, so address ${address} is out of range`;
      statement.diagnostics.warning(word, reason);
    }
    return address;
  }
}

/** A word with no sigil is a variable's address, unless only a count or a register can stand there. */
function bareType(slots: Slot[]): Operand["type"] {
  if (slots.every(({ isCount }) => isCount)) return "constant";
  return slots.every(({ kind }) => kind === Kind.Register) ? "register" : "variable";
}

/** The forms that take an operand. */
function narrow(
  statement: Statement,
  word: Word,
  operand: Operand,
  forms: Form[],
  position: number,
): Form[] {
  const typed = forms.filter(({ slots }) => takesType(slots[position], operand.type));
  if (operand.type === "label") return typed;
  const { type, value } = operand;
  if (type === "constant") {
    const min = Math.min(...typed.map(({ slots }) => slots[position].min));
    const max = Math.max(...typed.map(({ slots }) => slots[position].max));
    statement.within(word, value, min, max, "the value");
  }
  const fitting = typed.filter(
    ({ slots }) => value >= slots[position].min && value <= slots[position].max,
  );
  if (fitting.length > 0) return fitting;
  return refuse(
    statement,
    word,
    forms.map(({ slots }) => slots[position]),
  );
}

function refuse(statement: Statement, word: Word, slots: Slot[]): never {
  const kinds = new Set(slots.map(({ kind }) => kind));
  if (kinds.has(Kind.Register)) kinds.delete(Kind.Accumulator);
  const expected = Array.from(kinds, (kind) => KIND_NAMES[kind]).join(" or ");
  return statement.fail(word, `expected ${expected}, found "${word.text}"`);
}
