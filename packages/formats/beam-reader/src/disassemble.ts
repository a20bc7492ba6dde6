import { format, formatAtom } from "@vm/erlang-term";
import { listFunctions, type BeamFunction } from "./functions.js";
import type { BeamFile, Instruction, Operand, TypeEntry } from "./model.js";
import { OPCODES, type Opcode, type Role } from "./opcodes.js";
import type { FunctionName } from "./queries.js";
import { findAtoms, findChunk } from "./tables.js";

/** A segment of `bs_create_bin` is a type, a number, a unit, flags, a value and a size. */
const SEGMENT_SIZE = 6;
const SEGMENT_VALUE = 4;

/** The code as text, function by function, with every index into a table replaced by its entry. */
export function disassemble(file: BeamFile): string {
  const functions = listFunctions(file);
  const printer = new Printer(file, functions);
  const lines = [`module ${printer.atom(1)}`];
  for (const item of functions) {
    lines.push("", `function ${formatName(item)}${item.exported ? ", exported" : ""}`);
    for (const instruction of item.instructions) lines.push(printer.instruction(instruction));
  }
  return `${lines.join("\n")}\n`;
}

/** Where an index leads to no entry, the printer shows the index itself. */
class Printer {
  readonly #atoms: string[];
  readonly #literals: string[];
  readonly #types: string[];
  readonly #strings: Uint8Array;
  readonly #tables: Record<"import" | "fun" | "line", (string | undefined)[]>;
  readonly #entries: Map<number, string>;

  constructor(file: BeamFile, functions: BeamFunction[]) {
    const atoms = findAtoms(file);
    const lines = findChunk(file, "Line");
    const files = [`${atoms[0]}.erl`, ...(lines?.files ?? [])].map((name) => JSON.stringify(name));
    const types = findChunk(file, "Type")?.entries ?? [];

    this.#atoms = ["[]", ...atoms.map(formatAtom)];
    this.#literals = findChunk(file, "LitT")?.literals.map(format) ?? [];
    this.#types = types.map((entry) => formatType(entry, types[0]));
    this.#strings = findChunk(file, "StrT")?.data ?? new Uint8Array();
    this.#entries = new Map(functions.map((item) => [item.entry, formatName(item)]));
    this.#tables = {
      import: (findChunk(file, "ImpT")?.entries ?? []).map(
        ({ module, name, arity }) => `${this.atom(module)}:${this.atom(name)}/${arity}`,
      ),
      fun: (findChunk(file, "FunT")?.entries ?? []).map(
        ({ name, arity }) => `${this.atom(name)}/${arity}`,
      ),
      line: [
        "none",
        ...(lines?.locations ?? []).map(
          (at) => `${files.at(at.file) ?? `file(${at.file})`}:${at.line}`,
        ),
      ],
    };
  }

  atom(index: number): string {
    return this.#atoms.at(index) ?? `atom(${index})`;
  }

  instruction({ op, operands }: Instruction): string {
    if (op === "label") return `  L${this.#operand(operands[0])}:`;
    const [, , roles]: Opcode = OPCODES[op];
    const texts = operands.map((operand, index) => {
      const role = roles?.[index];
      return (role && this.#resolve(role, operands, index)) ?? this.#operand(operand);
    });
    return `    ${op} ${texts.join(", ")}`.trimEnd();
  }

  #resolve(role: Role, operands: Operand[], index: number): string | undefined {
    const operand = operands[index];
    if (role === "segments")
      return operand.type === "list" ? this.#segments(operand.value) : undefined;
    if (role === "function")
      return operand.type === "label" ? this.#entries.get(operand.value) : undefined;
    if (operand.type !== "unsigned") return undefined;
    if (role === "bytes" || role === "bits")
      return this.#string(operand, operands[index - 1], role);
    return this.#tables[role][Number(operand.value)];
  }

  #segments(items: Operand[]): string {
    const texts = items.map((item, index) => {
      const type = items[index - (index % SEGMENT_SIZE)];
      const isString = type.type === "atom" && this.atom(type.value) === "string";
      const size = items.at(index + 1);
      if (!isString || index % SEGMENT_SIZE !== SEGMENT_VALUE || !size) return this.#operand(item);
      return this.#string(item, size, "bytes") ?? this.#operand(item);
    });
    return `(${texts.join(", ")})`;
  }

  #string(offset: Operand, size: Operand, unit: "bytes" | "bits"): string | undefined {
    const bits = Number(size.value) * (unit === "bytes" ? 8 : 1);
    const start = Number(offset.value);
    const end = start + Math.ceil(bits / 8);
    if (!(start >= 0 && end >= start && end <= this.#strings.length)) return undefined;
    return format({ type: "bitstring", value: this.#strings.subarray(start, end), bits: bits % 8 });
  }

  #operand(operand: Operand): string {
    switch (operand.type) {
      case "unsigned":
      case "integer":
        return String(operand.value);
      case "atom":
        return this.atom(operand.value);
      case "x":
      case "y":
      case "fr":
        return `${operand.type.toUpperCase()}${operand.value}`;
      case "label":
        return `L${operand.value}`;
      case "char":
        return `char(${operand.value})`;
      case "literal":
        return this.#literals.at(operand.value) ?? `literal(${operand.value})`;
      case "float":
        return format(operand);
      case "list":
        return `(${operand.value.map((item) => this.#operand(item)).join(", ")})`;
      case "allocation":
        return `(${operand.value.map(([kind, amount]) => `${amount} ${kind}`).join(", ")})`;
      case "typed": {
        const type = this.#types.at(operand.typeIndex) ?? `type(${operand.typeIndex})`;
        return `${operand.register.toUpperCase()}${operand.value}::${type}`;
      }
    }
  }
}

function formatName({ name, arity }: FunctionName): string {
  return `${formatAtom(name)}/${arity}`;
}

function formatType({ kinds, min, max, unit }: TypeEntry, any: TypeEntry): string {
  const name = kinds.length === any.kinds.length ? "any" : kinds.join("|") || "none";
  const range = min === undefined && max === undefined ? "" : `(${min ?? ""}..${max ?? ""})`;
  return `${name}${range}${unit === undefined ? "" : `(unit ${unit})`}`;
}
