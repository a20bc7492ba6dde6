import type { CompactWriter } from "../compact.js";
import type { CodeChunk, Instruction, Operand } from "../model.js";
import { OPCODES, type OpName } from "../opcodes.js";
import { readOperand, writeOperand } from "../operands.js";
import type { ChunkCodec, ChunkInput } from "./codec.js";

/** The instruction set's version, the highest opcode, and the counts of labels and functions. */
const HEADER_SIZE = 16;
const INSTRUCTION_SET = 0;

// The table is in the order of its codes, which start at 1.
const NAMES = /* @__PURE__ */ Object.keys(OPCODES) as OpName[];
const OPERAND_COUNTS = /* @__PURE__ */ NAMES.map((name) => OPCODES[name][1]);

export const codeChunk: ChunkCodec<CodeChunk> = {
  read(input, id) {
    const { reader } = input;
    const headerSize = reader.u32("headerSize");
    if (headerSize < HEADER_SIZE) {
      const reason = `expected at least ${HEADER_SIZE}, found ${headerSize}`;
      reader.fail("invalid", reason, reader.offset - 4, "headerSize");
    }
    const version = reader.u32("version");
    if (version !== INSTRUCTION_SET) {
      const reason = `instruction set ${version} is not known`;
      reader.fail("unsupported", reason, reader.offset - 4, "version");
    }
    const opcodeMax = reader.u32("opcodeMax");
    const labelCount = reader.u32("labelCount");
    const functionCount = reader.u32("functionCount");
    const extraSize = headerSize - HEADER_SIZE;
    const extra = extraSize > 0 && { extraHeader: reader.bytes(extraSize, "extraHeader") };

    const chunk: CodeChunk = { id, opcodeMax, ...extra, instructions: readInstructions(input) };
    const derived = deriveCounts(chunk.instructions);
    if (labelCount !== derived.labels) chunk.labelCount = labelCount;
    if (functionCount !== derived.functions) chunk.functionCount = functionCount;
    return chunk;
  },

  write({ writer, compact }, chunk) {
    const derived = deriveCounts(chunk.instructions);
    writer.sized32(() => {
      writer.u32(INSTRUCTION_SET);
      writer.u32(chunk.opcodeMax, "opcodeMax");
      writer.u32(chunk.labelCount ?? derived.labels, "labelCount");
      writer.u32(chunk.functionCount ?? derived.functions, "functionCount");
      if (chunk.extraHeader) writer.bytes(chunk.extraHeader, "extraHeader");
    });
    const { instructions } = chunk;
    writer.list("instructions", instructions, (_, item) => writeInstruction(compact, item));
    if (instructions.findIndex(({ op }) => op === "int_code_end") !== instructions.length - 1) {
      writer.fail("int_code_end must be the last instruction, and only that", "instructions");
    }
  },
};

function readInstructions(input: ChunkInput): Instruction[] {
  const { reader } = input;
  const instructions: Instruction[] = [];
  const read = (): Instruction => readInstruction(input);
  const { path, spans } = reader;
  const last = path.push("instructions");
  let instruction: Instruction;
  do {
    // Without spans, keeping the path by hand saves a tenth of the time.
    if (!spans) path[last] = instructions.length;
    instruction = spans ? reader.field(instructions.length, read) : readInstruction(input);
    instructions.push(instruction);
  } while (instruction.op !== "int_code_end");
  path.length = last - 1;
  return instructions;
}

export function readInstruction(input: ChunkInput): Instruction {
  const { reader } = input;
  const code = reader.u8();
  if (code === 0 || code > NAMES.length) {
    const reason = `opcode ${code} is not one of the ${NAMES.length} that OTP 29 has`;
    reader.fail(code === 0 ? "invalid" : "unsupported", reason, reader.offset - 1);
  }
  const operands = new Array<Operand>(OPERAND_COUNTS[code - 1]);
  for (let index = 0; index < operands.length; index++) operands[index] = readOperand(input);
  return { op: NAMES[code - 1], operands };
}

export function writeInstruction(compact: CompactWriter, { op, operands }: Instruction): void {
  const { writer } = compact;
  if (!Object.hasOwn(OPCODES, op)) writer.expected("the name of an instruction", op, "op");
  const [code, operandCount] = OPCODES[op];
  if (operands.length !== operandCount) {
    writer.expected(`${operandCount} operands for ${op}`, operands.length, "operands");
  }
  writer.u8(code);
  writer.list("operands", operands, (_, operand) => writeOperand(compact, operand));
}

function deriveCounts(instructions: Instruction[]): { labels: number; functions: number } {
  let labels = 1;
  let functions = 0;
  for (const { op, operands } of instructions) {
    if (op === "label") labels = Math.max(labels, Number(operands[0].value) + 1);
    else if (op === "func_info") functions++;
  }
  return { labels, functions };
}
