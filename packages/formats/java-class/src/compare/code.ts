import { bisect, DecodeError, type PartLine } from "@vm/binary";
import { parameterSlots, parseMethodDescriptor } from "../descriptors.js";
import { formatInstruction } from "../format.js";
import type { Attribute, Code, CodeRange, Constant, Instruction } from "../model/index.js";
import type { TypeAnnotation, VerificationType } from "../model/index.js";
import { instructionsOf } from "../rewrite/holders.js";
import { formatWord } from "./values.js";

/** Where the lines of a method go. */
export interface CodeContext {
  add(line: PartLine): void;
  constant(start: string, constant: Constant, line?: Omit<PartLine, "text">): void;
  attributes(attributes: Attribute[], prefix?: string): void;
  format(value: unknown): string;
}

/** The instructions that do what a shorter one does. */
const WIDE_FORM = /^(ldc|goto|jsr)_w$/;
const SHORT_LOCALS = 4;

/** Lists code with labels in the place of offsets, and each table's rows at their instructions. */
export function listCode(code: Code, context: CodeContext): void {
  const { maxStack, maxLocals, decodedLength } = code;
  const instructions = instructionsOf(code);
  const notes = new Notes(instructions, context);
  const others = code.attributes.filter((attribute) => !notes.take(attribute));
  const handlers = code.exceptionTable.map(({ start, end, handler, catchType }) => ({
    text: `catch ${catchType === null ? "all" : `class ${formatWord(catchType)}`} from, to, at`,
    targets: [start, end, handler].map(notes.label),
  }));
  const branches = instructions.map((instruction) => branchesOf(instruction, notes.label));

  context.add({ text: `Code stack ${maxStack}, locals ${maxLocals}` });
  if (code.longHeader) context.add({ text: "the header is the long one" });
  if (decodedLength !== undefined) context.add({ text: "an attribute points past the code" });
  for (const [index, instruction] of instructions.entries()) {
    notes.list(index);
    const { pc: at } = instruction;
    const op = instruction.op.replace(WIDE_FORM, "$1");
    const [first, ...cases] = branches[index] ?? [];
    if ("constant" in instruction) {
      context.constant(op + formatOddCount(instruction), instruction.constant, { at });
    } else if (branches[index]) context.add({ ...first, text: op + first.text, at });
    else context.add({ text: formatPlain(instruction), at });
    for (const line of cases) context.add(line);
  }
  notes.list(instructions.length);
  for (const line of handlers) context.add(line);
  context.attributes(others, "Code ");
}

/** What follows a branch's mnemonic, and then a line for each case of a switch. */
function branchesOf(
  instruction: Instruction,
  label: (pc: number) => number,
): PartLine[] | undefined {
  const jump = (text: string, pc: number): PartLine => ({ text, targets: [label(pc)] });
  if ("target" in instruction) return [jump("", instruction.target)];
  if (!("default" in instruction)) return undefined;
  const cases =
    instruction.op === "lookupswitch"
      ? instruction.cases
      : instruction.targets.map((target, at) => ({ key: instruction.low + at, target }));
  return [
    jump(" default", instruction.default),
    ...cases.map(({ key, target }) => jump(`  case ${key}`, target)),
  ];
}

/** The count of `invokeinterface`, unless it is the one that follows from the descriptor. */
function formatOddCount(instruction: Instruction): string {
  if (instruction.op !== "invokeinterface") return "";
  const { constant, count } = instruction;
  try {
    if (count === 1 + parameterSlots(parseMethodDescriptor(constant.descriptor))) return "";
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
  }
  return ` count ${count}`;
}

function formatPlain(instruction: Instruction): string {
  if (!("local" in instruction)) return formatInstruction(instruction);
  const { op, local } = instruction;
  const hasShortForm = local < SHORT_LOCALS && op !== "iinc" && op !== "ret";
  return hasShortForm ? `${op}_${local}` : formatInstruction({ ...instruction, wide: false });
}

