import { DecodeError, isModel, type MappableOptions } from "@vm/binary";
import type { Term } from "@vm/erlang-term";
import { decode } from "./decode.js";
import { listFunctions, type BeamFunction } from "./functions.js";
import { MAX_CALLS_LENGTH } from "./limits.js";
import type { BeamFile, Instruction, Operand } from "./model.js";
import { OPCODES, type Opcode, type OpName } from "./opcodes.js";
import { readImports, type BeamSource, type FunctionName, type ImportName } from "./queries.js";
import { atomAt, chunkName, findAtoms, findChunk } from "./tables.js";
import { withoutUnchecked } from "./unchecked.js";

/** A function that the code names by its module. */
export interface ExternalCall extends ImportName {
  /** Whether the code calls it, or only takes it as a value, as in `fun lists:sort/1`. */
  kind: "call" | "fun";
}

/** What one function uses of other modules. {@link readCalls} returns them. */
export interface FunctionCalls extends FunctionName {
  /** Each function that it uses, once, in the order of the code. */
  calls: ExternalCall[];
}

/** The options of {@link readCalls}. */
export interface CallOptions extends MappableOptions {
  /**
   * Whether the calls of funs and comprehensions count for the function that they are written in, as
   * in `xref`. Default: false, and they stand under their own names, such as `-main/1-fun-0-`.
   */
  foldFuns?: boolean;
}

const NEEDED = ["Atom", "AtU8", "Code", "ImpT", "LitT"];
/** The compiler names a fun or a comprehension after its function, as in `-main/1-lc$^0/1-0-`. */
const GENERATED = /^-(?:inlined-)?(.*?\/\d+)-/s;

/** How many instructions before a call of `make_fun` are searched for its arguments. */
const MAKE_FUN_REACH = 16;
/** What may stand among those moves without changing an X register. */
const KEEP_REGISTERS: OpName[] = ["move", "line", "allocate", "allocate_zero", "init", "trim"];

/** The built-in functions that have an instruction of their own, and so no import. */
const BUILT_IN: Partial<Record<OpName, [name: string, arity: number]>> = {
  send: ["send", 2],
  apply: ["apply", 3],
  apply_last: ["apply", 3],
  fadd: ["+", 2],
  fsub: ["-", 2],
  fmul: ["*", 2],
  fdiv: ["/", 2],
  fnegate: ["-", 1],
};

/**
 * The external calls of each function, in the file's order. Built-in functions and operators count,
 * and a call such as `Module:f(X)`, whose target is known only when it runs, is `erlang:apply/3`.
 */
export function readCalls(source: BeamSource, options: CallOptions = {}): FunctionCalls[] {
  const file = isModel(source, "chunks") ? source : decode(source, { only: NEEDED });
  checkDecoded(file);
  const functions = listFunctions(file);
  const finder = new CallFinder(file);
  for (const { name } of functions) finder.count(name.length);
  const groups = options.foldFuns ? fold(functions) : functions.map((each) => [each]);
  return groups.map((group) => {
    const [{ name, arity }] = group;
    return { name, arity, calls: finder.callsOf(group) };
  });
}

/** A table that is raw in a model would make the answer too short. */
function checkDecoded(file: BeamFile): void {
  const last = new Map(withoutUnchecked(file.chunks).map((chunk) => [chunkName(chunk), chunk]));
  if (!last.has("Code")) throw new DecodeError("invalid", 0, "", "the module has no Code chunk");
  if (last.has("AtU8")) last.delete("Atom");
  for (const id of NEEDED) {
    const chunk = last.get(id);
    if (chunk?.id !== "raw" || chunk.data.length === 0) continue;
    const state = chunk.damage === undefined ? "not decoded" : "damaged";
    throw new DecodeError("invalid", 0, "", `the ${id} chunk is ${state}`);
  }
}

/** Each function of the source, followed by the funs and comprehensions that are written in it. */
function fold(functions: BeamFunction[]): BeamFunction[][] {
  const sources = functions.filter(({ name }) => !GENERATED.test(name));
  const byName = new Map(sources.map((each) => [`${each.name}/${each.arity}`, each]));
  const groups = new Map(functions.map((each) => [each, [each]]));
  for (const each of functions) {
    const owner = byName.get(GENERATED.exec(each.name)?.[1] ?? "");
    if (!owner) continue;
    groups.get(owner)?.push(each);
    groups.delete(each);
  }
  return [...groups.values()];
}

