import { Reader, toBytes, type BytesLike, type SpanOptions } from "@vm/binary";
import type { BrbFile, BrbFunction, BrbInstruction } from "./model.js";
import {
  END_OF_NAME,
  extensionFields,
  FIELD_SIZE,
  LABELLED,
  LAYOUTS,
  MAX_COUNT,
  NONE,
  OPERATION_NAMES,
  WORD_SIZE,
  type Field,
} from "./opcodes.js";
import { readType } from "./type-codes.js";

/** An empty name, no parameters and no code. */
const MIN_FUNCTION_SIZE = 27;

/** Reads a BRB file, and checks every temp, label and function that it refers to. */
export function decode(input: BytesLike, options: SpanOptions = {}): BrbFile {
  const bytes = toBytes(input);
  const reader = new Reader(bytes, { spans: options.spans, littleEndian: true });
  return reader.region(bytes.length, () => {
    const count = reader.u64("functionCount");
    const read = (): BrbFunction => readFunction(reader, Number(count));
    return { functions: reader.list("functions", count, MIN_FUNCTION_SIZE, read) };
  });
}

function readFunction(reader: Reader, functionCount: number): BrbFunction {
  const name = reader.field("name", readName);
  const parameters = reader.list("parameters", reader.u64("parameterCount"), FIELD_SIZE, readType);
  const returns = readType(reader, "returns");
  const wordCount = reader.u64("wordCount");
  const tempCount = reader.u64("tempCount");
  if (tempCount < parameters.length || tempCount > MAX_COUNT) {
    const reason = `expected ${parameters.length} to ${MAX_COUNT} temps, found ${tempCount}`;
    reader.fail("invalid", reason, reader.offset - 8, "tempCount");
  }
  const size = reader.checkCount(wordCount, WORD_SIZE, "instructions") * WORD_SIZE;
  const code = new CodeReader(reader, Number(tempCount), functionCount);
  const instructions = reader.region(size, () => code.readAll());
  return { name, parameters, returns, tempCount: Number(tempCount), instructions };
}

function readName(reader: Reader): string {
  const end = reader.source.indexOf(END_OF_NAME, reader.offset);
  if (end < 0) reader.fail("truncated", "no line feed ends the name");
  const name = reader.utf8(end - reader.offset);
  reader.u8();
  return name;
}

class CodeReader {
  /** Each label that was read, to be changed from a word's index to an instruction's. */
  readonly #labels: { targets: number[]; at: number; offset: number; instruction: number }[] = [];
  readonly #instructions: BrbInstruction[] = [];
  #count = 0;
  #unused: number[] = [];
  #isUsual = true;

  constructor(
    private readonly reader: Reader,
    private readonly tempCount: number,
    private readonly functionCount: number,
  ) {}

  readAll(): BrbInstruction[] {
    const { reader } = this;
    const start = reader.offset;
    const instructions = this.#instructions;
    const indexOfWord = new Map([[0, 0]]);
    reader.path.push("instructions");
    while (reader.remaining > 0) {
      instructions.push(reader.field(instructions.length, () => this.#readInstruction()));
      indexOfWord.set((reader.offset - start) / WORD_SIZE, instructions.length);
    }
    for (const { targets, at, offset, instruction } of this.#labels) {
      targets[at] =
        indexOfWord.get(targets[at]) ??
        reader.fail("invalid", `no instruction starts at word ${targets[at]}`, offset, instruction);
    }
    reader.path.pop();
    return instructions;
  }

  #readInstruction(): BrbInstruction {
    const { reader } = this;
    const first = reader.u16("op");
    const opcode = first & ~LABELLED;
    if (first === NONE) {
      const reason = "fastbrili writes this for an operation that BRB has no opcode for";
      reader.fail("unsupported", `opcode 0xffff: ${reason}`, reader.offset - FIELD_SIZE, "op");
    }
    if (opcode < 1 || opcode > OPERATION_NAMES.length)
      this.#refuse(`there is no opcode ${opcode}`, "op");
    const op = OPERATION_NAMES[opcode - 1];
    const instruction: BrbInstruction = first & LABELLED ? { op, labelled: true } : { op };
    const layout = LAYOUTS[op];
    this.#unused = [];
    this.#isUsual = true;
    for (const field of layout.fields) this.#readField(instruction, field);
    for (const field of extensionFields(layout, this.#count)) this.#readField(instruction, field);
    return this.#withUnused(instruction);
  }

  #withUnused(instruction: BrbInstruction): BrbInstruction {
    return this.#isUsual ? instruction : { ...instruction, unused: this.#unused };
  }

  #readField(instruction: BrbInstruction, field: Field): void {
    const { reader } = this;
    switch (field) {
      case "dest":
      case "optionalDest": {
        const temp = this.#readTemp("dest", field === "optionalDest");
        if (temp !== NONE) instruction.dest = temp;
        return;
      }
      case "arg":
      case "optionalArg": {
        const temp = this.#readTemp("arg", field === "optionalArg");
        if (temp !== NONE) (instruction.args ??= []).push(temp);
        return;
      }
      case "target": {
        const targets = (instruction.targets ??= []);
        const { offset } = reader;
        this.#labels.push({
          targets,
          at: targets.length,
          offset,
          instruction: this.#instructions.length,
        });
        targets.push(reader.u16("target"));
        return;
      }
      case "type":
        instruction.type = readType(reader, "type");
        return;
      case "argType":
        (instruction.types ??= []).push(readType(reader, "type"));
        return;
      case "function":
        instruction.function = reader.u16("function");
        if (instruction.function < this.functionCount) return;
        return this.#refuse(`there is no function ${instruction.function}`, "function");
      case "count":
        this.#count = reader.u16("count");
        return;
      case "value32":
        instruction.value = reader.i32("value");
        return;
      case "value64": {
        const float = reader.f64("value");
        const isNumber = instruction.type === "float" && !Number.isNaN(float);
        instruction.value = isNumber ? float : reader.view.getBigInt64(reader.offset - 8, true);
        return;
      }
      case "blank":
      case "zero": {
        const value = reader.u16("unused");
        this.#unused.push(value);
        this.#isUsual &&= value === (field === "blank" ? NONE : 0);
      }
    }
  }

  #readTemp(name: string, isOptional: boolean): number {
    const temp = this.reader.u16(name);
    if (temp < this.tempCount || (isOptional && temp === NONE)) return temp;
    return this.#refuse(`there is no temp ${temp}: the function has ${this.tempCount}`, name);
  }

  /** Fails at the field that was just read. */
  #refuse(reason: string, name: string): never {
    return this.reader.fail("invalid", reason, this.reader.offset - FIELD_SIZE, name);
  }
}
