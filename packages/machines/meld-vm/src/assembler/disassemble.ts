import { isModel, joinLines, type BytesLike, type Line, type PlaceOptions } from "@vm/binary";
import { decode } from "../codec/decode.js";
import type { Instruction, NodeEntry, Predicate, Priority, Program } from "../model.js";
import { formatType } from "../types.js";
import { formatFloat, Formatter } from "./format.js";
import { formatName, quote } from "./names.js";

const MARGIN = 8;
const INDENT = 2;
const DEEPEST_INDENT = 24;

/** A file as source, which `assemble` turns back into the same bytes. */
export function disassemble(input: BytesLike | Program, { places }: PlaceOptions = {}): string {
  const program = isModel(input, "predicates") ? input : decode(input);
  const format = new Formatter(program);
  const block = (heading: string, code: Instruction[], path: string): Line[] => [
    { text: heading, path },
    ...formatCode(code, format, path),
  ];
  const unlessPlain = (
    heading: string,
    code: Instruction[],
    path: string,
    usual: string,
  ): Line[] => (code.length === 1 && code[0].op === usual ? [] : block(heading, code, path));

  const paragraphs: Line[][] = [
    formatNodes(program.nodes),
    formatDeclarations(program, format),
    program.predicates.map((predicate, index) => ({
      text: formatPredicate(predicate, format),
      path: `predicates[${index}]`,
    })),
    unlessPlain(".constants", program.constantsCode, "constantsCode", "return.derived"),
    ...program.functions.map((code, index) =>
      block(`.function f${index}`, code, `functions[${index}]`),
    ),
    ...program.predicates.map(({ code }, index) =>
      unlessPlain(`.on ${format.predicate(index)}`, code, `predicates[${index}].code`, "return"),
    ),
    ...program.rules.map(({ text, persistent, predicates, code }, index) => {
      const body = predicates.map((predicate) => format.predicate(predicate)).join(", ");
      const heading = `.rule (${body}) ${persistent ? "persistent " : ""}${quote(text)}`;
      return block(heading, code, `rules[${index}].code`);
    }),
  ];
  const lines = paragraphs.flatMap((each) => (each.length > 0 ? ["", ...each] : []));
  return joinLines(lines.slice(1), places);
}

function formatNodes(nodes: NodeEntry[]): string[] {
  const isPlain = nodes.every(({ id, sourceId }, index) => id === index && sourceId === index);
  return isPlain
    ? [`.nodes ${nodes.length}`]
    : nodes.map(({ id, sourceId }) => `.node @${id}, @${sourceId}`);
}

function formatDeclarations(program: Program, format: Formatter): string[] {
  const { types, argumentCount } = program;
  return [
    ...(types.length > 0 ? [`.types ${types.map(formatType).join(", ")}`] : []),
    ...(argumentCount > 0 ? [`.arguments ${argumentCount}`] : []),
    `.priority ${formatPriority(program.priority)}`,
    ...program.imports.map(
      ({ name, localName, file }) => `.import ${[name, localName, file].map(quote).join(", ")}`,
    ),
    ...program.exports.map((name) => `.export ${quote(name)}`),
    ...program.strings.map((text) => `.string ${quote(text)}`),
    ...program.constants.map((type) => `.constant ${format.type(type)}`),
    ...program.externals.map(({ id, name, file, result, parameters }) => {
      const signature = `(${parameters.map((type) => format.type(type)).join(", ")}): ${format.type(result)}`;
      return `.external ${id}, ${formatName(name)}${signature}${file && `, ${quote(file)}`}`;
    }),
  ];
}

function formatPriority(priority: Priority): string {
  return typeof priority === "string"
    ? priority
    : [formatFloat(priority.initial), ...priority.flags].join(" ");
}

function formatPredicate(predicate: Predicate, format: Formatter): string {
  const { name, fields, flags, aggregate, stratum, aggregateHint } = predicate;
  return [
    `.predicate ${formatName(name)}(${fields.map((type) => format.type(type)).join(", ")})`,
    ...flags,
    ...(aggregate ? [aggregate.kind, aggregate.field] : []),
    ...(stratum > 0 ? ["stratum", stratum] : []),
    ...(aggregateHint ? ["hint", aggregateHint.join(", ")] : []),
  ].join(" ");
}

function formatCode(code: Instruction[], format: Formatter, path: string): Line[] {
  const targets = new Set(code.flatMap(({ target, body, cases = [] }) => [target, body, ...cases]));
  const labels = new Map<number, string>();
  for (let index = 0; index <= code.length; index++) {
    if (targets.has(index)) labels.set(index, `L${labels.size + 1}`);
  }
  const label = (target: number): string => labels.get(target) ?? String(target);

  const lines: Line[] = [];
  const openBlocks: number[] = [];
  code.forEach((instruction, index) => {
    while ((openBlocks.at(-1) ?? Infinity) <= index) openBlocks.pop();
    const width = MARGIN + INDENT * Math.min(openBlocks.length, DEEPEST_INDENT);
    const inner = " ".repeat(width + INDENT);
    const start = labels.has(index) ? `${label(index)}: ` : "";
    const own = `${path}[${index}]`;
    lines.push({ text: start.padEnd(width) + format.instruction(instruction, label), path: own });

    const { op, target, facts = [], cases = [] } = instruction;
    for (const [at, fact] of facts.entries())
      lines.push({ text: `${inner}fact ${format.axiom(fact)}`, path: `${own}.facts[${at}]` });
    for (const [node, to] of cases.entries()) {
      if (to === null) continue;
      lines.push({ text: `${inner}case @${node}, ${label(to)}`, path: `${own}.cases[${node}]` });
    }
    if (target !== undefined && op !== "return.select") openBlocks.push(target);
  });
  if (labels.has(code.length)) lines.push(`${label(code.length)}:`);
  return lines;
}
