import { STEPS_TO_KEEP_SLOT } from "../limits.js";
import type { Attribute, StackMapFrame, VerificationType } from "../model/index.js";
import { refuse } from "./fault.js";
import type { Frame, Subject } from "./interpreter.js";
import { isWide, Type } from "./types.js";

const SIMPLE_TYPES = {
  top: Type.Top,
  int: Type.Int,
  float: Type.Float,
  long: Type.Long,
  double: Type.Double,
  null: Type.Null,
  uninitializedThis: Type.UninitializedThis,
};

/** The frames that a `StackMapTable` states, in full and by the index of their instructions. */
export function expandFrames(
  subject: Subject,
  entry: Frame,
  attributes: readonly Attribute[],
): Map<number, Frame> {
  const frames = new Map<number, Frame>();
  const position = attributes.findIndex(({ kind }) => kind === "StackMapTable");
  const table = attributes[position] as Attribute | undefined;
  if (table?.kind !== "StackMapTable") return frames;

  let previous = entry;
  table.frames.forEach((stated, row) => {
    const index = subject.flow.find(stated.pc);
    if (index < 0) {
      const reason = `a frame is at pc ${stated.pc}, where no instruction starts`;
      refuse(reason, "attributes", position, "frames", row);
    }
    previous = expand(subject, previous, stated, index);
    subject.flow.spend(STEPS_TO_KEEP_SLOT * previous.locals.length);
    frames.set(index, previous);
  });
  return frames;
}

function expand(subject: Subject, previous: Frame, stated: StackMapFrame, index: number): Frame {
  const slotsOf = (types: VerificationType[], filler: Type): Type[] => {
    const slots: Type[] = [];
    for (const item of types) {
      const type = typeOf(subject, item, index);
      slots.push(type);
      if (isWide(type)) slots.push(filler);
    }
    return slots;
  };
  let { locals } = previous;
  let stack: Type[] = [];
  if (stated.kind === "sameLocals") stack = slotsOf([stated.stackItem], Type.Half);
  else if (stated.kind === "chop") locals = chop(locals, stated.count, index);
  else if (stated.kind === "append") locals = locals.concat(slotsOf(stated.locals, Type.Top));
  else if (stated.kind === "full") {
    locals = slotsOf(stated.locals, Type.Top);
    stack = slotsOf(stated.stack, Type.Half);
  }
  const isInherited = stated.kind !== "full" && stated.kind !== "chop";
  const isThisUninitialized =
    (isInherited && previous.isThisUninitialized) ||
    locals.includes(Type.UninitializedThis) ||
    stack.includes(Type.UninitializedThis);
  return { locals, stack, isThisUninitialized };
}

function chop(locals: Type[], count: number, index: number): Type[] {
  let end = locals.length;
  for (let chopped = 0; chopped < count; chopped++) {
    if (end === 0) refuse(`the frame drops ${count} locals, but has ${chopped}`, "code", index);
    end -= end > 1 && isWide(locals[end - 2]) ? 2 : 1;
  }
  return locals.slice(0, end);
}

function typeOf({ types, flow }: Subject, type: VerificationType, index: number): Type {
  if (type.kind === "object") return types.names.named(type.class);
  if (type.kind !== "uninitialized") return SIMPLE_TYPES[type.kind];
  const origin = flow.find(type.pc);
  if (origin >= 0 && flow.effects[origin].op === "new") return Type.Uninitialized + origin;
  refuse(`the frame has an object from pc ${type.pc}, where there is no new`, "code", index);
}
