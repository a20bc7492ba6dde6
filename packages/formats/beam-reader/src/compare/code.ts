import type { FilePart, PartLine } from "@vm/binary";
import type { BeamFunction } from "../functions.js";
import type { BeamFile, FunEntry, Instruction, NamedEntry, Operand } from "../model.js";
import { OPCODES, type Opcode, type OpName } from "../opcodes.js";
import type { Printer } from "../printer.js";
import { findChunk } from "../tables.js";

const DEBUGGING: OpName[] = ["line", "executable_line", "debug_line"];
const NO_LABEL = 0;

/** Where a label is: in which function, and how many of that function's labels come before it. */
interface LabelPlace {
  owner: BeamFunction;
  ordinal: number;
}

/** Lists code in which no label has a number, since one new label moves all the later ones. */
export class CodeLister {
  readonly #printer: Printer;
  readonly #funs: FunEntry[];
  readonly #places = new Map<number, LabelPlace>();

  constructor(file: BeamFile, functions: BeamFunction[], printer: Printer) {
    this.#printer = printer;
    this.#funs = findChunk(file, "FunT")?.entries ?? [];
    for (const owner of functions) {
      owner.instructions
        .filter(({ op }) => op === "label")
        .forEach(({ operands }, ordinal) => {
          this.#places.set(Number(operands[0].value), { owner, ordinal });
        });
    }
  }

  function(owner: BeamFunction): FilePart {
    const lines = owner.instructions.flatMap((instruction) => this.#lines(instruction, owner));
    return { name: `function ${this.#printer.name(owner)}`, lines };
  }

  /** An entry of a function table, with where it leads if that is not to its namesake. */
  entry({ name, arity, label }: NamedEntry & { label: number }): string {
    const text = this.#printer.count(`${this.#printer.atom(name)}/${arity}`);
    const place = this.#placeOf(label);
    return place === text ? text : `${text} at ${place}`;
  }

  #placeOf(label: number): string {
    const place = this.#places.get(label);
    if (!place) return `label(${label})`;
    const name = this.#printer.name(place.owner);
    return label === place.owner.entry ? name : `label ${place.ordinal} of ${name}`;
  }

  #lines(instruction: Instruction, owner: BeamFunction): PartLine[] {
    const { op, operands } = instruction;
    if (op === "label") {
      const [{ type, value }] = operands;
      return [{ text: type === "unsigned" ? "" : ` as ${type}`, label: Number(value) }];
    }

    const [, , roles]: Opcode = OPCODES[op];
    const texts: (string | undefined)[] = this.#printer.operands(instruction);
    const cases: PartLine[] = [];
    operands.forEach((operand, index) => {
      const role = roles?.[index];
      if (role === "fun" && operand.type === "unsigned") {
        texts[index] = this.#fun(Number(operand.value));
      } else if (role === "function" && operand.type === "label") {
        texts[index] = this.#placeOf(operand.value);
      } else if (operand.type === "list" && operand.value.some(({ type }) => type === "label")) {
        texts[index] = undefined;
        for (const line of this.#cases(operand.value, owner)) cases.push(line);
      }
    });
    // A module's new name is one difference, and not one in each function.
    if (op === "func_info" && texts[0] === this.#printer.atom(1)) texts[0] = undefined;

    const jumps = operands.map((each, index) => (roles?.[index] ? undefined : each));
    const line = this.#line(op, texts, jumps, owner);
    return [DEBUGGING.includes(op) ? { ...line, isDebugging: true } : line, ...cases];
  }

  /** A line for each pair of a value and a label, as `select_val` has them. */
  #cases(items: Operand[], owner: BeamFunction): PartLine[] {
    const lines: PartLine[] = [];
    for (let index = 0; index < items.length; index += 2) {
      const pair = items.slice(index, index + 2);
      const texts = pair.map((item) => this.#printer.operand(item));
      lines.push(this.#line("  case", texts, pair, owner));
    }
    return lines;
  }

  /** A line whose labels within the function leave its text, and become its targets. */
  #line(
    head: string,
    texts: (string | undefined)[],
    operands: (Operand | undefined)[],
    owner: BeamFunction,
  ): PartLine {
    const targets: number[] = [];
    const shown = operands.flatMap((operand, index) => {
      if (operand?.type !== "label" || operand.value === NO_LABEL) return texts[index] ?? [];
      if (this.#places.get(operand.value)?.owner !== owner) return this.#placeOf(operand.value);
      targets.push(operand.value);
      return [];
    });
    const text = `${head} ${shown.join(", ")}`.trimEnd();
    return targets.length > 0 ? { text: `${text} ->`, targets } : { text };
  }

  /** A fun's `index` and `oldUniq` follow from the rest of the module, so they are left out. */
  #fun(index: number): string {
    const fun = this.#funs.at(index);
    return fun ? `${this.entry(fun)} (${fun.freeCount} free)` : `fun(${index})`;
  }
}
