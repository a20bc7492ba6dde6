import { bisect, type FilePart, type PartLine } from "@vm/binary";
import { addressesOf, countWords } from "./code.js";
import { eventsBetween, readEvents, type DebugEvent } from "./events.js";
import { splitAtGlobals, splitModule } from "./functions.js";
import type { Instruction } from "./model.js";
import { CODES, OPCODES } from "./opcodes.js";
import type { Program, Referent } from "./programs.js";

/** The text of a global, a constant or a primitive, which is counted against a limit. */
export type Speller = (referent: Referent) => string;

/**
 * Adds a part for each function of a program, and one for each module's top level. Where a
 * module `isAlone` in its file, the parts do not have its name, and so match those of a renamed one.
 */
export function addCodeParts(
  parts: FilePart[],
  program: Program,
  spell: Speller,
  isAlone = false,
): void {
  new CodeLister(parts, program, spell, isAlone).list();
}

class CodeLister {
  readonly #code: Instruction[];
  readonly #addresses: Uint32Array;
  /** For each instruction, the index of its part. */
  readonly #owners: Uint32Array;
  /** For each part, the instruction that a closure of it starts at. */
  readonly #entries = new Map<number, number>();
  /** The globals that have no name, numbered as they are met, since their slots may move. */
  readonly #nameless = new Map<number, number>();

  constructor(
    private readonly parts: FilePart[],
    private readonly program: Program,
    private readonly spell: Speller,
    private readonly isAlone: boolean,
  ) {
    this.#code = program.instructions;
    this.#addresses = addressesOf(this.#code);
    this.#owners = new Uint32Array(this.#code.length);
  }

  list(): void {
    const events = readEvents(this.program.events);
    this.#divide(events);
    const lines = this.#code.map((_, index) => this.#lineOf(index));
    const labels = new Set(lines.flatMap(({ targets = [] }) => targets));
    let nextEvent = 0;
    for (const [index, line] of lines.entries()) {
      const [address, own] = [this.#addresses[index], this.parts[this.#owners[index]].lines];
      if (labels.has(address)) own.push({ text: "", label: address });
      for (; nextEvent < events.length && events[nextEvent].address <= address; nextEvent++) {
        const { source } = events[nextEvent];
        const text = source && this.spell(`; ${source.file}:${source.line}`);
        if (text && text !== own.at(-1)?.text) own.push({ text, isDebugging: true });
      }
      own.push(line);
    }
  }

  #divide(events: DebugEvent[]): void {
    const [code, addresses] = [this.#code, this.#addresses];
    const modules = splitAtGlobals(code, (index) => this.#operandText(index, 0, "g"));
    for (const module of modules) {
      const family = this.isAlone && modules.length === 1 ? "" : module.name;
      const name = family ? `top level of ${family}` : "top level";
      const top = this.parts.push({ name, lines: [], isOrdered: true }) - 1;
      const own = eventsBetween(events, addresses[module.start], addresses[module.end]);
      for (const { start, end, kind, definition } of splitModule(code, addresses, module, own)) {
        const entry = code[start].op === "RESTART" ? start + 1 : start;
        if (kind === "function") this.#addFunction(family, definition, addresses[entry]);
        const index = kind === "function" ? this.parts.length - 1 : top;
        this.#owners.fill(index, start, end);
        this.#entries.set(index, entry);
      }
    }
  }

  #addFunction(family: string, definition: string | undefined, address: number): void {
    const place = family ? `at ${address} in ${family}` : `at ${address}`;
    const name = family ? definition : definition?.slice(definition.indexOf(".") + 1);
    this.parts.push({
      name: this.spell(`function ${name ?? place}`),
      lines: [],
      family: this.spell(family),
      ...(definition === undefined && { isUnnamed: true }),
    });
  }

  #lineOf(index: number): PartLine {
    const instruction = this.#code[index];
    const { op, operands, integerCases } = instruction;
    const signature = OPCODES[CODES.get(op) ?? 0][1];
    const line: PartLine = { text: op, at: this.#addresses[index] };
    const texts = integerCases === undefined ? [] : [`${integerCases} for integers`];
    for (const [place, operand] of operands.entries()) {
      const role = signature.at(place) ?? "j";
      // An offset counts from the operand that holds it, or in a table from the table's start.
      const origin = this.#firstOperandOf(index) + Math.min(place, signature.length);
      if (role === "j") texts.push(...this.#leadTo(origin + operand, index, line));
      else texts.push(role === "n" ? String(operand) : this.#operandText(index, place, role));
    }
    if (texts.length > 0) line.text += ` ${texts.join(", ")}`;
    return line;
  }

  /**
   * Makes a line lead to an address: by a label in its own part, or else by naming another part.
   * Returns any words that it takes to say more, which no compiler's code needs.
   */
  #leadTo(address: number, from: number, line: PartLine): string[] {
    const index = bisect(this.#code.length, (at) => this.#addresses[at] <= address);
    const place = (line.targets?.length ?? 0) + (line.uses?.length ?? 0);
    if (index < 0 || this.#addresses[index] !== address) return [`address ${address}`];
    const owner = this.#owners[index];
    if (owner === this.#owners[from]) {
      (line.targets ??= []).push(address);
      return line.uses ? [`target ${place} is a label`] : [];
    }
    (line.uses ??= []).push(owner);
    // Whoever shows the line repeats this name.
    this.spell(this.parts[owner].name);
    const distance = index - (this.#entries.get(owner) ?? 0);
    return distance === 0 ? [] : [`target ${place} is ${distance} past its entry`];
  }

  #operandText(index: number, place: number, role: string): string {
    const operand = this.#code[index].operands[place];
    const referent = this.program.resolve(role, operand, this.#firstOperandOf(index) + place);
    if (referent !== undefined) return this.spell(referent);
    if (role === "p") return String(operand);
    if (!this.#nameless.has(operand)) this.#nameless.set(operand, this.#nameless.size + 1);
    return `nameless global ${this.#nameless.get(operand)}`;
  }

  #firstOperandOf(index: number): number {
    return this.#addresses[index] + 1 + countWords(this.#code[index]);
  }
}