/** What goes before each instruction: its label, and the rows of tables that point at it. */
class Notes {
  readonly #offsets: number[];
  readonly #labelled = new Set<number>();
  readonly #lines = new Map<number, PartLine[]>();

  constructor(
    instructions: Instruction[],
    readonly context: CodeContext,
  ) {
    this.#offsets = instructions.map(({ pc }) => pc ?? 0);
  }

  /** The label of an offset, which is the position of its instruction. */
  readonly label = (pc: number): number => {
    const index = this.#indexOf(pc);
    this.#labelled.add(index);
    return index;
  };

  /** Notes the rows of an attribute that points into the code. False for any other. */
  take(attribute: Attribute): boolean {
    switch (attribute.kind) {
      case "LineNumberTable":
        for (const { pc, line } of attribute.lines)
          this.#note(pc, { text: `line ${line}`, isDebugging: true });
        return true;
      case "LocalVariableTable":
      case "LocalVariableTypeTable":
        for (const variable of attribute.variables) this.#range("variable", variable, true);
        return true;
      case "CharacterRangeTable":
        for (const range of attribute.ranges) this.#range("characters", range, true);
        return true;
      case "StackMap":
      case "StackMapTable":
        for (const { pc, ...frame } of attribute.frames) this.#frame(attribute.kind, pc, frame);
        return true;
      case "RuntimeInvisibleTypeAnnotations":
      case "RuntimeVisibleTypeAnnotations":
        for (const annotation of attribute.annotations)
          this.#annotation(attribute.kind, annotation);
        return true;
      default:
        return false;
    }
  }

  list(index: number): void {
    if (this.#labelled.has(index)) this.context.add({ text: "", label: index });
    const lines = this.#lines.get(index) ?? [];
    lines.sort((a, b) => Number(a.text > b.text) - Number(a.text < b.text));
    for (const line of lines) this.context.add(line);
  }

  #frame(kind: string, pc: number, frame: object): void {
    const targets: number[] = [];
    const withoutOffset = (type: VerificationType): unknown => {
      if (type.kind === "uninitialized") targets.push(this.label(type.pc));
      return type.kind === "object" ? `L${type.class};` : type.kind;
    };
    const fields = Object.entries<unknown>({ ...frame, extended: undefined }).map(
      ([name, value]) => {
        if (Array.isArray(value)) return [name, value.map(withoutOffset)];
        return [name, name === "stackItem" ? withoutOffset(value as VerificationType) : value];
      },
    );
    const text = `${kind} ${this.context.format(Object.fromEntries(fields))}`;
    this.#note(pc, { text, targets });
  }

  #annotation(kind: string, annotation: TypeAnnotation): void {
    const { target } = annotation;
    const placeless = { ...annotation, target: { ...target, pc: undefined, ranges: undefined } };
    const text = `${kind} ${this.context.format(placeless)}`;
    const ranges = "ranges" in target ? target.ranges : [];
    for (const range of ranges) this.#range(text, range, false);
    if (ranges.length === 0) this.#note("pc" in target ? target.pc : 0, { text });
  }

  #range(subject: string, { start, end, ...fields }: CodeRange, isDebugging: boolean): void {
    const text = `${subject} ${this.context.format(fields)}`;
    this.#note(start, { text: `start of ${text}`, isDebugging });
    this.#note(end, { text: `end of ${text}`, isDebugging });
  }

  #note(pc: number, line: PartLine): void {
    const index = this.#indexOf(pc);
    const early = (this.#offsets.at(index) ?? pc) - pc;
    const lines = this.#lines.get(index) ?? [];
    lines.push(early > 0 ? { ...line, text: `${line.text}, ${early} bytes earlier` } : line);
    this.#lines.set(index, lines);
  }

  /** The position of the first instruction at or after an offset. */
  #indexOf(pc: number): number {
    return bisect(this.#offsets.length, (index) => this.#offsets[index] < pc) + 1;
  }
}
