import type { Assembled } from "@vm/asm";
import { Constants } from "../constants.js";
import { ITEM_SIZES, listedSections, placeSections, POOLS } from "../directory.js";
import { formatPool } from "../format.js";
import type { Executable, Instruction } from "../model.js";
import { namesOf, opcodeOf, shapeOf, type Operand } from "../opcodes.js";

/** The directory, the four pools, each instruction beside its source line, and the labels. */
export function formatListing(
  file: Executable,
  { source, statements, symbols }: Assembled,
): string {
  const pools = POOLS.map((pool) => {
    const rows = formatPool(file, pool).map(([q, literal]) => `${right(q)}  ${literal}`);
    return [pool, ...(rows.length > 0 ? rows : [right("none")])];
  });
  const instructions = statements.map(({ address, line }, index) => {
    const text = line === statements[index - 1]?.line ? "" : source.line(line);
    const fields = formatFields(file, file.instructions[address]);
    return `${right(address)}  ${fields}${right(line)}  ${text}`;
  });
  const labels = Array.from(symbols, ([name, value]) => `${right(String(value))}  ${name}`);
  const parts = [
    ["directory", ...formatDirectory(file)],
    ...pools,
    [
      "instructions",
      `${right("index")}  ${columns(["op", "p", "q"])}${right("line")}`,
      ...instructions,
    ],
    ...(labels.length > 0 ? [["labels", ...labels]] : []),
  ];
  return parts.map((rows) => rows.map((row) => `${row.trimEnd()}\n`).join("")).join("\n");
}

function formatDirectory(file: Executable): string[] {
  const constants = new Constants(file);
  const extents = placeSections(file, (section) => {
    const count = section === "instructions" ? file[section].length : constants.sizeOf(section);
    return count * ITEM_SIZES[section];
  });
  return [
    `${right(file.start)}  start`,
    `${right(file.stackSize)}  stack size`,
    ...listedSections(file).flatMap((section) => [
      `${right(extents[section].offset)}  offset of ${section}`,
      `${right(extents[section].length)}  length of ${section}`,
    ]),
  ];
}

/** Each field as a name or in decimal, and then in hexadecimal: `ldc(32) i(03) 0(0000)`. */
function formatFields({ edition }: Executable, { op, p, q }: Instruction): string {
  const field = (shown: string | number, value: number, digits: number): string =>
    `${shown}(${value.toString(16).padStart(digits, "0")})`;
  const nameOf = (operand: Operand | undefined, value: number): string | number =>
    namesOf(operand, edition)?.at(value) ?? value;
  return columns([
    field(op, opcodeOf(op, edition), 2),
    field(nameOf(shapeOf(op).p, p), p, 2),
    field(nameOf(shapeOf(op).q, q), q, 4),
  ]);
}

function columns([op, p, q]: string[]): string {
  return op.padEnd(9) + p.padEnd(9) + q.padEnd(11);
}

function right(value: string | number): string {
  return String(value).padStart(7);
}
