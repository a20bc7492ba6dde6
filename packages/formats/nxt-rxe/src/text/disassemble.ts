import { isModel, joinLines, type BytesLike, type Line, type PlaceOptions } from "@vm/binary";
import { decode } from "../decode.js";
import type { Clump, Executable, Field, Instruction, Layout, Type, Value } from "../model.js";
import { OPCODES, operandKind } from "../opcodes.js";

const WIDTH = 96;
const ESCAPES: Partial<Record<string, string>> = { "\n": "n", "\r": "r", "\t": "t" };

/** A program as text, which {@link assemble} turns back into the same bytes. */
export function disassemble(
  program: BytesLike | Executable,
  { places }: PlaceOptions = {},
): string {
  const { version, dataspace, clumps, layout } = isModel(program, "clumps")
    ? program
    : decode(program);
  let record = 0;
  const variables = dataspace.map((variable) => {
    const { value } = variable;
    const text = wrap(
      formatField(variable) + (value === undefined ? "" : ` = ${formatValue(value)}`),
    );
    const path = `records[${record}]`;
    record += recordCountOf(variable.type);
    return { text, path, through: `records[${record - 1}]` };
  });
  const head = { text: `.version ${version}`, path: "version" };
  const parts: Line[][] = [[head], [".data", ...variables], ...clumps.map(formatClump)];
  if (layout) parts.push(formatLayout(layout));
  return joinLines(parts.flatMap((lines) => ["", ...lines]).slice(1), places);
}

/** How many records of the table of contents a type takes: its own, and those of its members. */
function recordCountOf(type: Type): number {
  if (typeof type === "string") return 1;
  if ("array" in type) return 1 + recordCountOf(type.array);
  return type.cluster.reduce((sum, member) => sum + recordCountOf(member.type), 1);
}

function formatField({ name, type }: Field): string {
  return name === undefined ? formatType(type) : `${formatType(type)} ${name}`;
}

/** A type as the assembler spells it. */
export function formatType(type: Type): string {
  if (typeof type === "string") return type;
  if ("array" in type) return `${formatType(type.array)}[]`;
  return `{${type.cluster.map(formatField).join(", ")}}`;
}

function formatValue(value: Value): string {
  if (Array.isArray(value)) return `{${value.map(formatValue).join(", ")}}`;
  if (typeof value === "string") {
    return `"${value.replace(/["\\\n\r\t]/g, (mark) => `\\${ESCAPES[mark] ?? mark}`)}"`;
  }
  if (Object.is(value, -0)) return "-0";
  if (Number.isSafeInteger(value) || Math.fround(value) !== value) return String(value);
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits)));
}

/** Indents a declaration, and breaks it after commas that are outside text. */
function wrap(text: string): string {
  const lines = ["  "];
  for (const [piece] of text.matchAll(/(?:"(?:[^"\\]|\\.)*"|[^",])*(?:, |$)/g)) {
    const last = lines[lines.length - 1];
    if (last.length + piece.length > WIDTH && last.trim() && piece) lines.push(`      ${piece}`);
    else lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trimEnd()).join("\n");
}

function formatClump({ name, fireCount, dependents = [], code }: Clump, index: number): Line[] {
  const head = [
    `.clump ${name ?? `c${index}`}`,
    fireCount ? `after ${fireCount}` : "",
    dependents.length > 0 ? `then ${dependents.join(", ")}` : "",
  ];
  const lines = code.flatMap((instruction, at) => [
    ...(instruction.label === undefined ? [] : [`${instruction.label}:`]),
    { text: wrap(formatInstruction(instruction)), path: `clumps[${index}].code[${at}]` },
  ]);
  return [{ text: head.filter(Boolean).join(" "), path: `clumps[${index}]` }, ...lines];
}

/** One instruction as text, without its label. */
export function formatInstruction({ op, compare, short, args }: Instruction): string {
  const opcode = OPCODES.get(op);
  const texts = args.map((argument, index) => {
    const isId = typeof argument === "number" && opcode && operandKind(opcode, index) === "data";
    return isId ? `@${argument}` : String(argument);
  });
  return `${[op, compare, short && "s"].filter(Boolean).join(".")} ${texts.join(", ")}`;
}

function formatLayout(layout: Layout): string[] {
  const entries = Object.entries(layout) as [string, Value][];
  return [
    "; Where the compiler put the data. It is ignored once a type or an array's length changes.",
    ".layout",
    ...entries.map(([name, value]) => wrap(`${name} = ${formatValue(value)}`)),
  ];
}
