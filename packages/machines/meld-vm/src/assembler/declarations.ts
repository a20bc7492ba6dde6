import type { Token } from "@vm/asm";
import { STANDARD_PREDICATES } from "../built-ins.js";
import { checkAggregate } from "../check.js";
import { LAST_AGGREGATE_FIELD, Size } from "../codec/fields.js";
import { AGGREGATES, PREDICATE_FLAGS, PRIORITY_FLAGS } from "../model.js";
import type { Aggregate, Predicate, Priority, Text } from "../model.js";
import { MAX_BYTE, MAX_WORD, tableOf, type PartReader } from "./parts.js";

/** Reads the rest of a directive's line into the program. `ids` are those of the nodes so far. */
type Declaration = (parts: PartReader, directive: Token, ids: Set<number>) => void;

/** One line must not ask for all the memory there is. */
export const MAX_SOURCE_NODES = 2 ** 22;

const ATTRIBUTES = /* @__PURE__ */ tableOf([
  ...PREDICATE_FLAGS,
  ...(Object.keys(AGGREGATES) as Aggregate["kind"][]),
  "stratum",
  "hint",
]);

export const DECLARATIONS: Readonly<Record<string, Declaration>> = {
  ".nodes"(parts, directive, ids) {
    const { length } = parts.program.nodes;
    const end = length + parts.integer(Math.max(0, MAX_SOURCE_NODES - length));
    for (let id = length; id < end; id++) addNode(parts, directive, ids, id, id);
  },
  ".node"(parts, directive, ids) {
    const id = parts.node();
    addNode(parts, directive, ids, id, parts.tokens.accept(",") ? parts.node() : id);
  },
  ".types"(parts) {
    parts.tokens.list(() => parts.addType(parts.tokens.peek(), parts.type()));
  },
  ".arguments"(parts) {
    parts.program.argumentCount = parts.integer(MAX_BYTE);
  },
  ".priority"(parts) {
    parts.program.priority = readPriority(parts);
  },
  ".import"(parts) {
    const next = (): Text => {
      parts.tokens.expect(",");
      return parts.text();
    };
    parts.program.imports.push({ name: parts.text(), localName: next(), file: next() });
  },
  ".export"(parts) {
    parts.program.exports.push(parts.text());
  },
  ".string"(parts) {
    parts.addString(parts.text());
  },
  ".constant"(parts) {
    parts.program.constants.push(parts.typeIndex());
  },
  ".external"(parts) {
    const { tokens } = parts;
    const id = parts.integer(MAX_WORD);
    tokens.expect(",");
    const first = tokens.peek();
    const name = parts.name(Size.ExternalName);
    tokens.diagnostics.symbols?.define(first, first.text.toLowerCase(), "function");
    const parameters = parts.bracketed("(", ")", () => parts.typeIndex());
    tokens.expect(":");
    const result = parts.typeIndex();
    const file = tokens.accept(",") ? parts.name(Size.ExternalFile) : "";
    parts.program.externals.push({ id, name, file, result, parameters });
  },
  ".standard"(parts, directive) {
    const { predicates } = parts.program;
    if (predicates.length > 0) parts.refuse(directive, ".standard must come before any predicate");
    for (const [name, flags, ...types] of STANDARD_PREDICATES) {
      const fields = types.map((type) => parts.indexOfType(directive, type));
      predicates.push({ name, fields, flags: [...flags], stratum: 0, code: [{ op: "return" }] });
    }
  },
  ".predicate"(parts, directive) {
    const { predicates, types } = parts.program;
    const first = parts.tokens.peek();
    const name = parts.name(Size.Name);
    parts.tokens.diagnostics.symbols?.define(first, first.text, "type");
    const predicate: Predicate = {
      name,
      fields: [],
      flags: [],
      stratum: 0,
      code: [{ op: "return" }],
    };
    // It is declared even if the rest is wrong, so that its uses are not errors too.
    predicates.push(predicate);
    parts.checkLength(directive, predicates, "predicates");
    predicate.fields = parts.bracketed("(", ")", () => parts.typeIndex());
    parts.checkLength(directive, predicate.fields, "fields");
    while (!parts.tokens.atEnd) readAttribute(parts, predicate);
    parts.refuse(directive, checkAggregate(predicate, types));
  },
};

function addNode(
  parts: PartReader,
  directive: Token,
  ids: Set<number>,
  id: number,
  sourceId: number,
): void {
  if (ids.has(id)) parts.refuse(directive, `node @${id} is declared twice`);
  ids.add(id);
  parts.program.nodes.push({ id, sourceId });
}

function readPriority(parts: PartReader): Priority {
  const { tokens } = parts;
  if (tokens.accept("none")) return "none";
  if (tokens.accept("data")) return "data";
  const priority: Priority = { initial: parts.float(), flags: [] };
  while (!tokens.atEnd) priority.flags.push(tokens.keyword("option", tableOf(PRIORITY_FLAGS)));
  return priority;
}

function readAttribute(parts: PartReader, predicate: Predicate): void {
  const first = parts.tokens.peek();
  const word = parts.tokens.keyword("attribute", ATTRIBUTES);
  if (word === "stratum") {
    predicate.stratum = parts.integer(MAX_BYTE);
  } else if (word === "hint") {
    predicate.aggregateHint = parts.tokens.list(() => parts.integer(MAX_BYTE));
    if (predicate.aggregateHint.length > Size.Hint)
      parts.refuse(first, `at most ${Size.Hint} numbers fit`);
  } else if (isAggregate(word)) {
    if (predicate.aggregate) parts.refuse(first, "a predicate has one aggregate at most");
    predicate.aggregate = { kind: word, field: parts.integer(LAST_AGGREGATE_FIELD) };
  } else {
    predicate.flags.push(word);
  }
}

function isAggregate(word: string): word is Aggregate["kind"] {
  return word in AGGREGATES;
}
