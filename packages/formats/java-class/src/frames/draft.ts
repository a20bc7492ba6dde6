import type { Attribute, AttributeOf, ExceptionHandler, Instruction } from "../model/index.js";
import type { Flow } from "./flow.js";

/** The code that is to be written. It copies what it changes, so the caller's model stays as it is. */
export class Draft {
  readonly code: AttributeOf<"Code">;
  readonly #flow: Flow;
  #copy: Instruction[] | undefined;
  #isBlank: Uint8Array | undefined;

  constructor(code: AttributeOf<"Code">, flow: Flow) {
    this.code = { ...code, code: flow.instructions as Instruction[] };
    this.#flow = flow;
  }

  /** The label of an instruction, which gets one if it has none, or of the end of the code. */
  labelOf(index: number): number {
    const instructions = this.#copy ?? this.#flow.instructions;
    if (index === instructions.length) return this.#flow.endLabel;
    const instruction = instructions[index];
    if (instruction.pc !== undefined) return instruction.pc;
    const pc = this.#flow.newLabel();
    this.#replace(index, { ...instruction, pc });
    return pc;
  }

  /**
   * The verifier looks at code that nothing reaches too, and there are no types to give it. So each
   * run of it becomes `nop`s and an `athrow`, which keep its labels and fit one simple frame.
   */
  blankOut(start: number, end: number): void {
    const { instructions } = this.#flow;
    for (let index = start; index < end; index++) {
      this.#replace(index, { pc: instructions[index].pc, op: index < end - 1 ? "nop" : "athrow" });
    }
    (this.#isBlank ??= new Uint8Array(instructions.length)).fill(1, start, end);
    this.code.maxStack ||= 1;
  }

  /** Cuts blanked code out of the handlers' ranges. It drops empty ones, which the JVM refuses. */
  trimHandlers(): void {
    const isBlank = this.#isBlank;
    if (!isBlank && this.#flow.handlers.every(({ start, end }) => start < end)) return;
    const isKept = (index: number): boolean => !isBlank?.[index];
    const table: ExceptionHandler[] = [];
    const rows = this.#flow.handlers.map(({ start, end }, row) => {
      const first = table.length;
      this.#flow.spend(end - start);
      for (let index = start; index < end; index++) {
        if (!isKept(index)) continue;
        const from = this.labelOf(index);
        while (index < end && isKept(index)) index++;
        table.push({ ...this.code.exceptionTable[row], start: from, end: this.labelOf(index) });
      }
      return Array.from({ length: table.length - first }, (_, part) => first + part);
    });
    this.code.exceptionTable = table;
    this.code.attributes = this.code.attributes.map((item) => renumberHandlers(item, rows));
  }

  #replace(index: number, instruction: Instruction): void {
    this.code.code = this.#copy ??= this.#flow.instructions.slice();
    this.#copy[index] = instruction;
  }
}

/** An annotation of a `catch` names a row of the table. `rows` has what became of each. */
function renumberHandlers(attribute: Attribute, rows: number[][]): Attribute {
  const { kind } = attribute;
  if (kind !== "RuntimeVisibleTypeAnnotations" && kind !== "RuntimeInvisibleTypeAnnotations") {
    return attribute;
  }
  const annotations = attribute.annotations.flatMap((annotation) => {
    const { target } = annotation;
    if (target.kind !== "exceptionParameter" || target.index >= rows.length) return annotation;
    return rows[target.index].map((index) => ({ ...annotation, target: { ...target, index } }));
  });
  return { ...attribute, annotations };
}
