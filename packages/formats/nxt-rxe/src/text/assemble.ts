import { analyzeWith, DEFAULT_SYNTAX, Diagnostics, Source, SourceMapBuilder } from "@vm/asm";
import { TokenReader } from "@vm/asm";
import type { Analysis, ProgramAssembly, Range, SourceInput, SourceMap } from "@vm/asm";
import { EncodeError, Writer } from "@vm/binary";
import { opcodeOf, WORDS } from "../code.js";
import { decode } from "../decode.js";
import { releasedKeys, type ReleasedAssembly } from "../deprecated.js";
import { encode } from "../encode.js";
import { link, linkDataspace, variableNames } from "../link.js";
import type { Argument, Clump, Executable, Field, Instruction, Layout } from "../model.js";
import type { Type, Variable } from "../model.js";
import { COMPARISONS, OPCODES, OPERAND_NAMES, operandKind, SHORT_OPS } from "../opcodes.js";
import type { OperandKind } from "../opcodes.js";
import { readLiteral, readType, readValue } from "./declarations.js";
import { reportNames, type NameUse } from "./symbols.js";

/** What {@link assemble} returns. Its addresses are in words, and its labels include the clumps. */
export interface RxeAssembly extends ProgramAssembly<Executable>, ReleasedAssembly {
  /** The same program as `model`, but with the source's names, which a file does not keep. */
  named: Executable;
}

type Mnemonic = Omit<Instruction, "args">;

const DEFAULT_VERSION = 5;
const NOUNS: Partial<Record<OperandKind, string>> = { data: "variable", jump: "label" };

function listMnemonics(): Map<string, Mnemonic> {
  const forms = [...OPCODES.values()].flatMap(({ name: op, compares }): [string, Mnemonic][] =>
    compares ? COMPARISONS.map((compare) => [`${op}.${compare}`, { op, compare }]) : [[op, { op }]],
  );
  const short = SHORT_OPS.map((op): [string, Mnemonic] => [`${op}.s`, { op, short: true }]);
  return new Map([...forms, ...short, [WORDS, { op: WORDS }]]);
}

/** Assembles the language that {@link disassemble} prints. Throws a `SourceError`. */
export function assemble(input: SourceInput): RxeAssembly {
  return new Assembler(Source.from(input)).run();
}

/** A source's errors, warnings and names. It never throws. */
export function analyze(input: SourceInput): Analysis {
  return analyzeWith(input, assemble);
}

function assemblyOf(
  named: Executable,
  parts: Pick<RxeAssembly, "bytes" | "warnings" | "sourceMap">,
): RxeAssembly {
  let model: Executable | undefined;
  return {
    ...parts,
    // A source may describe a file that `decode` refuses, and that still has to assemble.
    get model() {
      return (model ??= decode(parts.bytes));
    },
    named,
    ...releasedKeys(named),
  };
}

class Assembler {
  readonly #diagnostics: Diagnostics;
  readonly #tokens: TokenReader;
  readonly #program: Executable = { version: DEFAULT_VERSION, dataspace: [], clumps: [] };
  readonly #mnemonics = listMnemonics();
  /** Where each part of the model came from, by the path that an `EncodeError` would give. */
  readonly #ranges = new Map<string, Range>();
  readonly #constants = new Map<string, { type: Type; value: number | string }>();
  /** Where each variable and field is named. */
  readonly #places = new Map<Field, Range>();
  readonly #uses: NameUse[] = [];
  #readStatement: () => void = () => this.#tokens.expected('".data" or ".clump"');

  constructor(private readonly source: Source) {
    this.#diagnostics = new Diagnostics(source);
    this.#tokens = new TokenReader(source, this.#diagnostics, DEFAULT_SYNTAX);
  }

