import { DecodeError } from "@vm/binary";
import { ARRAY_TYPES, BY_NAME, type OperandForm } from "../code/opcodes.js";
import { parameterSlots, parseMethodDescriptor } from "../descriptors.js";
import type { Constant, ExceptionHandler, Instruction, MemberConstant } from "../model/index.js";
import { dynamic, loadable, member } from "./constants.js";
import { after, both, codeRange, join, label, oneOf, orNull, record, type Form } from "./forms.js";
import type { Printing } from "./forms.js";
import { className, methodDescriptor } from "./names.js";
import { integer, u16, u8 } from "./numbers.js";

const i16 = integer(-0x8000, 0x7fff);

/** A constant that takes one slot of the stack, or two. */
function constantOfWidth(isDouble: boolean): Form<{ constant: Constant }> {
  const form = isDouble ? loadable("Long", "Double") : loadable("Integer", "Float");
  return {
    print: ({ constant }, printing) => form.print(constant, printing),
    read(line, reading) {
      const constant = form.read(line, reading);
      const { kind } = constant;
      if (kind !== "Dynamic" && isDouble !== (kind === "Long" || kind === "Double")) {
        line.fail(line.last, `a constant of kind ${kind} needs ${isDouble ? "ldc" : "ldc2_w"}`);
      }
      return { constant };
    },
  };
}

/** The slots that a call of an interface's method takes. Undefined for a bad descriptor. */
function usualCount(descriptor: string): number | undefined {
  try {
    return 1 + parameterSlots(parseMethodDescriptor(descriptor));
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

const interfaceMember = member("InterfaceMethodref");
const interfaceCall: Form<{ constant: MemberConstant; count?: number }> = {
  print: ({ constant, count }, printing) =>
    join(
      interfaceMember.print(constant, printing),
      count === usualCount(constant.descriptor) ? "" : `count ${String(count)}`,
    ),
  read(line, reading) {
    const constant = interfaceMember.read(line, reading);
    if (line.accept("count")) return { constant, count: u8.read(line, reading) };
    const usual = usualCount(constant.descriptor);
    if (line.remaining > 0 && usual !== undefined && u8.read(line, reading) !== usual) {
      line.expected(`${usual}, the slots of the receiver and the arguments`, line.last);
    }
    return { constant };
  },
};

const callSite = dynamic(methodDescriptor);
const target = record<{ target: number }>({ target: label });

/** The operands of each form. A switch has lines of its own. */
export const OPERANDS: Record<Exclude<OperandForm, "table" | "lookup">, Form<object>> = {
  none: record<object>({}),
  byte: record<{ value: number }>({ value: integer(-0x80, 0x7f) }),
  short: record<{ value: number }>({ value: i16 }),
  local: record<{ local: number }>({ local: u16 }),
  increment: record<{ local: number; increment: number }>({ local: u16, increment: i16 }),
  branch: target,
  farBranch: target,
  nearConstant: constantOfWidth(false),
  constant: constantOfWidth(false),
  longConstant: constantOfWidth(true),
  field: record<{ constant: MemberConstant }>({ constant: member("Fieldref") }),
  method: record<{ constant: MemberConstant }>({ constant: member("Methodref") }),
  interfaceMethod: interfaceCall,
  callSite: record<{ constant: object }>({
    constant: {
      ...callSite,
      read: (line, reading) => ({ kind: "InvokeDynamic", ...callSite.read(line, reading) }),
    },
  }),
  class: record<{ class: string }>({ class: className }),
  primitiveArray: record<{ type: string }>({ type: oneOf("element type", ARRAY_TYPES) }),
  multiArray: record<{ class: string; dimensions: number }>({ class: className, dimensions: u8 }),
};

/** What follows `.catch`. */
export const handler: Form<ExceptionHandler> = both(
  both(record<{ catchType: string | null }>({ catchType: orNull(className, "all") }), codeRange),
  record<{ handler: number }>({ handler: after("using", label) }),
);

/** Whether an instruction's operands are too large for it to go without `wide`. */
export function needsWide(instruction: { local: number; increment?: number }): boolean {
  const { local, increment = 0 } = instruction;
  return local > 0xff || increment < -0x80 || increment > 0x7f;
}

/** Any instruction but a switch. */
export function printInstruction(instruction: Instruction, printing: Printing): string {
  const { op } = instruction;
  const form = BY_NAME.get(op)?.form as keyof typeof OPERANDS;
  if (form === "none") return op;
  const isWide = "local" in instruction && instruction.wide && !needsWide(instruction);
  return `${isWide ? "wide " : ""}${op} ${OPERANDS[form].print(instruction, printing)}`;
}