class CallFinder {
  readonly #atoms: string[];
  readonly #imports: ImportName[];
  /** The external funs in each literal. */
  readonly #literals: ImportName[][];
  #length = 0;

  constructor(file: BeamFile) {
    this.#atoms = findAtoms(file);
    this.#imports = readImports(file);
    this.#literals = findChunk(file, "LitT")?.literals.map(funsIn) ?? [];
  }

  callsOf(group: BeamFunction[]): ExternalCall[] {
    const calls = new Map<string, ExternalCall>();
    const add = (kind: ExternalCall["kind"], { module, name, arity }: ImportName): void => {
      this.count(module.length + name.length + 1);
      calls.set(`${kind} ${arity} ${module.length} ${module}${name}`, {
        module,
        name,
        arity,
        kind,
      });
    };
    for (const { instructions } of group) {
      instructions.forEach((instruction, index) => {
        const callee = this.#importOf(instruction);
        const fun = callee && isMakeFun(callee) && this.#constantFun(instructions, index);
        if (fun) add("fun", fun);
        else if (callee) add("call", callee);
        for (const operand of instruction.operands) {
          for (const item of operand.type === "list" ? operand.value : [operand]) {
            if (item.type === "literal")
              this.#literals.at(item.value)?.forEach((each) => add("fun", each));
          }
        }
      });
    }
    return [...calls.values()];
  }

  #importOf({ op, operands }: Instruction): ImportName | undefined {
    const builtIn = BUILT_IN[op];
    if (builtIn) return { module: "erlang", name: builtIn[0], arity: builtIn[1] };
    const [, , roles]: Opcode = OPCODES[op];
    const operand = roles && operands.find((_, index) => roles[index] === "import");
    if (!operand) return undefined;
    const callee =
      operand.type === "unsigned" ? this.#imports.at(Number(operand.value)) : undefined;
    if (callee) return callee;
    const reason = `${op} names none of the module's ${this.#imports.length} imports`;
    throw new DecodeError("invalid", 0, "Code", reason);
  }

  /** Before OTP 21, `fun lists:sort/1` is three moves and a call of `erlang:make_fun/3`. */
  #constantFun(instructions: Instruction[], call: number): ImportName | undefined {
    const registers: (Operand | undefined)[] = [];
    for (const { op, operands } of instructions.slice(Math.max(0, call - MAKE_FUN_REACH), call)) {
      if (op === "move" && operands[1].type === "x") registers[operands[1].value] = operands[0];
      else if (!KEEP_REGISTERS.includes(op)) registers.length = 0;
    }
    const [module, name, arity] = registers;
    if (module?.type !== "atom" || name?.type !== "atom" || arity?.type !== "integer")
      return undefined;
    return {
      module: atomAt(this.#atoms, module.value),
      name: atomAt(this.#atoms, name.value),
      arity: Number(arity.value),
    };
  }

  /** Counts the characters of a name against the limit. */
  count(length: number): void {
    this.#length += length;
    if (this.#length <= MAX_CALLS_LENGTH) return;
    throw new DecodeError(
      "limit",
      0,
      "",
      `the names of the calls pass ${MAX_CALLS_LENGTH} characters`,
    );
  }
}

function isMakeFun({ module, name, arity }: ImportName): boolean {
  return module === "erlang" && name === "make_fun" && arity === 3;
}

/** Each `fun Module:Name/Arity` in a term, however deep it lies. */
function funsIn(literal: Term): ImportName[] {
  const funs: ImportName[] = [];
  const terms = [literal];
  for (const term of terms) {
    if (term.type === "external-fun") {
      funs.push({
        module: term.module.value,
        name: term.name.value,
        arity: Number(term.arity.value),
      });
    }
    for (const child of childrenOf(term)) terms.push(child);
  }
  return funs;
}

function childrenOf(term: Term): Term[] {
  switch (term.type) {
    case "tuple":
      return term.elements;
    case "list":
      return term.tail ? [...term.elements, term.tail] : term.elements;
    case "map":
      return term.entries.flat();
    case "record":
      return term.fields.flat();
    default:
      return [];
  }
}