  run(): RxeAssembly {
    const tokens = this.#tokens;
    const executable = this.#program;
    while (!tokens.atEnd) {
      const { offset, text } = tokens.peek();
      const read = text.startsWith(".") ? (): void => this.#readDirective() : this.#readStatement;
      if (this.#diagnostics.recover(() => (read(), true))) continue;
      const lineEnd = this.source.text.indexOf("\n", Math.max(offset, tokens.offset));
      tokens.offset = lineEnd < 0 ? this.source.text.length : lineEnd;
    }
    const { symbols } = this.source;
    if (symbols) reportNames(symbols, executable.dataspace, this.#places, this.#uses);
    for (const [name, constant] of this.#constants)
      executable.dataspace.push({ name, ...constant });
    try {
      this.#checkNames();
      const warnings = this.#diagnostics.finish();
      const bytes = encode(executable);
      return assemblyOf(executable, { bytes, warnings, sourceMap: this.#mapSource() });
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      const [place = ""] = /^\w+\[\d+\](\.code\[\d+\])?/.exec(error.path) ?? [];
      const range = this.#ranges.get(place);
      return this.#diagnostics.fatal(
        range ?? { offset: 0, length: 1 },
        range ? error.reason : error.message,
      );
    }
  }

  #readDirective(): void {
    const tokens = this.#tokens;
    const directives = new Map([
      [".version", () => void (this.#program.version = Number(tokens.number()))],
      [".data", () => void (this.#readStatement = () => this.#readVariable())],
      [".layout", () => void (this.#readStatement = () => this.#readLayoutEntry())],
      [".clump", () => this.#readClump()],
    ]);
    tokens.keyword("directive", directives)();
  }

  #readVariable(): void {
    const tokens = this.#tokens;
    const type = readType(tokens, this.#places);
    const name = tokens.name("the variable's name");
    const variable: Variable = { name: name.text, type };
    const count = this.#program.dataspace.push(variable);
    this.#places.set(variable, name);
    this.#ranges.set(`dataspace[${count - 1}]`, name);
    if (tokens.accept("=")) variable.value = readValue(tokens);
  }

  #readLayoutEntry(): void {
    const { text } = this.#tokens.name("a part of the layout");
    this.#tokens.expect("=");
    const layout = { ...this.#program.layout, [text]: readValue(this.#tokens) };
    this.#program.layout = layout as unknown as Layout;
  }

  #readClump(): void {
    const tokens = this.#tokens;
    const clump: Clump = { code: [] };
    const path = `clumps[${this.#program.clumps.push(clump) - 1}]`;
    this.#readStatement = () => this.#readInstruction(clump, path);
    const name = tokens.name("the clump's name");
    clump.name = name.text;
    this.#ranges.set(path, name);
    this.source.symbols?.define(name, name.text, "function");
    if (tokens.match(/after\b(?!:)/iy)) clump.fireCount = Number(tokens.number());
    if (tokens.match(/then\b(?!:)/iy)) {
      clump.dependents = tokens.list(() => this.#readArgument("clump", clump));
    }
  }

  #readInstruction(clump: Clump, path: string): void {
    const tokens = this.#tokens;
    const label = this.#readLabel(clump);
    const first = tokens.peek();
    // It is added at once, so that its label is known even if the rest has an error.
    const instruction: Instruction = { ...(label && { label }), op: WORDS, args: [] };
    const index = clump.code.push(instruction) - 1;
    Object.assign(instruction, tokens.keyword("instruction", this.#mnemonics));
    const opcode = OPCODES.get(instruction.op);
    let position = 0;
    instruction.args = tokens.list(() =>
      this.#readArgument(opcode ? operandKind(opcode, position++) : "immediate", clump),
    );
    this.#ranges.set(`${path}.code[${index}]`, tokens.since(first));
    try {
      if (opcode) opcodeOf(new Writer(), instruction);
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      this.#diagnostics.error(tokens.since(first), error.reason);
    }
  }

  #readLabel(clump: Clump): string | undefined {
    const token = this.#tokens.match(/[a-z_]\w*:/iy);
    if (!token) return undefined;
    const name = token.text.slice(0, -1);
    const range = { offset: token.offset, length: name.length };
    this.source.symbols?.define(range, name, "label", clump.name);
    return name;
  }

  #readArgument(kind: OperandKind, clump: Clump): Argument {
    const tokens = this.#tokens;
    if (kind === "data" && tokens.accept("@")) return Number(tokens.number());
    const first = tokens.peek();
    const value = readLiteral(tokens);
    if (value === undefined && kind !== "immediate") {
      const name = tokens.name("an argument").text;
      const known = [...(OPERAND_NAMES[kind]?.values() ?? ["none"])];
      const spelt = known.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
      this.#uses.push({ ...first, kind, name: spelt, clump });
      return spelt;
    }
    if (kind === "data" && value !== undefined) return this.#constant(value, tokens.since(first));
    return typeof value === "number" ? value : tokens.fail(first, "expected a number");
  }

  /** A literal in the place of a variable gets one of its own. */
  #constant(value: number | string, { offset, length }: Range): string {
    const name = this.source.text.slice(offset, offset + length);
    const isInteger = /^[-+]?(\d+|0x\w+)$/i.test(name);
    const numeric = !isInteger ? "float" : Number(value) >= 2 ** 31 ? "ulong" : "slong";
    const type: Type = typeof value === "string" ? { array: "ubyte" } : numeric;
    this.#constants.set(name, { type, value });
    return name;
  }

  #checkNames(): void {
    const { dataspace, clumps } = this.#program;
    const variables = new Map(variableNames(linkDataspace(new Writer(), dataspace).roots));
    const shared: Partial<Record<OperandKind, Set<string>>> = {
      data: new Set(variables.keys()),
      clump: new Set(clumps.flatMap(({ name }) => name ?? [])),
    };
    const labels = new Map(
      clumps.map((clump) => [clump, new Set(clump.code.flatMap(({ label }) => label ?? []))]),
    );
    for (const use of this.#uses) {
      const { kind, name, clump } = use;
      const own = kind === "jump" ? labels.get(clump) : shared[kind];
      const known = own ?? new Set(OPERAND_NAMES[kind]?.values());
      if (!known.has(name))
        this.#diagnostics.unknown(use, NOUNS[kind] ?? (own ? kind : "name"), name, known);
    }
  }

  /** Of the labels that share a name, the map has the first. */
  #mapSource(): SourceMap {
    const map = new SourceMapBuilder(this.source);
    const taken = new Set<string>();
    link(this.#program).clumps.forEach(({ name, start, code }, clump) => {
      map.label(name, start);
      taken.add(name);
      code.forEach(({ label, address }, index) => {
        const range = this.#ranges.get(`clumps[${clump}].code[${index}]`);
        if (range) map.statement(address, range.offset);
        if (label === undefined || taken.has(label)) return;
        map.label(label, address);
        taken.add(label);
      });
    });
    return map.finish();
  }
}
