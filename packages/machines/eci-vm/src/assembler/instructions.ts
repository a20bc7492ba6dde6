import { expressionOf, readExpression } from "@vm/asm";
import type { Expression, Form, Place, StatementReader, TokenReader } from "@vm/asm";
import { packInstruction } from "../code.js";
import { FRAME_POINTER, STACK_POINTER, WINDOW_SIZE } from "../machine/resources.js";
import { describeRange, fits, OPCODES, type Opcode, type Operand } from "../opcodes.js";
import { farForm, opcodeNamed, shorterForms } from "./forms.js";

/** What one source has said about how to assemble its instructions. */
export interface Settings {
  /** Whether each instruction is encoded as it is named, even where a shorter one would do. */
  isExact: boolean;
}

/** Turns the operands of a pseudo-instruction into those of the real one. */
type Adjust = (values: number[]) => number[];

/** The pseudo-instructions that are a real one with its first two operands swapped. */
export const MIRRORED = { GT: "LT", LE: "GE", GTU: "LTU", LEU: "GEU" };
export const MIRRORED_BRANCHES = { JGT: "JLT", JLE: "JGE", JGTU: "JLTU", JLEU: "JGEU" };
const REGISTER = /^(?:r(\d+)|(fp)|sp)$/i;

export function instructionReaders(settings: Settings): Record<string, StatementReader> {
  const reader =
    (opcode: Opcode, adjust: Adjust = (values) => values): StatementReader =>
    (tokens, layout, first) => {
      if (layout.section !== "text") tokens.fail(first, "an instruction must be in .text");
      const operands = readOperands(tokens, opcode);
      layout.emit(tokens.since(first), ...formsOf(opcode, operands, adjust, settings));
    };

  const readers = Object.fromEntries(OPCODES.map((opcode) => [opcode.name, reader(opcode)]));
  for (const [pseudo, real] of Object.entries({ ...MIRRORED, ...MIRRORED_BRANCHES })) {
    readers[pseudo] = reader(opcodeNamed(real), ([a, b, last]) => [b, a, last]);
  }
  const add = opcodeNamed("ADDI");
  // A value that is out of range stays as it was typed, for the error.
  readers.SUBI = reader(add, ([a, word, last]) => [
    a,
    fits(add.operands[1], word) ? -word | 0 : word,
    last,
  ]);
  readers.JMPCR = readers.JMPR;
  return readers;
}

function readOperands(tokens: TokenReader, { operands }: Opcode): Expression[] {
  return operands.map(({ kind }, index) => {
    if (index > 0) tokens.expect(",");
    const token = tokens.peek();
    const match = REGISTER.exec(token.text);
    if (kind !== "register") {
      return match ? tokens.expected("a value, not a register") : readExpression(tokens);
    }
    const [, digits = "", isFrame = ""] = match ?? tokens.expected("a register");
    const number = digits ? Number(digits) : isFrame ? FRAME_POINTER : STACK_POINTER;
    if (number >= WINDOW_SIZE) tokens.fail(token, `the last register is r${WINDOW_SIZE - 1}`);
    return expressionOf(BigInt(number), tokens.next());
  });
}

function formsOf(
  opcode: Opcode,
  expressions: Expression[],
  adjust: Adjust,
  { isExact }: Settings,
): Form[] {
  const valuesAt = (place: Place, { operands, size }: Opcode): number[] =>
    adjust(
      expressions.map((expression, index) => {
        const base = operands[index].kind === "offset" ? place.address + size : 0;
        return Number(place.value(expression)) - base;
      }),
    );
  const allFit = ({ operands }: Opcode, values: number[]): boolean =>
    operands.every((operand, index) => fits(operand, values[index]));

  const named = (own: Opcode): Form => ({
    size: own.size,
    fits: (place) => allFit(own, valuesAt(place, own)),
    write(writer, place) {
      const values = valuesAt(place, own);
      own.operands.forEach((operand, index) => {
        if (!fits(operand, values[index]))
          refuse(place, expressions[index], operand, values[index]);
      });
      writer.bytes(packInstruction(own, values));
    },
  });

  const shorter = (isExact ? [] : shorterForms(opcode)).map((rewrite): Form => {
    const converted = (place: Place): number[] | undefined => {
      const original = valuesAt(place, opcode);
      const values = allFit(opcode, original) ? rewrite.convert(original) : undefined;
      return values && allFit(rewrite.opcode, values) ? values : undefined;
    };
    return {
      size: rewrite.opcode.size,
      fits: (place) => converted(place) !== undefined,
      write: (writer, place) =>
        writer.bytes(packInstruction(rewrite.opcode, converted(place) ?? [])),
    };
  });
  const far = farForm(opcode);
  return [...shorter, named(opcode), ...(far ? [named(far)] : [])];
}

function refuse(place: Place, expression: Expression, operand: Operand, value: number): never {
  const what = operand.kind === "offset" ? "the distance" : "the operand";
  return place.fail(expression, `${what} must be ${describeRange(operand)}, but is ${value}`);
}
