import { joinLines, type Line } from "@vm/binary";
import { escapeControls } from "@vm/asm";
import { formatTemps, formatUnused } from "./directives.js";
import { PLAIN_NAME } from "./lexer.js";
import { formatLiteral } from "./literals.js";
import type { BrilFunction, Instruction, Label, Program } from "./program.js";

const IS_PLAIN = new RegExp(`^${PLAIN_NAME}$`);

/** A program in Bril's text form. */
export function format(program: Program): string {
  return joinLines(linesOf(program));
}

/** The lines of a program's text, with the paths that its functions and instructions have in BRB. */
export function linesOf({ functions }: Program): Line[] {
  const lines = functions.flatMap((each, at) => ["", ...formatFunction(each, `functions[${at}]`)]);
  return lines.slice(1);
}

function formatFunction({ name, args, type, instrs, temps }: BrilFunction, path: string): Line[] {
  const parameters = args.map((arg) => `${formatName(arg.name)}: ${arg.type}`).join(", ");
  const signature = `@${formatName(name)}${parameters && `(${parameters})`}${type ? `: ${type}` : ""}`;
  const order = temps?.map((temp) => (typeof temp === "string" ? formatName(temp) : temp));
  const head: Line[] = [{ text: `${signature} {`, path }];
  if (order) head.push(`  ${formatTemps(order)}`);
  let count = 0;
  const body = instrs.map((item) => {
    const text = formatItem(item);
    return "label" in item ? text : { text, path: `${path}.instructions[${count++}]` };
  });
  return head.concat(body, "}");
}

function formatItem(item: Label | Instruction): string {
  if ("label" in item) return `.${formatName(item.label)}:`;
  return `  ${formatInstruction(item)};${item.unused ? ` ${formatUnused(item.unused)}` : ""}`;
}

/** One instruction, without its semicolon. */
export function formatInstruction(instruction: Instruction): string {
  const { op, dest, type, value } = instruction;
  const funcs = instruction.funcs.map((name) => `@${formatName(name)}`);
  const labels = instruction.labels.map((name) => `.${formatName(name)}`);
  const args = instruction.args.map(formatName);
  const operands =
    op === "phi"
      ? args.map((arg, index) => `${arg} ${labels[index]}`)
      : [...funcs, ...args, ...labels];
  if (value !== undefined) operands.push(formatLiteral(value));
  const target = dest === undefined ? "" : `${formatName(dest)}${type ? `: ${type}` : ""} = `;
  return `${target}${[op, ...operands].join(" ")}`;
}

export function formatName(name: string): string {
  return IS_PLAIN.test(name) ? name : escapeControls(JSON.stringify(name));
}
