import { isModel, joinLines, type BytesLike, type Line, type PlaceOptions } from "@vm/binary";
import { Constants, poolOf } from "../constants.js";
import { decode } from "../decode.js";
import { POOLS } from "../directory.js";
import { encode } from "../encode.js";
import { formatFields, formatPool, formatRaw, formatText, labelTargets } from "../format.js";
import { VARIANT_KEYS, VARIANTS } from "../model.js";
import type { Executable, Instruction, Pool, Variant } from "../model.js";
import { variantOf } from "../variant.js";
import { DEFAULT_STACK_SIZE, defaultStart, hasEntrySequence } from "./assemble.js";
import { poolDirective, variantDirective } from "./directives.js";

const COLUMN_WIDTH = 10;

/** A file as text that `assemble` turns into the same bytes. */
export function disassemble(
  program: BytesLike | Executable,
  { places, ...options }: Partial<Variant> & PlaceOptions = {},
): string {
  const isDecoded = isModel(program, "instructions");
  const file = isDecoded ? decode(encode(program), variantOf(program)) : decode(program, options);
  const constants = new Constants(file);
  const isStartUsual = file.start === defaultStart(file) && hasEntrySequence(file);
  const labels = labelTargets(file);
  const pools = new Map(POOLS.map((pool) => [pool, surveyPool(file, pool)]));

  /** A literal always refers to the first constant that is equal to it. */
  function isSayable({ op, p, q }: Instruction): boolean {
    const pool = op === "ldc" ? poolOf(p, file) : undefined;
    return !pool || pools.get(pool)?.firsts.has(q) === true;
  }

  const calls = file.instructions.filter(({ op }) => op === "cup");
  const routines = new Map(calls.map(({ q }) => [q, labels.get(q)])).set(file.start, "start");
  const head = [
    ...formatVariant(file),
    ...(isStartUsual ? [] : [`#start ${labels.get(file.start) ?? file.start}`]),
    ...(file.stackSize === DEFAULT_STACK_SIZE ? [] : [`#stack ${file.stackSize}`]),
    ...formatLayout(file),
    ...Array.from(pools.values(), ({ declarations }) => declarations).flat(),
  ];
  const code = file.instructions.map((instruction, index): Line => {
    const { op } = instruction;
    const fields = isSayable(instruction)
      ? formatFields(constants, instruction, (target) => labels.get(target))
      : undefined;
    const remark = typeof op === "number" ? "undefined" : op;
    const cells = fields ?? [`${formatRaw(file, instruction)} { ${remark} }`];
    const text = [labels.get(index) ?? "", ...cells].map(toColumn).join("").trimEnd();
    return { text, path: `instructions[${index}]`, opens: routines.get(index) };
  });
  return joinLines([...head.map((line) => line.trimEnd()), ...code], places);
}

function toColumn(text: string): string {
  return `${text} `.padEnd(COLUMN_WIDTH);
}

/** A pool is declared unless it is just what the literals of the instructions would make. */
function surveyPool(file: Executable, pool: Pool): { firsts: Set<number>; declarations: string[] } {
  const entries = formatPool(file, pool);
  const firsts = new Set(new Map(entries.toReversed().map(([q, text]) => [text, q])).values());
  const uses = file.instructions.filter(
    ({ op, p, q }) => op === "ldc" && poolOf(p, file) === pool && firsts.has(q),
  );
  const used = [...new Set(uses.map(({ q }) => q))];
  const isImplied = entries.every(([q], index) => q === used[index]);
  const declarations = isImplied ? [] : entries.map(([, text]) => `${poolDirective(pool)} ${text}`);
  return { firsts, declarations };
}

function formatVariant(file: Executable): string[] {
  const unusual = VARIANT_KEYS.filter((key) => file[key] !== VARIANTS[key][0]);
  return unusual.map((key) => `${variantDirective(key)} ${file[key]}`);
}

function formatLayout({ layout = [], emptyOffsets = {} }: Executable): string[] {
  return [
    ...layout.map((part) =>
      typeof part === "string" ? `#section ${part}` : `#padding ${formatText(part)}`,
    ),
    ...Object.entries(emptyOffsets).map(([pool, offset]) => `#empty-offset ${pool} ${offset}`),
  ];
}
