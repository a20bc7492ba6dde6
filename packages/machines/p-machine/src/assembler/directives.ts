import { expressionOf } from "@vm/asm";
import { directoryRange, POOLS, SECTIONS } from "../directory.js";
import { VARIANT_KEYS, VARIANTS, type Pool, type Variant } from "../model.js";
import { MNEMONICS } from "../opcodes.js";
import { emit, MAX_P, MAX_Q } from "./instructions.js";
import { readInteger, readText } from "./literals.js";
import type { Program } from "./program.js";
import { LABEL } from "./scanner.js";

/** A statement that starts with `#`. */
export interface Directive {
  /** Operands for an error's example. */
  example: string;
  /** Reads what follows its name. */
  read(program: Program): void;
}

const POOL_EXAMPLES = { strings: "'some text'", sets: "[1, 3..5]", reals: "2.5", integers: "42" };

/** The directive that sets a part of the variant, such as `#byte-order`. */
export function variantDirective(key: keyof Variant): string {
  return `#${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The directive that adds a constant to a pool, such as `#real`. */
export function poolDirective(pool: Pool): string {
  return `#${pool.slice(0, -1)}`;
}

/** Every directive, by name. */
export function createDirectives(): Map<string, Directive> {
  const directives = new Map<string, Directive>([
    ["#define", { example: "L00002 7", read: readDefine }],
    ["#start", { example: "L00001", read: (program) => readField(program, "start") }],
    ["#stack", { example: "4096", read: (program) => readField(program, "stackSize") }],
    ["#instruction", { example: "48 0 0", read: readRawInstruction }],
    ["#section", { example: "strings", read: readSection }],
    ["#padding", { example: "#0#0", read: readPadding }],
    ["#empty-offset", { example: "sets 0", read: readEmptyOffset }],
  ]);
  for (const key of VARIANT_KEYS) {
    const read = (program: Program): void => readVariant(program, key);
    directives.set(variantDirective(key), { example: String(VARIANTS[key][1]), read });
  }
  for (const pool of POOLS) {
    const read = ({ scanner, pools }: Program): number => pools.read(scanner, pool, false);
    directives.set(poolDirective(pool), { example: POOL_EXAMPLES[pool], read });
  }
  return directives;
}

/** Notes where a setting is made, and refuses a second. */
function claim({ scanner, settings }: Program, name: string): void {
  const earlier = settings.get(name);
  const range = scanner.since(scanner.first);
  if (earlier) {
    scanner.fail(
      range,
      `this is already set on line ${scanner.source.position(earlier.offset).line}`,
    );
  }
  settings.set(name, range);
}

function readDefine({ scanner, layout }: Program): void {
  if (!LABEL.test(scanner.peek().text)) scanner.expected("a label (L and digits)");
  const label = scanner.next();
  const token = scanner.peek();
  // A label whose value is bad is still defined, so that its uses are not errors too.
  const value = scanner.diagnostics.recover(() => readInteger(scanner));
  layout.define(label.text.toUpperCase(), label, expressionOf(BigInt(value ?? 0), token));
  if (value === undefined) scanner.diagnostics.abandon();
}

function readField(program: Program, key: "start" | "stackSize"): void {
  const { scanner, layout, file, options } = program;
  const value = scanner.value();
  claim(program, key);
  layout.emit(scanner.since(scanner.first), {
    size: 0,
    write(_, place) {
      const stated = place.integer(value, ...directoryRange(file));
      file[key] = options[key] ?? stated;
    },
  });
}

function readVariant(program: Program, key: keyof Variant): void {
  const { scanner, file, options } = program;
  const value = VARIANTS[key][scanner.choice("a choice", VARIANTS[key])];
  claim(program, key);
  if (file.instructions.length > 0) {
    scanner.fail(scanner.first, `${scanner.first.text} must come before the first instruction`);
  }
  Object.assign(file, { [key]: options[key] ?? value });
}

function readRawInstruction(program: Program): void {
  const { scanner, file } = program;
  const opcode = scanner.integer("an opcode", 0, MAX_P);
  const p = scanner.integer("the operand p", 0, MAX_P);
  const q = scanner.integer("the operand q", 0, MAX_Q);
  emit(program, { op: MNEMONICS[file.edition].at(opcode) ?? opcode, p, q });
}

function readSection(program: Program): void {
  const section = SECTIONS[program.scanner.choice("a section", SECTIONS)];
  claim(program, `section ${section}`);
  (program.file.layout ??= []).push(section);
}

function readPadding({ scanner, file }: Program): void {
  (file.layout ??= []).push(readText(scanner));
}

function readEmptyOffset(program: Program): void {
  const { scanner, file } = program;
  const section = POOLS[scanner.choice("a pool", POOLS)];
  const offset = readInteger(scanner);
  claim(program, `offset ${section}`);
  file.emptyOffsets = { ...file.emptyOffsets, [section]: offset };
}
