import { DecodeError } from "@vm/binary";
import { format, formatAtom, formatUpTo, type Term } from "@vm/erlang-term";
import type { BeamFunction } from "./functions.js";
import { MAX_LISTING_LENGTH } from "./limits.js";
import type { BeamFile, Instruction, Operand, TypeEntry } from "./model.js";
import { OPCODES, type Opcode, type Role } from "./opcodes.js";
import type { FunctionName } from "./queries.js";
import { atomAt, findAtoms, findChunk } from "./tables.js";

/** A segment of `bs_create_bin` is a type, a number, a unit, flags, a value and a size. */
const SEGMENT_SIZE = 6;
const SEGMENT_VALUE = 4;

/** Prints code with each index replaced by its entry. One that leads to no entry is shown itself. */
export class Printer {
  readonly #atoms: string[];
  readonly #literals: Term[];
  readonly #literalTexts = new Map<Term, string>();
  readonly #types: string[];
  readonly #strings: Uint8Array;
  readonly #tables: Record<"import" | "fun" | "line", (string | undefined)[]>;
  readonly #entries: Map<number, FunctionName>;
  readonly #maxLength: number;
  #length = 0;

  constructor(file: BeamFile, functions: BeamFunction[], maxLength = 0) {
    const atoms = findAtoms(file);
    const lines = findChunk(file, "Line");
    const files = [`${atomAt(atoms, 1)}.erl`, ...(lines?.files ?? [])].map((name) =>
      JSON.stringify(name),
    );
    const types = findChunk(file, "Type")?.entries ?? [];

    this.#atoms = ["[]", ...atoms.map(formatAtom)];
    this.#literals = findChunk(file, "LitT")?.literals ?? [];
    this.#maxLength = Math.max(MAX_LISTING_LENGTH, maxLength);
    this.#types = types.map((entry) => formatType(entry, types[0]));
    this.#strings = findChunk(file, "StrT")?.data ?? new Uint8Array();
    this.#entries = new Map(functions.map((item) => [item.entry, item]));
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

  name({ name, arity }: FunctionName): string {
    return this.count(`${formatAtom(name)}/${arity}`);
  }

  /** Counts a text that comes from a table, and so may be repeated at little cost to the file. */
  count(text: string): string {
    this.#length += text.length;
    if (this.#length <= this.#maxLength) return text;
    throw new DecodeError("limit", 0, "", `the listing passes ${this.#maxLength} characters`);
  }

  instruction(instruction: Instruction): string {
    const { op } = instruction;
    const texts = this.operands(instruction);
    return op === "label" ? `  L${texts[0]}:` : `    ${op} ${texts.join(", ")}`.trimEnd();
  }

  /** The text of each of an instruction's operands. */
  operands({ op, operands }: Instruction): string[] {
    const [, , roles]: Opcode = OPCODES[op];
    return operands.map((operand, index) => {
      const role = roles?.[index];
      return (role && this.#resolve(role, operands, index)) ?? this.operand(operand);
    });
  }

  #literal(index: number): string {
    const term = this.#literals.at(index);
    if (!term) return `literal(${index})`;
    const text = this.#literalTexts.get(term) ?? this.term(term);
    this.#literalTexts.set(term, text);
    return this.count(text);
  }

  /** A term that does not fit is cut short, and then refused when it is counted. */
  term(term: Term): string {
    return formatUpTo(term, this.#maxLength - this.#length);
  }

  #resolve(role: Role, operands: Operand[], index: number): string | undefined {
    const operand = operands[index];
    if (role === "segments")
      return operand.type === "list" ? this.#segments(operand.value) : undefined;
    if (role === "function") {
      const callee = operand.type === "label" ? this.#entries.get(operand.value) : undefined;
      return callee && this.name(callee);
    }
    if (operand.type !== "unsigned") return undefined;
    if (role === "bytes" || role === "bits")
      return this.#string(operand, operands[index - 1], role);
    const entry = this.#tables[role][Number(operand.value)];
    return entry && this.count(entry);
  }

  #segments(items: Operand[]): string {
    const texts = items.map((item, index) => {
      const type = items[index - (index % SEGMENT_SIZE)];
      const isString = type.type === "atom" && this.atom(type.value) === "string";
      const size = items.at(index + 1);
      const isOffset = index % SEGMENT_SIZE === SEGMENT_VALUE && item.type === "unsigned";
      if (!isString || !isOffset || !size) return this.operand(item);
      return this.#string(item, size, "bytes") ?? this.operand(item);
    });
    return `(${texts.join(", ")})`;
  }

  #string(offset: Operand, size: Operand, unit: "bytes" | "bits"): string | undefined {
    const bits = Number(size.value) * (unit === "bytes" ? 8 : 1);
    const start = Number(offset.value);
    const end = start + Math.ceil(bits / 8);
    if (!(start >= 0 && end >= start && end <= this.#strings.length)) return undefined;
    const value = this.#strings.subarray(start, end);
    return this.count(this.term({ type: "bitstring", value, bits: bits % 8 }));
  }

  operand(operand: Operand): string {
    switch (operand.type) {
      case "unsigned":
      case "integer":
        return String(operand.value);
      case "atom":
        return this.count(this.atom(operand.value));
      case "x":
      case "y":
      case "fr":
        return `${operand.type.toUpperCase()}${operand.value}`;
      case "label":
        return `L${operand.value}`;
      case "char":
        return `char(${operand.value})`;
      case "literal":
        return this.#literal(operand.value);
      case "float":
        return format(operand);
      case "list":
        return `(${operand.value.map((item) => this.operand(item)).join(", ")})`;
      case "allocation":
        return `(${operand.value.map(([kind, amount]) => `${amount} ${kind}`).join(", ")})`;
      case "typed": {
        const type = this.#types.at(operand.typeIndex) ?? `type(${operand.typeIndex})`;
        return `${operand.register.toUpperCase()}${operand.value}::${type}`;
      }
    }
  }
}

function formatType({ kinds, min, max, unit }: TypeEntry, any: TypeEntry): string {
  const name = kinds.join() === any.kinds.join() ? "any" : kinds.join("|") || "none";
  const range = min === undefined && max === undefined ? "" : `(${min ?? ""}..${max ?? ""})`;
  return `${name}${range}${unit === undefined ? "" : `(unit ${unit})`}`;
}
