import { escapeControls } from "@vm/asm";
import { EncodeError } from "@vm/binary";
import { formatLiteral } from "./literals.js";
import type { BrilFunction, Instruction, Label, Literal, Program } from "./program.js";
import { splitType, type Type } from "./types.js";

/** A key and its value as JSON text. Those without a value are left out. */
type Members = Record<string, string | undefined>;

/**
 * A program in Bril's JSON form, with the keys and the key order of `bril2json`, an instruction to
 * a line, and every integer exact. JSON has no NaN, so that constant gets an `EncodeError`.
 */
export function formatJson(program: Program): string {
  const functions = program.functions.map(formatFunction);
  return `${block("{}", 0, members({ functions: block("[]", 1, functions) }))}\n`;
}

function formatFunction(func: BrilFunction, index: number): string {
  const args = func.args.map(({ name, type }) =>
    object({ name: quote(name), type: formatType(type) }),
  );
  const instrs = func.instrs.map((item, at) =>
    formatItem(item, `functions[${index}].instrs[${at}]`),
  );
  const fields = {
    args: list(args),
    instrs: block("[]", 3, instrs),
    name: quote(func.name),
    type: formatType(func.type),
  };
  return block("{}", 2, members(fields));
}

function formatItem(item: Label | Instruction, path: string): string {
  if ("label" in item) return object({ label: quote(item.label) });
  if (Number.isNaN(item.value)) throw new EncodeError(path, "JSON cannot hold the constant NaN");
  return object({
    args: list(item.args.map(quote)),
    dest: item.dest === undefined ? undefined : quote(item.dest),
    funcs: list(item.funcs.map(quote)),
    labels: list(item.labels.map(quote)),
    op: quote(item.op),
    type: formatType(item.type),
    value: formatValue(item.value),
  });
}

function formatType(type: Type | undefined): string | undefined {
  if (!type) return undefined;
  const { base, depth } = splitType(type);
  return `${'{"ptr": '.repeat(depth)}${quote(base)}${"}".repeat(depth)}`;
}

function formatValue(value: Literal | undefined): string | undefined {
  if (value === undefined) return undefined;
  return typeof value === "string" ? quote(value) : formatLiteral(value);
}

function quote(text: string): string {
  return escapeControls(JSON.stringify(text));
}

function members(fields: Members): string[] {
  return Object.entries(fields).flatMap(([key, value]) => (value ? `"${key}": ${value}` : []));
}

function object(fields: Members): string {
  return `{${members(fields).join(", ")}}`;
}

function list(items: string[]): string | undefined {
  return items.length > 0 ? `[${items.join(", ")}]` : undefined;
}

function block(brackets: "[]" | "{}", depth: number, lines: string[]): string {
  if (lines.length === 0) return brackets;
  const margin = `\n${"  ".repeat(depth)}`;
  return `${brackets[0]}${lines.map((line) => `${margin}  ${line}`).join(",")}${margin}${brackets[1]}`;
}
